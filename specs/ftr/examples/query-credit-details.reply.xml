<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Header/>
  <env:Body>
    <QueryResponse xmlns="http://eftr.pjm.com/ftr/xml">
      <CreditDetails date="2006-05-03">
        <CreditDetail>
          <RightType>FTR</RightType>
          <MarketName>BOPP JUN 2006 - 12PF</MarketName>
          <MarketRound>1</MarketRound>
          <Path source="JCPL" sink="DPL"/>
          <Period>AUG</Period>
          <Class>OffPeak</Class>
          <Hedge>Obligation</Hedge>
          <Trade>Buy</Trade>
          <BidMW>3</BidMW>
          <BidPrice>1</BidPrice>
          <ClearedMW>3</ClearedMW>
          <ClearedPrice>1</ClearedPrice>
          <BidCreditReq>2777.88</BidCreditReq>
          <ClearedCreditReq>2777.88</ClearedCreditReq>
          <CurrentCreditReq>2777.88</CurrentCreditReq>
        </CreditDetail>
      </CreditDetails>
    </QueryResponse>
  </env:Body>
</env:Envelope>

<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Header/>
  <env:Body>
    <QueryResponse xmlns="http://eftr.pjm.com/ftr/xml">
      <MarketResults market="Year2002" round="2">
        <FTRCleared trade="Sell">
          <ID>4711</ID>
          <Path source="JCPL" sink="DPL"/>
          <Class>24H</Class>
          <Period>All</Period>
          <Hedge>Obligation</Hedge>
          <BidMW>999.9</BidMW>
          <ClearedMW>999.9</ClearedMW>
          <BidPrice>999.99</BidPrice>
          <ClearedPrice>999.99</ClearedPrice>
        </FTRCleared>
      </MarketResults>
    </QueryResponse>
  </env:Body>
</env:Envelope>

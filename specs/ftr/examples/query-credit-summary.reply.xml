<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Header/>
  <env:Body>
    <QueryResponse xmlns="http://eftr.pjm.com/ftr/xml">
      <CreditSummary date="2006-05-03" creditLimit="5000" availableCredit="370.2" creditRequirement="4629.8" credit="0">
        <AuctionCreditDetail>
          <MarketName>BOPP JUN 2006 - 12PF</MarketName>
          <MarketRound>1</MarketRound>
          <RightType>FTR</RightType>
          <Credit>2777.88</Credit>
        </AuctionCreditDetail>
      </CreditSummary>
    </QueryResponse>
  </env:Body>
</env:Envelope>

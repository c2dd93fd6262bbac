<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Header/>
  <env:Body>
    <QueryResponse xmlns="http://eftr.pjm.com/ftr/xml">
      <MarketInfo>
        <Market>
          <MarketName>Year2002</MarketName>
          <MarketType>FTR</MarketType>
          <MarketMode>Auction</MarketMode>
          <MarketRound>2</MarketRound>
          <MarketRightType>FTR</MarketRightType>
          <MarketPeriod>All</MarketPeriod>
          <MarketInterval start="2002-06-01T00:00:00.000-04:00" end="2003-05-31T23:59:59.000-04:00"/>
          <BiddingInterval start="2002-04-03T00:00:00.000-05:00" end="2002-04-09T17:00:00.000-04:00"/>
          <MarketStatus>Cleared</MarketStatus>
        </Market>
      </MarketInfo>
    </QueryResponse>
  </env:Body>
</env:Envelope>

<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Header/>
  <env:Body>
    <QueryResponse xmlns="http://eftr.pjm.com/ftr/xml">
      <MarketPeriod market="October2002">
        <PeriodType>OCT</PeriodType>
        <MarketInterval start="2002-10-01T00:00:00.000-04:00" end="2002-10-31T23:59:59.000-05:00"/>
      </MarketPeriod>
      <MarketPeriod market="October2002">
        <PeriodType>NOV</PeriodType>
        <MarketInterval start="2002-11-01T00:00:00.000-05:00" end="2002-11-30T23:59:59.000-05:00"/>
      </MarketPeriod>
    </QueryResponse>
  </env:Body>
</env:Envelope>

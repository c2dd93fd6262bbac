<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Header/>
  <env:Body>
    <QueryResponse xmlns="http://eftr.pjm.com/ftr/xml">
      <MarketPeriod>
        <PeriodType>JUN</PeriodType>
        <MarketInterval start="2002-06-01T00:00:00.000-04:00" end="2002-06-30T23:59:59.000-04:00"/>
      </MarketPeriod>
    </QueryResponse>
  </env:Body>
</env:Envelope>

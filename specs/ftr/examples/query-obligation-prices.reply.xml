<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Header/>
  <env:Body>
    <QueryResponse xmlns="http://eftr.pjm.com/ftr/xml">
      <ObligationPrices market="Year2002" round="2">
        <ObligationPrice>
          <Path source="JCPL" sink="DPL"/>
          <Period>All</Period>
          <PriceOnPeak>999.99</PriceOnPeak>
          <PriceOffPeak>999.99</PriceOffPeak>
          <Price24H>999.99</Price24H>
        </ObligationPrice>
      </ObligationPrices>
    </QueryResponse>
  </env:Body>
</env:Envelope>

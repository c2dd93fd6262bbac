<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Header/>
  <env:Body>
    <QueryResponse xmlns="http://eftr.pjm.com/ftr/xml">
      <OptionPrices market="Year2002" round="2">
        <OptionPrice>
          <Path source="JCPL" sink="DPL"/>
          <Period>All</Period>
          <PriceOnPeak>999.99</PriceOnPeak>
          <PriceOffPeak>999.99</PriceOffPeak>
          <Price24H>999.99</Price24H>
        </OptionPrice>
      </OptionPrices>
    </QueryResponse>
  </env:Body>
</env:Envelope>

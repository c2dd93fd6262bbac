<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Header/>
  <env:Body>
    <QueryResponse xmlns:mkt="http://eftr.pjm.com/ftr/xml">
      <OptionPrices market="August2002">
        <OptionPrice>
          <Path source="JCPL" sink="DPL"/>
          <Period>All</Period>
          <PriceOnPeak>12.50</PriceOnPeak>
          <PriceOffPeak>4.25</PriceOffPeak>
          <Price24H>16.75</Price24H>
        </OptionPrice>
      </OptionPrices>
      <OptionPrices market="September2002">
        <OptionPrice>
          <Path source="JCPL" sink="DPL"/>
          <Period>All</Period>
          <PriceOnPeak>9.10</PriceOnPeak>
          <PriceOffPeak>3.00</PriceOffPeak>
          <Price24H>12.10</Price24H>
        </OptionPrice>
      </OptionPrices>
      <OptionPrices market="October2002"/>
    </QueryResponse>
  </env:Body>
</env:Envelope>

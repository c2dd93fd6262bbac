<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Header/>
  <env:Body>
    <SubmitRequest xmlns="http://eftr.pjm.com/ftr/xml">
      <TradingPost>
        <FTR trade="Sell" market="Year2002" round="2">
          <Interval start="2002-08-01" end="2002-08-15"/>
          <Path source="JCPL" sink="DPL"/>
          <Class>OnPeak</Class>
          <Period>All</Period>
          <Hedge>Obligation</Hedge>
          <MW>999.9</MW>
          <Price>999.99</Price>
        </FTR>
      </TradingPost>
    </SubmitRequest>
  </env:Body>
</env:Envelope>

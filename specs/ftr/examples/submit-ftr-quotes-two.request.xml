<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Body>
    <SubmitRequest xmlns="http://eftr.pjm.com/ftr/xml">
      <FTRQuotes market="August2002">
        <FTRQuote trade="Buy">
          <Path source="JCPL" sink="DPL"/>
          <Class>OnPeak</Class>
          <Period>All</Period>
          <Hedge>Obligation</Hedge>
          <MW>999.9</MW>
          <Price>999.99</Price>
        </FTRQuote>
        <FTRQuote trade="Sell">
          <Path source="DPL" sink="JCPL"/>
          <Class>OffPeak</Class>
          <Period>All</Period>
          <Hedge>Option</Hedge>
          <MW>0.7</MW>
          <Price>18.25</Price>
        </FTRQuote>
      </FTRQuotes>
    </SubmitRequest>
  </env:Body>
</env:Envelope>

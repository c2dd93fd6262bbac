<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Header/>
  <env:Body>
    <QueryResponse xmlns="http://eftr.pjm.com/ftr/xml">
      <FTRQuotes market="Year2002" round="2">
        <FTRQuote trade="Buy">
          <ID>4711</ID>
          <Path source="JCPL" sink="DPL"/>
          <Class>OnPeak</Class>
          <Period>All</Period>
          <Hedge>Obligation</Hedge>
          <MW>999.9</MW>
          <Price>999.99</Price>
        </FTRQuote>
      </FTRQuotes>
    </QueryResponse>
  </env:Body>
</env:Envelope>

<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Header/>
  <env:Body>
    <SubmitRequest xmlns="http://eftr.pjm.com/ftr/xml">
      <FTRQuotes market="August2002">
        <FTRQuote trade="Buy">
          <Path source="JCPL" sink="DPL"/>
          <Class>24H</Class>
          <MW>25.0</MW>
          <Price>-40.50</Price>
        </FTRQuote>
      </FTRQuotes>
    </SubmitRequest>
  </env:Body>
</env:Envelope>

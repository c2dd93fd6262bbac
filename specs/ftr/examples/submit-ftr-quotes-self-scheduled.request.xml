<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Header/>
  <env:Body>
    <SubmitRequest xmlns="http://eftr.pjm.com/ftr/xml">
      <FTRQuotes market="Year2002" round="1">
        <FTRQuote trade="SelfScheduled">
          <Path source="JCPL" sink="DPL"/>
          <Class>24H</Class>
          <Period>All</Period>
          <Hedge>Obligation</Hedge>
          <MW>100.0</MW>
        </FTRQuote>
      </FTRQuotes>
    </SubmitRequest>
  </env:Body>
</env:Envelope>

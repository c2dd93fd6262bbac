<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Header/>
  <env:Body>
    <QueryResponse xmlns:mkt="http://eftr.pjm.com/ftr/xml">
      <Error>
        <Code>Blue</Code>
        <Text>Market name is unknown: ziklag2002</Text>
      </Error>
    </QueryResponse>
  </env:Body>
</env:Envelope>

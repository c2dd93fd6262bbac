<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Header/>
  <env:Body>
    <QueryResponse xmlns="http://eftr.pjm.com/ftr/xml">
      <Error>
        <Code>E100</Code>
        <Text>No such transaction</Text>
        <Line>7</Line>
      </Error>
    </QueryResponse>
  </env:Body>
</env:Envelope>

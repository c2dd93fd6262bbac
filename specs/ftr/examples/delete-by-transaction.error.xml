<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Header/>
  <env:Body>
    <SubmitResponse xmlns="http://eftr.pjm.com/ftr/xml">
      <Error>
        <Code>E100</Code>
        <Text>Bidding has ended</Text>
        <Line>7</Line>
      </Error>
    </SubmitResponse>
  </env:Body>
</env:Envelope>

<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Body>
    <SubmitResponse xmlns="http://eftr.pjm.com/ftr/xml">
      <Error>
        <Code>BlueGreen</Code>
        <Text>Market does not exist</Text>
      </Error>
    </SubmitResponse>
  </env:Body>
</env:Envelope>

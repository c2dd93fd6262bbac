<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Header/>
  <env:Body>
    <SubmitResponse xmlns="http://eftr.pjm.com/ftr/xml">
      <Error>
        <Code>ORA-20034</Code>
        <Text>Market is not open</Text>
        <Line>342</Line>
      </Error>
    </SubmitResponse>
  </env:Body>
</env:Envelope>

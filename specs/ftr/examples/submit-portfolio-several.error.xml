<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Header/>
  <env:Body>
    <SubmitResponse xmlns="http://eftr.pjm.com/ftr/xml">
      <Error>
        <Code>E200</Code>
        <Text>The name East is taken</Text>
        <Line>6</Line>
      </Error>
      <Error>
        <Text>No node is called JCLP</Text>
        <Text>The path was not stored</Text>
      </Error>
    </SubmitResponse>
  </env:Body>
</env:Envelope>

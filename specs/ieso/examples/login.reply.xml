<?xml version="1.0" encoding="UTF-8"?>
<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">
  <soap:Body>
    <LoginResponse xmlns="urn:placeholder:ieso:dispatch">
      <authToken>example-token-0001</authToken>
      <accessPermissions>
        <permission>
          <participantName>EXAMPLEPOWER</participantName>
          <role>API</role>
        </permission>
        <permission>
          <participantName>EXAMPLEPOWER</participantName>
          <role>Operator</role>
        </permission>
        <permission>
          <participantName>EXAMPLEWIND</participantName>
          <role>Viewer</role>
        </permission>
      </accessPermissions>
    </LoginResponse>
  </soap:Body>
</soap:Envelope>

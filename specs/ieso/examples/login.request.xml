<?xml version="1.0" encoding="UTF-8"?>
<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">
  <soap:Body>
    <LoginRequest xmlns="urn:placeholder:ieso:dispatch">
      <Username>example.api</Username>
      <Password>not-a-real-password</Password>
    </LoginRequest>
  </soap:Body>
</soap:Envelope>

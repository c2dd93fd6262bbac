<?xml version="1.0" encoding="UTF-8"?>
<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">
  <soap:Body>
    <soap:Fault>
      <faultcode>soap:Client</faultcode>
      <faultstring>The login call failed.</faultstring>
      <detail>
        <DispatchFault xmlns="urn:placeholder:ieso:dispatch">
          <ErrorCodes>
            <Code>-13</Code>
            <Description>Wrong user name or password.</Description>
          </ErrorCodes>
        </DispatchFault>
      </detail>
    </soap:Fault>
  </soap:Body>
</soap:Envelope>

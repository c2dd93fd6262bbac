<?xml version="1.0" encoding="UTF-8"?>
<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">
  <soap:Body>
    <soap:Fault>
      <faultcode>soap:Client</faultcode>
      <faultstring>The dispatchAction call failed.</faultstring>
      <detail>
        <DispatchFault xmlns="urn:placeholder:ieso:dispatch">
          <ErrorCodes>
            <Code>-99</Code>
            <Description>A problem that the guide does not list.</Description>
          </ErrorCodes>
        </DispatchFault>
      </detail>
    </soap:Fault>
  </soap:Body>
</soap:Envelope>

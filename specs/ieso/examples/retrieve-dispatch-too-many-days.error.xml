<?xml version="1.0" encoding="UTF-8"?>
<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">
  <soap:Body>
    <soap:Fault>
      <faultcode>soap:Client</faultcode>
      <faultstring>The retrieveDispatch call failed.</faultstring>
      <detail>
        <DispatchFault xmlns="urn:placeholder:ieso:dispatch">
          <ErrorCodes>
            <Code>-21</Code>
            <Description>At most 60 days of history can be requested.</Description>
          </ErrorCodes>
        </DispatchFault>
      </detail>
    </soap:Fault>
  </soap:Body>
</soap:Envelope>

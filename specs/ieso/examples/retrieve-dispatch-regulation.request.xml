<?xml version="1.0" encoding="UTF-8"?>
<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">
  <soap:Header>
    <ws-auth-token xmlns="urn:placeholder:ieso:dispatch">example-token-0001</ws-auth-token>
  </soap:Header>
  <soap:Body>
    <RetrieveDispatchRequest xmlns="urn:placeholder:ieso:dispatch">
      <Filters>
        <DATE_SENT>2025-07-15T13:50:00</DATE_SENT>
        <DISPATCH_TYPE>RGR</DISPATCH_TYPE>
        <DISPATCH_TYPE>RGS</DISPATCH_TYPE>
        <DELIVERY_DATE>2025-07-15T00:00:00</DELIVERY_DATE>
        <DELIVERY_START_TIME>2025-07-15T14:00:00</DELIVERY_START_TIME>
        <DELIVERY_STOP_TIME>2025-07-15T18:00:00</DELIVERY_STOP_TIME>
        <SINCE>2025-07-15T12:00:00</SINCE>
      </Filters>
    </RetrieveDispatchRequest>
  </soap:Body>
</soap:Envelope>

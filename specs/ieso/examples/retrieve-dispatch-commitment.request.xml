<?xml version="1.0" encoding="UTF-8"?>
<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">
  <soap:Header>
    <ws-auth-token xmlns="urn:placeholder:ieso:dispatch">example-token-0001</ws-auth-token>
  </soap:Header>
  <soap:Body>
    <RetrieveDispatchRequest xmlns="urn:placeholder:ieso:dispatch">
      <Filters>
        <MESSAGE_ID>EXAMPLE-START-0001</MESSAGE_ID>
        <DISPATCH_TYPE>START</DISPATCH_TYPE>
        <EFFECTIVE_TIME>2025-07-15T15:00:00</EFFECTIVE_TIME>
        <MLP_TIME>2025-07-15T17:00:00</MLP_TIME>
        <SYNC_TIME>2025-07-15T16:00:00</SYNC_TIME>
      </Filters>
    </RetrieveDispatchRequest>
  </soap:Body>
</soap:Envelope>

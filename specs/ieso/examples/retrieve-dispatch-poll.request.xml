<?xml version="1.0" encoding="UTF-8"?>
<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">
  <soap:Header>
    <ws-auth-token xmlns="urn:placeholder:ieso:dispatch">example-token-0001</ws-auth-token>
  </soap:Header>
  <soap:Body>
    <RetrieveDispatchRequest xmlns="urn:placeholder:ieso:dispatch">
      <Filters>
        <LAST_UPDATED_SINCE>2025-07-15T13:07:29</LAST_UPDATED_SINCE>
        <SENT_SINCE>2025-07-15T00:00:00</SENT_SINCE>
      </Filters>
      <offset>0</offset>
      <limit>-1</limit>
    </RetrieveDispatchRequest>
  </soap:Body>
</soap:Envelope>

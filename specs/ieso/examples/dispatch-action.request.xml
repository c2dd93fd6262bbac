<?xml version="1.0" encoding="UTF-8"?>
<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">
  <soap:Header>
    <ws-auth-token xmlns="urn:placeholder:ieso:dispatch">example-token-0001</ws-auth-token>
  </soap:Header>
  <soap:Body>
    <DispatchActionRequest xmlns="urn:placeholder:ieso:dispatch">
      <action>
        <MESSAGE_ID>RD_E004211071551403G</MESSAGE_ID>
        <ACTION>Accept</ACTION>
      </action>
      <action>
        <MESSAGE_ID>RD_E004212071551403G</MESSAGE_ID>
        <ACTION>Reject</ACTION>
      </action>
      <action>
        <MESSAGE_ID>EXAMPLE-START-0001</MESSAGE_ID>
        <ACTION>Accept</ACTION>
        <ALT_SYNC_TIME>2025-07-15T16:15:00</ALT_SYNC_TIME>
      </action>
    </DispatchActionRequest>
  </soap:Body>
</soap:Envelope>

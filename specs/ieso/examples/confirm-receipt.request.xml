<?xml version="1.0" encoding="UTF-8"?>
<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">
  <soap:Header>
    <ws-auth-token xmlns="urn:placeholder:ieso:dispatch">example-token-0001</ws-auth-token>
  </soap:Header>
  <soap:Body>
    <ConfirmReceiptRequest xmlns="urn:placeholder:ieso:dispatch">
      <MESSAGE_ID>RD_E004211071551403G</MESSAGE_ID>
      <MESSAGE_ID>RD_E004212071551403G</MESSAGE_ID>
    </ConfirmReceiptRequest>
  </soap:Body>
</soap:Envelope>

<?xml version="1.0" encoding="UTF-8"?>
<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">
  <soap:Body>
    <ConfirmReceiptResponse xmlns="urn:placeholder:ieso:dispatch">
      <MESSAGE_ID>RD_E004211071551403G</MESSAGE_ID>
      <ErrorCodes>
        <Code>-2</Code>
        <Description>RD_E999999071551403G is unknown, or closed to this user.</Description>
        <MessageId>RD_E999999071551403G</MessageId>
      </ErrorCodes>
    </ConfirmReceiptResponse>
  </soap:Body>
</soap:Envelope>

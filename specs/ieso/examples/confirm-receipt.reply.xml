<?xml version="1.0" encoding="UTF-8"?>
<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">
  <soap:Body>
    <ConfirmReceiptResponse xmlns="urn:placeholder:ieso:dispatch">
      <MESSAGE_ID>RD_E004211071551403G</MESSAGE_ID>
      <MESSAGE_ID>RD_E004212071551403G</MESSAGE_ID>
    </ConfirmReceiptResponse>
  </soap:Body>
</soap:Envelope>

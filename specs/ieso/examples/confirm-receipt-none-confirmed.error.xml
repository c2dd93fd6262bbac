<?xml version="1.0" encoding="UTF-8"?>
<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">
  <soap:Body>
    <soap:Fault>
      <faultcode>soap:Client</faultcode>
      <faultstring>The confirmReceipt call failed.</faultstring>
      <detail>
        <DispatchFault xmlns="urn:placeholder:ieso:dispatch">
          <ErrorCodes>
            <Code>-2</Code>
            <Description>RD_E999999071551403G is unknown, or closed to this user.</Description>
            <MessageId>RD_E999999071551403G</MessageId>
          </ErrorCodes>
          <ErrorCodes>
            <Code>-2</Code>
            <Description>RD_R999998071551403G is unknown, or closed to this user.</Description>
            <MessageId>RD_R999998071551403G</MessageId>
          </ErrorCodes>
        </DispatchFault>
      </detail>
    </soap:Fault>
  </soap:Body>
</soap:Envelope>

<?xml version="1.0" encoding="UTF-8"?>
<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">
  <soap:Body>
    <RetrieveDispatchResponse xmlns="urn:placeholder:ieso:dispatch">
      <DispatchInstructions/>
    </RetrieveDispatchResponse>
  </soap:Body>
</soap:Envelope>

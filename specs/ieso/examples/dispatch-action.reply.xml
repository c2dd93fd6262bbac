<?xml version="1.0" encoding="UTF-8"?>
<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">
  <soap:Body>
    <DispatchActionResponse xmlns="urn:placeholder:ieso:dispatch">
      <actionResponse>
        <MESSAGE_ID>RD_E004211071551403G</MESSAGE_ID>
        <PARTICIPANT_NAME>EXAMPLEPOWER</PARTICIPANT_NAME>
        <STATE>Accepted</STATE>
        <RESPONDER>example.api</RESPONDER>
      </actionResponse>
      <actionResponse>
        <MESSAGE_ID>RD_E004212071551403G</MESSAGE_ID>
        <PARTICIPANT_NAME>EXAMPLEPOWER</PARTICIPANT_NAME>
        <STATE>Rejected</STATE>
        <RESPONDER>example.api</RESPONDER>
      </actionResponse>
      <actionResponse>
        <MESSAGE_ID>EXAMPLE-START-0001</MESSAGE_ID>
        <PARTICIPANT_NAME>EXAMPLEPOWER</PARTICIPANT_NAME>
        <STATE>Accepted</STATE>
        <ALT_SYNC_TIME>2025-07-15T16:15:00</ALT_SYNC_TIME>
        <RESPONDER>example.api</RESPONDER>
      </actionResponse>
    </DispatchActionResponse>
  </soap:Body>
</soap:Envelope>

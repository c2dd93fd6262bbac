<?xml version="1.0" encoding="UTF-8"?>
<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">
  <soap:Body>
    <RetrieveDispatchResponse xmlns="urn:placeholder:ieso:dispatch">
      <DispatchInstructions>
        <DispatchInstruction>
          <MESSAGE_ID>RD_E004230071551405G</MESSAGE_ID>
          <PARTICIPANT_NAME>EXAMPLEPOWER</PARTICIPANT_NAME>
          <DATE_SENT>2025-07-15T13:17:30</DATE_SENT>
          <DISPATCH_TYPE>ENG</DISPATCH_TYPE>
          <STATE>Accepted</STATE>
          <ACTIVE>true</ACTIVE>
          <RESOURCE_ID>EXAMPLE-LT.WIND1</RESOURCE_ID>
          <DELIVERY_DATE>2025-07-15T00:00:00</DELIVERY_DATE>
          <DELIVERY_HOUR>14</DELIVERY_HOUR>
          <DELIVERY_INTERVAL>5</DELIVERY_INTERVAL>
          <AMOUNT>61.7</AMOUNT>
          <VG_OI>Release</VG_OI>
          <RESPONDER>example.api</RESPONDER>
          <EXPIRES_AT>2025-07-15T13:18:30</EXPIRES_AT>
          <LAST_UPDATED>2025-07-15T13:17:41</LAST_UPDATED>
        </DispatchInstruction>
        <DispatchInstruction>
          <MESSAGE_ID>RD_E004231071551405G</MESSAGE_ID>
          <PARTICIPANT_NAME>EXAMPLEPOWER</PARTICIPANT_NAME>
          <DATE_SENT>2025-07-15T13:17:30</DATE_SENT>
          <DISPATCH_TYPE>ENG</DISPATCH_TYPE>
          <STATE>Rejected</STATE>
          <ACTIVE>false</ACTIVE>
          <RESOURCE_ID>EXAMPLE-LT.G1</RESOURCE_ID>
          <DELIVERY_DATE>2025-07-15T00:00:00</DELIVERY_DATE>
          <DELIVERY_HOUR>14</DELIVERY_HOUR>
          <DELIVERY_INTERVAL>5</DELIVERY_INTERVAL>
          <AMOUNT>175.5</AMOUNT>
          <LIMIT_TYPE>OTD</LIMIT_TYPE>
          <VG_OI xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:nil="true"/>
          <RESPONDER>example.api</RESPONDER>
          <EXPIRES_AT>2025-07-15T13:18:30</EXPIRES_AT>
          <LAST_UPDATED>2025-07-15T13:17:41</LAST_UPDATED>
        </DispatchInstruction>
      </DispatchInstructions>
    </RetrieveDispatchResponse>
  </soap:Body>
</soap:Envelope>

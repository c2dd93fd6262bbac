<?xml version="1.0" encoding="UTF-8"?>
<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">
  <soap:Header>
    <ws-auth-token xmlns="urn:placeholder:ieso:dispatch">example-token-0001</ws-auth-token>
  </soap:Header>
  <soap:Body>
    <RetrieveDispatchRequest xmlns="urn:placeholder:ieso:dispatch">
      <Filters>
        <DATE_SENT>2025-07-14</DATE_SENT>
        <DATE_SENT>2025-07-15</DATE_SENT>
        <DISPATCH_TYPE>ENG</DISPATCH_TYPE>
        <DISPATCH_TYPE>RESV</DISPATCH_TYPE>
        <PARTICIPANT_NAME>EXAMPLEPOWER</PARTICIPANT_NAME>
        <STATE>Accepted</STATE>
        <STATE>Timed Out</STATE>
        <ACTIVE>false</ACTIVE>
        <RESOURCE_ID>EXAMPLE-LT.G1</RESOURCE_ID>
        <RESOURCE_ID>EXAMPLE-LT.LOAD1</RESOURCE_ID>
        <DELIVERY_DATE>2025-07-15</DELIVERY_DATE>
        <DELIVERY_HOUR>1</DELIVERY_HOUR>
        <DELIVERY_HOUR>14</DELIVERY_HOUR>
        <DELIVERY_HOUR>24</DELIVERY_HOUR>
        <DELIVERY_INTERVAL>1</DELIVERY_INTERVAL>
        <DELIVERY_INTERVAL>12</DELIVERY_INTERVAL>
        <RESPONDER>example.api</RESPONDER>
        <HISTORY_DAYS>2</HISTORY_DAYS>
      </Filters>
      <offset>10</offset>
      <limit>20</limit>
    </RetrieveDispatchRequest>
  </soap:Body>
</soap:Envelope>

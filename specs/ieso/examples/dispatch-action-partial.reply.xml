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
      <ErrorCodes>
        <Code>-33</Code>
        <Description>Accept came too late for RD_E004190071551401G.</Description>
        <MessageId>RD_E004190071551401G</MessageId>
      </ErrorCodes>
      <ErrorCodes>
        <Code>-34</Code>
        <Description>Confirm receipt of RD_E004213071551403L first.</Description>
        <MessageId>RD_E004213071551403L</MessageId>
      </ErrorCodes>
    </DispatchActionResponse>
  </soap:Body>
</soap:Envelope>

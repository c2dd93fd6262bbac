<?xml version="1.0" encoding="UTF-8"?>
<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">
  <soap:Body>
    <soap:Fault>
      <faultcode>soap:Client</faultcode>
      <faultstring>The dispatchAction call failed.</faultstring>
      <detail>
        <DispatchFault xmlns="urn:placeholder:ieso:dispatch">
          <ErrorCodes>
            <Code>-36</Code>
            <Description>The time offered must lie from an hour before the sync time up to the MLP time.</Description>
            <MessageId>EXAMPLE-START-0002</MessageId>
          </ErrorCodes>
          <ErrorCodes>
            <Code>-37</Code>
            <Description>The time offered has passed.</Description>
            <MessageId>EXAMPLE-START-0003</MessageId>
          </ErrorCodes>
          <ErrorCodes>
            <Code>-38</Code>
            <Description>The time offered is after the MLP time.</Description>
            <MessageId>EXAMPLE-START-0004</MessageId>
          </ErrorCodes>
          <ErrorCodes>
            <Code>-39</Code>
            <Description>The time offered is over an hour away from the sync time.</Description>
            <MessageId>EXAMPLE-START-0005</MessageId>
          </ErrorCodes>
          <ErrorCodes>
            <Code>-40</Code>
            <Description>The time offered has passed.</Description>
            <MessageId>EXAMPLE-START-0006</MessageId>
          </ErrorCodes>
          <ErrorCodes>
            <Code>-41</Code>
            <Description>The time offered is after the MLP time.</Description>
            <MessageId>EXAMPLE-START-0007</MessageId>
          </ErrorCodes>
          <ErrorCodes>
            <Code>-42</Code>
            <Description>This answer takes no alternate sync time.</Description>
            <MessageId>EXAMPLE-START-0008</MessageId>
          </ErrorCodes>
        </DispatchFault>
      </detail>
    </soap:Fault>
  </soap:Body>
</soap:Envelope>

<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Header/>
  <env:Body>
    <QueryResponse xmlns="http://eftr.pjm.com/ftr/xml">
      <Messages>
        <Message effectiveDate="2002-07-15" terminationDate="2002-07-19">Bidding for August2002 ends on Friday.</Message>
      </Messages>
    </QueryResponse>
  </env:Body>
</env:Envelope>

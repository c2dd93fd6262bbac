<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Header/>
  <env:Body>
    <QueryRequest xmlns="http://eftr.pjm.com/ftr/xml">
      <QueryFTRQuotes market="Year2002" round="2">
        <All/>
        <ID>4711</ID>
      </QueryFTRQuotes>
    </QueryRequest>
  </env:Body>
</env:Envelope>

<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Header/>
  <env:Body>
    <QueryRequest xmlns="http://eftr.pjm.com/ftr/xml">
      <QueryMarketResults market="Year2002" round="2">
        <All/>
        <ID>4711</ID>
      </QueryMarketResults>
    </QueryRequest>
  </env:Body>
</env:Envelope>

<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Header/>
  <env:Body>
    <QueryRequest xmlns="http://eftr.pjm.com/ftr/xml">
      <QueryCreditSummary>
        <Date>2006-05-03</Date>
      </QueryCreditSummary>
    </QueryRequest>
  </env:Body>
</env:Envelope>

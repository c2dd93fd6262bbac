<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Header/>
  <env:Body>
    <QueryRequest xmlns="http://eftr.pjm.com/ftr/xml">
      <QueryByTransaction>
        <TransactionID>Abee3433</TransactionID>
      </QueryByTransaction>
    </QueryRequest>
  </env:Body>
</env:Envelope>

<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Header/>
  <env:Body>
    <SubmitRequest xmlns="http://eftr.pjm.com/ftr/xml">
      <DeleteByTransaction>
        <TransactionID>Abee3433</TransactionID>
      </DeleteByTransaction>
    </SubmitRequest>
  </env:Body>
</env:Envelope>

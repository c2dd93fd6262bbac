<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Header/>
  <env:Body>
    <SubmitResponse xmlns="http://eftr.pjm.com/ftr/xml">
      <Success>
        <TransactionID>Abee3438</TransactionID>
      </Success>
    </SubmitResponse>
  </env:Body>
</env:Envelope>

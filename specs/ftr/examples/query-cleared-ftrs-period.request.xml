<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Header/>
  <env:Body>
    <QueryRequest xmlns="http://eftr.pjm.com/ftr/xml">
      <QueryClearedFTRs market="August2002">
        <Period>AUG</Period>
      </QueryClearedFTRs>
    </QueryRequest>
  </env:Body>
</env:Envelope>

<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Header/>
  <env:Body>
    <QueryResponse xmlns="http://eftr.pjm.com/ftr/xml">
      <FTRNodes market="Year2002" round="2">
        <Node>JCPL</Node>
      </FTRNodes>
    </QueryResponse>
  </env:Body>
</env:Envelope>

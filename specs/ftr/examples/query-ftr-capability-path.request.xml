<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Header/>
  <env:Body>
    <QueryRequest xmlns="http://eftr.pjm.com/ftr/xml">
      <QueryFTRCapability market="Year2002" round="2">
        <Path source="JCPL" sink="DPL"/>
      </QueryFTRCapability>
    </QueryRequest>
  </env:Body>
</env:Envelope>

<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Header/>
  <env:Body>
    <SubmitRequest xmlns="http://eftr.pjm.com/ftr/xml">
      <Portfolio name="East" action="Create">
        <Path source="JCPL" sink="DPL"/>
      </Portfolio>
    </SubmitRequest>
  </env:Body>
</env:Envelope>

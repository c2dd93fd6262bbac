<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Header/>
  <env:Body>
    <QueryResponse xmlns="http://eftr.pjm.com/ftr/xml">
      <InitialARRs market="Year2002" round="2">
        <InitialARR>
          <Path source="JCPL" sink="DPL"/>
          <BidMW>999</BidMW>
          <ClearedMW>999.99</ClearedMW>
        </InitialARR>
      </InitialARRs>
    </QueryResponse>
  </env:Body>
</env:Envelope>

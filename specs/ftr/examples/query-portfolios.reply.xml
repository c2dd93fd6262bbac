<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Header/>
  <env:Body>
    <QueryResponse xmlns="http://eftr.pjm.com/ftr/xml">
      <Portfolios>
        <Portfolio name="East">
          <Path source="JCPL" sink="DPL"/>
        </Portfolio>
      </Portfolios>
    </QueryResponse>
  </env:Body>
</env:Envelope>

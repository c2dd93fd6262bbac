<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Header/>
  <env:Body>
    <QueryRequest xmlns="http://eftr.pjm.com/ftr/xml">
      <QueryOptionPrices market="August2002"/>
      <QueryOptionPrices market="September2002"/>
      <QueryOptionPrices market="October2002"/>
    </QueryRequest>
  </env:Body>
</env:Envelope>

<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Header/>
  <env:Body>
    <QueryRequest xmlns="http://eftr.pjm.com/ftr/xml">
      <QueryTrades list="Confirmed">
        <ID>T1001</ID>
        <PostedBy>ALDER</PostedBy>
        <AcceptedBy>BIRCH</AcceptedBy>
        <Interval start="2002-08-01" end="2002-08-15"/>
      </QueryTrades>
    </QueryRequest>
  </env:Body>
</env:Envelope>

<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Header/>
  <env:Body>
    <QueryResponse xmlns="http://eftr.pjm.com/ftr/xml">
      <Constraints market="Year2002" round="2">
        <Constraint>
          <Period>All</Period>
          <Class>OnPeak</Class>
          <Monitored>ALDER-BIRCH 230 KV</Monitored>
          <Contingency>LOSS OF CEDAR 500 KV</Contingency>
          <MarginalValue>99.99</MarginalValue>
        </Constraint>
      </Constraints>
    </QueryResponse>
  </env:Body>
</env:Envelope>

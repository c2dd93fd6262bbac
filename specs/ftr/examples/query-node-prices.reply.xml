<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Header/>
  <env:Body>
    <QueryResponse xmlns="http://eftr.pjm.com/ftr/xml">
      <ClearingNodePrices market="Year2002" round="2">
        <NodePrice>
          <Node>JCPL</Node>
          <Class>OffPeak</Class>
          <Period>All</Period>
          <Price>99999.99</Price>
        </NodePrice>
      </ClearingNodePrices>
    </QueryResponse>
  </env:Body>
</env:Envelope>

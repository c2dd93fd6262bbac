<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Header/>
  <env:Body>
    <QueryResponse xmlns:mkt="http://eftr.pjm.com/ftr/xml">
      <ClearingNodePrices market="August2003">
        <NodePrice>
          <Node>xxx</Node>
          <Class>24H</Class>
          <Price>8.50</Price>
        </NodePrice>
        <NodePrice>
          <Node>yyy</Node>
          <Class>OnPeak</Class>
          <Price>20.52</Price>
        </NodePrice>
      </ClearingNodePrices>
    </QueryResponse>
  </env:Body>
</env:Envelope>

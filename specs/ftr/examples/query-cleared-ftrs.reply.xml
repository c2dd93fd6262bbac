<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Header/>
  <env:Body>
    <QueryResponse xmlns="http://eftr.pjm.com/ftr/xml">
      <ClearedFTRs market="Year2002" round="2">
        <ClearedFTR trade="Buy">
          <ID>4711</ID>
          <Owner>ALDER</Owner>
          <Path source="JCPL" sink="DPL"/>
          <Class>OnPeak</Class>
          <Period>All</Period>
          <Hedge>Obligation</Hedge>
          <ClearedMW>999.9</ClearedMW>
          <ClearedPrice>999.99</ClearedPrice>
        </ClearedFTR>
      </ClearedFTRs>
    </QueryResponse>
  </env:Body>
</env:Envelope>

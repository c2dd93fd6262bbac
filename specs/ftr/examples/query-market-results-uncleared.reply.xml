<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Header/>
  <env:Body>
    <QueryResponse xmlns="http://eftr.pjm.com/ftr/xml">
      <MarketResults market="Year2002" round="1">
        <FTRCleared trade="SelfScheduled">
          <ID>4712</ID>
          <Path source="JCPL" sink="DPL"/>
          <Class>24H</Class>
          <Period>All</Period>
          <Hedge>Obligation</Hedge>
          <BidMW>100.0</BidMW>
          <ClearedMW>25.0</ClearedMW>
          <ClearedPrice>310.40</ClearedPrice>
        </FTRCleared>
        <FTRCleared trade="Buy">
          <ID>4713</ID>
          <Path source="JCPL" sink="DPL"/>
          <Class>24H</Class>
          <Period>All</Period>
          <Hedge>Obligation</Hedge>
          <BidMW>12.5</BidMW>
          <ClearedMW>0</ClearedMW>
          <BidPrice>200.00</BidPrice>
          <ClearedPrice>310.40</ClearedPrice>
        </FTRCleared>
      </MarketResults>
    </QueryResponse>
  </env:Body>
</env:Envelope>

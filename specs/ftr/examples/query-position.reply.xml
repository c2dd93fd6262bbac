<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Header/>
  <env:Body>
    <QueryResponse xmlns="http://eftr.pjm.com/ftr/xml">
      <Positions>
        <Position>
          <ID>4711</ID>
          <MarketName>July Auction</MarketName>
          <MarketRound>1</MarketRound>
          <Path source="JCPL" sink="DPL"/>
          <Trade>Sell</Trade>
          <Class>24H</Class>
          <Period>All</Period>
          <Hedge>Obligation</Hedge>
          <MW>999.9</MW>
          <Price>999.99</Price>
        </Position>
      </Positions>
    </QueryResponse>
  </env:Body>
</env:Envelope>

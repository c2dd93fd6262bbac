<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Header/>
  <env:Body>
    <QueryResponse xmlns="http://eftr.pjm.com/ftr/xml">
      <TradingLog>
        <TradeEvent event="ConfirmTrade" timestamp="2002-07-22T14:05:00.000-04:00">
          <FTR market="Year2002" round="2" trade="Sell">
            <ID>T1001</ID>
            <PostedBy>ALDER</PostedBy>
            <AcceptedBy>BIRCH</AcceptedBy>
            <Confirmation>2002-07-22T14:05:00.000-04:00</Confirmation>
            <Interval start="2002-08-01" end="2002-08-15"/>
            <Path source="JCPL" sink="DPL"/>
            <Class>OnPeak</Class>
            <Hedge>Obligation</Hedge>
            <Period>All</Period>
            <MW>15.5</MW>
            <Price>42.00</Price>
            <ClearingPrice>38.75</ClearingPrice>
          </FTR>
        </TradeEvent>
      </TradingLog>
    </QueryResponse>
  </env:Body>
</env:Envelope>

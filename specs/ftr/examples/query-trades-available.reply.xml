<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Header/>
  <env:Body>
    <QueryResponse xmlns="http://eftr.pjm.com/ftr/xml">
      <Trades list="Available">
        <FTR trade="Buy">
          <ID>T1002</ID>
          <PostedBy>BIRCH</PostedBy>
          <AcceptedBy/>
          <Confirmation/>
          <Interval start="2002-08-01" end="2002-08-15"/>
          <Path source="DPL" sink="JCPL"/>
          <Class>24H</Class>
          <Hedge>Obligation</Hedge>
          <Period>All</Period>
          <MW>5.0</MW>
          <Price>-3.10</Price>
        </FTR>
        <ARR market="Year2002" round="2" trade="Sell">
          <ID>T1003</ID>
          <PostedBy>ALDER</PostedBy>
          <AcceptedBy/>
          <Confirmation/>
          <Interval start="2002-08-01" end="2002-08-15"/>
          <Path source="JCPL" sink="DPL"/>
          <MW>20.25</MW>
          <Price>11.00</Price>
        </ARR>
      </Trades>
    </QueryResponse>
  </env:Body>
</env:Envelope>

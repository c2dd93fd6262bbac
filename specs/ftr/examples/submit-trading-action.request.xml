<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Header/>
  <env:Body>
    <SubmitRequest xmlns="http://eftr.pjm.com/ftr/xml">
      <TradingAction action="AcceptTrade">
        <ID>T1001</ID>
      </TradingAction>
    </SubmitRequest>
  </env:Body>
</env:Envelope>

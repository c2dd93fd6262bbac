<?xml version="1.0"?>
<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/">
  <env:Header/>
  <env:Body>
    <QueryResponse xmlns="http://eftr.pjm.com/ftr/xml">
      <FTRCapability market="Year2002" round="2">
        <Capability>
          <Path source="JCPL" sink="DPL"/>
          <Period>All</Period>
          <OnPeakMW>9999.9</OnPeakMW>
          <OffPeakMW>9999.9</OffPeakMW>
        </Capability>
      </FTRCapability>
    </QueryResponse>
  </env:Body>
</env:Envelope>

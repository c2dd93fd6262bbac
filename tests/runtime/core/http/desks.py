"""One read and one submit at each operator, and a count of the submits that took effect."""

from datetime import UTC, date, datetime, timedelta
from decimal import Decimal

from gridwire import bob, ftr, ieso, trolie

NOW = datetime(2002, 7, 22, 16, tzinfo=UTC)
PASSWORD = 's3cret&<"horse">'
"""It is spelled differently in XML, JSON and a URL."""


class Pjm:
    api = ftr

    def __init__(self, sandbox):
        self.sandbox, self.url = sandbox, sandbox.ftr.url
        sandbox.ftr.add_user("desk", PASSWORD, participant="DESK")

    def login(self, password=PASSWORD, url=None):
        return ftr.SingleSignOn(url or self.sandbox.ftr.sign_on_url, "desk", password)

    def is_login(self, request):
        return "/authenticate" in request.path

    def is_submit(self, request):
        return request.path.endswith("/submit")

    def read(self, client):
        return client.query_messages()

    def submit(self, client, number=1):
        quote = ftr.FtrQuote(
            trade=ftr.Trade.BUY,
            path=ftr.Path(source="JCPL", sink="DPL"),
            class_=ftr.FtrClass.ON_PEAK,
            mw=Decimal(1),
            price=Decimal(number),
        )
        return client.submit_ftr_quotes(market="August2002", ftr_quote=[quote])

    def stored(self, client):
        quotes = client.query_ftr_quotes(market="August2002", all=ftr.All()).ftr_quote
        return [int(quote.price) for quote in quotes]


class Ieso:
    api = ieso

    def __init__(self, sandbox):
        self.service, self.url = sandbox.ieso, sandbox.ieso.url
        self.service.clear()
        self.service.add_user("desk", PASSWORD, {"EXAMPLEPOWER": ieso.AccessRole.API})

    def login(self, password=PASSWORD, url=None):
        return ieso.PasswordLogin("desk", password, http_header=True)

    def is_login(self, request):
        return "login" in request.headers.get("SOAPAction", "")

    def is_submit(self, request):
        return "dispatchAction" in request.headers.get("SOAPAction", "")

    def read(self, client):
        return client.retrieve_dispatch()

    def submit(self, client, number=1):
        draft = ieso.DispatchInstruction(amount=float(number))
        return client.accept(self.service.issue_dispatch(draft))

    def stored(self, client):
        accepted = ieso.Filters(state=[ieso.DispatchState.ACCEPTED])
        return [int(found.amount) for found in client.iter_dispatches(filters=accepted)]


class Spp:
    api = trolie
    LINE = "TOPOLOGY.TOP1.TOP1.OTHER_NAME.A"

    def __init__(self, sandbox):
        self.service, self.url = sandbox.trolie, sandbox.trolie.url
        self.service.add_user(PASSWORD)

    def login(self, password=PASSWORD, url=None):
        return trolie.OAuth2ClientCredentials(url or self.service.token_url, PASSWORD, password)

    def is_login(self, request):
        return request.path.endswith("/token")

    def is_submit(self, request):
        return request.method == "POST" and "exceptions" in request.path

    def read(self, client):
        return client.get_real_time_limits()

    def submit(self, client, number=1):
        limit = trolie.ApparentPower(mva=120)
        exception = trolie.TemporaryAarExceptionRequest(
            resource=trolie.PowerSystemResource(resource_id=self.LINE),
            start_time=NOW + timedelta(days=30),
            continuous_operating_limit=limit,
            emergency_operating_limits=[
                trolie.EmergencyLimit(duration_name="emergency", limit=limit)
            ],
            reason=str(number),
        )
        return client.create_temporary_aar_exception(body=exception)

    def stored(self, client):
        return [
            int(found.reason) for found in client.get_temporary_aar_exceptions(segment=self.LINE)
        ]


class Rte:
    """It has no login and takes no submit."""

    api = bob

    def __init__(self, sandbox):
        self.url = sandbox.bob.url

    def login(self):
        return None

    def is_login(self, request):
        return False

    def read(self, client):
        day = bob.french_day(date(2020, 4, 8))
        return client.get_prea(eic_code="17X123456789", start_date=day.start, end_date=day.end)

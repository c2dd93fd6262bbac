"""Long messages, written without the package."""

import json

FTR = "http://eftr.pjm.com/ftr/xml"
SNAPSHOT = "application/vnd.trolie.forecast-limits-snapshot.v1+json"
HEADER = {
    "source": {"provider": "RC", "last-updated": "2026-11-01T00:00:00-05:00"},
    "default-emergency-durations": [{"name": "lte", "duration-minutes": 240}],
    "power-system-resources": [{"resource-id": "limits"}],
    "begins": "2026-11-01T01:00:00-05:00",
}


def cleared_row(number):
    return (
        f'<ClearedFTR trade="Buy"><ID>{number}</ID><Owner>É{number % 7}</Owner>'
        '<Path source="ELM" sink="FIR"/><Class>24H</Class><Period>All</Period><Hedge>Option</Hedge>'
        f"<ClearedMW>{number}.0</ClearedMW><ClearedPrice>-0.10</ClearedPrice></ClearedFTR>\n"
    )


def cleared_ftrs(rows):
    return (
        '<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/"><e:Body>'
        f'<QueryResponse xmlns="{FTR}"><ClearedFTRs market="M">{"".join(rows)}</ClearedFTRs>'
        "</QueryResponse></e:Body></e:Envelope>"
    )


def line(number):
    period = {
        "period-start": "2026-11-01T01:00:00-05:00",
        "period-end": "2026-11-01T01:00:00-06:00",
        "continuous-operating-limit": {"mva": number + 1.5},
        "emergency-operating-limits": [{"duration-name": "lte", "limit": {"mw": 9, "pf": 0.5}}],
    }
    return {"resource-id": f'é "{number}" ]}},[\\', "periods": [period]}


def snapshot(count, *, header_first=True, **options):
    members = [("snapshot-header", HEADER), ("limits", [line(n) for n in range(count)])]
    return json.dumps(
        dict(members if header_first else members[::-1]), ensure_ascii=False, **options
    )

"""PJM's cleared FTRs."""

from collections.abc import Iterator
from random import Random
from typing import Literal

from .values import UNKNOWN, Record, random_name, rounded

Shape = Literal["plain", "reordered", "unknown"]
"""`reordered` has a leading comment and `sink` before `source`.

`unknown` adds an element to each row of that.
"""

_MARKET = {"market": "Annual2026", "round": 2}
_SOURCE, _SINK = 'source="{Path[source]}"', 'sink="{Path[sink]}"'
_FTR = (
    '<ClearedFTR trade="{trade}"><ID>{ID}</ID><Owner>{Owner}</Owner>'
    f"<Path {_SOURCE} {_SINK}/><Class>{{Class}}</Class>"
    "<Period>{Period}</Period><Hedge>{Hedge}</Hedge><ClearedMW>{ClearedMW}</ClearedMW>"
    "<ClearedPrice>{ClearedPrice}</ClearedPrice></ClearedFTR>\n"
)


def rows(count: int, shape: Shape = "plain") -> Iterator[Record]:
    random = Random(1)
    nodes = [f"{random_name(random)} {random.choice((69, 138, 230, 345))} KV" for _ in range(4000)]
    owners = [random_name(random) for _ in range(300)]
    for index in range(count):
        source, sink = random.sample(nodes, 2)
        yield {
            "trade": random.choices(("Buy", "Sell", "SelfScheduled"), (80, 15, 5))[0],
            "ID": 200_000_000 + 7 * index + random.randrange(7),
            "Owner": random.choice(owners),
            "Path": {"source": source, "sink": sink},
            "Class": random.choice(("OnPeak", "OffPeak", "24H", "WkndOnPeak", "DailyOffPeak")),
            "Period": random.choice(("All", "JUN", "JUL", "AUG", "Q2", "Q3", "Q4")),
            "Hedge": random.choices(("Obligation", "Option"), (85, 15))[0],
            "ClearedMW": rounded(0.1 + random.expovariate(1 / 25), places=1),
            "ClearedPrice": rounded(random.gauss(300, 2500), places=2),
            **({UNKNOWN: f"R{index % 97}"} if shape == "unknown" else {}),
        }


def values(count: int, shape: Shape = "plain") -> Record:
    return {"ClearedFTRs": {**_MARKET, "ClearedFTR": rows(count, shape)}}


def chunks(count: int, shape: Shape = "plain") -> Iterator[bytes]:
    template = _FTR
    yield b'<?xml version="1.0"?>\n'
    if shape != "plain":
        yield b"<!-- Cleared results, as posted -->\n"
        template = template.replace(f"{_SOURCE} {_SINK}", f"{_SINK} {_SOURCE}")
    if shape == "unknown":
        template = template.replace("<Hedge>", f"<{UNKNOWN}>{{{UNKNOWN}}}</{UNKNOWN}><Hedge>")
    yield b'<QueryResponse xmlns="http://eftr.pjm.com/ftr/xml">'
    yield '<ClearedFTRs market="{market}" round="{round}">\n'.format_map(_MARKET).encode()
    for row in rows(count, shape):
        yield template.format_map(row).encode()
    yield b"</ClearedFTRs></QueryResponse>\n"


def csv_lines(count: int) -> Iterator[bytes]:
    yield b"trade,ID,Owner,source,sink,Class,Period,Hedge,ClearedMW,ClearedPrice\n"
    template = (
        "{trade},{ID},{Owner},{Path[source]},{Path[sink]},{Class},{Period},{Hedge},"
        "{ClearedMW},{ClearedPrice}\n"
    )
    for row in rows(count):
        yield template.format_map(row).encode()

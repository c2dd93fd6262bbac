"""Pickles what users keep, beside the specs of the time.

Run it on a release: `python tests/stored/make_pickles.py`.
"""

import gzip
import json
import pickle
from datetime import date
from pathlib import Path

import gridwire
from gridwire import bob, ftr, ieso, trolie
from gridwire_gen.diff.stored import inputs_in_package
from support import oracles
from support.examples import EXAMPLES


def messages():
    for example in (example for example in EXAMPLES if example.file):
        kind = None
        if not example.is_xml:
            body = example.api, example.operation, example.status, example.media_type
            kind = oracles.body_schema(*body)["$ref"].rpartition("/")[2]
        yield example.api, kind, example.data, getattr(gridwire, example.api).decode(
            example.data, kind
        )


OTHERS = {
    "message id": ieso.parse_message_id("RD_E123456010261201G"),
    "code": ieso.ErrorCode(-1),
    "cursor": ieso.Cursor.loads(
        '{"version": 1, "since": "2026-11-01T01:30:00-05:00", "taken": {}}'
    ),
    "day": bob.french_day(date(2026, 10, 25)),
    "time": trolie.decode(
        '{"provider": "RC", "last-updated": "2026-11-01T01:30:00.123456789-05:00"}', trolie.Source
    ),
    "unknown": trolie.decode(
        '{"provider": "RC", "last-updated": "2026-11-01T01:30:00Z", "note": 1.50}', trolie.Source
    ),
    "unlisted": ftr.Trade.unlisted("Lend"),
    "error": gridwire.InvalidMessage([gridwire.Fault("mw", "is wrong")]),
    "retry": gridwire.Retry(attempts=7),
    "login": gridwire.BasicAuth("demo", "demo"),
}

if __name__ == "__main__":
    file = Path(__file__).with_name(f"{gridwire.__version__}.pickle.gz")
    file.write_bytes(gzip.compress(pickle.dumps((list(messages()), OTHERS), 4), mtime=0))
    specs = json.dumps(inputs_in_package(Path(gridwire.__file__).parent), sort_keys=True)
    file = file.with_name(f"{gridwire.__version__}.specs.json.gz")
    file.write_bytes(gzip.compress(specs.encode(), mtime=0))

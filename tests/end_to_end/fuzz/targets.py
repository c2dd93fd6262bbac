"""What is fuzzed. Each target takes bytes, and raises only if it has found a fault."""

import functools
from contextlib import suppress
from datetime import datetime

import gridwire
import gridwire.trolie
from end_to_end.properties import values
from end_to_end.properties.invariants import check_bytes
from end_to_end.properties.subjects import subject_at
from gridwire.bob.handwritten import paging, rules
from gridwire.core.codec.charsets import as_utf8
from gridwire.core.codec.media_types import best_match, charset_of
from gridwire.core.codec.place import Check
from gridwire.core.http.wire import Response, retry_after
from gridwire.core.scalars.temporal import DateAndTime, Day, TimeOfDay, TimeRules
from support import SPECS
from support.examples import WITH_EXAMPLES, examples_of

LONGEST_SEED = 3000
TIME_RULES = [
    TimeRules("xsd"),
    TimeRules("xsd", "America/New_York"),
    TimeRules("xsd", "-05:00", "local"),
    TimeRules("rfc3339", write="utc"),
]
TIME_CODECS = [codec(rules) for codec in (DateAndTime, Day, TimeOfDay) for rules in TIME_RULES]


def message(api, data):
    """The first byte chooses the type of message."""
    subject = subject_at("gridwire", SPECS / api)
    check_bytes(subject, subject.kinds[sum(data[:1]) % len(subject.kinds)].name, data[1:])


def message_seeds(api):
    subject = subject_at("gridwire", SPECS / api)
    seeds = [b"\0" + example.data for example in examples_of(api) if example.is_xml]
    for index, kind in enumerate(subject.kinds[:256]):
        for seed in range(3):
            value = values.valid(subject, kind, seed)
            seeds.append(bytes([index]) + subject.encode(value, kind.name, strict=True))
    return [seed for seed in seeds if len(seed) <= LONGEST_SEED]


def time(data):
    text = data.decode(errors="replace")
    for codec in TIME_CODECS:
        try:
            value = Check(strict=False).run(functools.partial(codec.parse, text))
            written = Check(strict=False).run(functools.partial(codec.format, value))
        except gridwire.InvalidMessage:
            continue
        assert Check(strict=False).run(functools.partial(codec.parse, written)) == value
        # Python's own parser is the outside judge, where it reads the text and no zone is added.
        with suppress(ValueError):
            if isinstance(value, datetime) and (known := datetime.fromisoformat(text)).tzinfo:
                assert datetime.combine(value.date(), value.timetz()) == known


def media_type(data):
    text = data.decode("latin-1")
    assert not text or best_match(text, ["other/type; a=b", text]) is not None
    with suppress(gridwire.Error):
        as_utf8(data, charset_of(text))
    with suppress(gridwire.Error):
        gridwire.trolie.decode(b"{}", text)


def range_(data):
    text = data.decode("latin-1")
    page = rules.page_of(text)
    assert page is None or page == tuple(map(int, text.split("-")))
    response = Response(status=206, headers={"Content_Range": text}, body=b"")
    total = paging._total(response)
    assert total is None or total == int(text.rpartition("/")[2])


def wait(data):
    seconds = retry_after({"Retry-After": data.decode("latin-1")})
    assert seconds is None or seconds >= 0


def _fixed(*seeds):
    return lambda: [seed.encode() for seed in seeds]


TARGETS = {
    **{
        api: (functools.partial(message, api), functools.partial(message_seeds, api))
        for api in WITH_EXAMPLES
    },
    "time": (
        time,
        _fixed(
            "2026-11-01T01:00:00.123456789-05:00", "9999-12-31T24:00:00", "2026-03-08Z", "06:00Z"
        ),
    ),
    "media-type": (media_type, _fixed('application/json; charset="cp1252"; a=b', "text/*")),
    "range": (range_, _fixed("1-100", "1-100/104")),
    "retry-after": (wait, _fixed("120", "Wed, 21 Oct 2026 07:28:00 GMT")),
}
"""By name: the target, and what gives its first inputs."""

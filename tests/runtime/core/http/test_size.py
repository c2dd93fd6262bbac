"""With default settings and 2 GB of memory, no reply is too much for a clear error."""

import subprocess
import sys
import zlib

import pytest

from support import large

from .stub import XML

CLIENT = """
import resource, sys
import gridwire
from gridwire import ftr, trolie

resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))
for path in sys.argv[2:]:
    client = (ftr if "xml" in path else trolie).Client(f"{sys.argv[1]}/{path}")
    try:
        client.query_messages() if "xml" in path else client.get_limits_forecast_snapshot()
    except gridwire.UnreadableReply as error:
        print(error)
"""
XML_START, XML_END = large.cleared_ftrs(["|"]).split("|")
REPLIES = {
    "xml-junk": ("", "x", 5000, ""),
    "xml-endless": (XML_START, "<a/>", 5000, XML_END),
    "xml-dense": (XML_START, "<a/>", 40, XML_END),
    "json-endless": ('{"limits": [', "{},", 5000, "{}]}"),
    "json-dense": ('{"limits": [', "{},", 40, "{}]}"),
}


def deflated(start, unit, megabytes, end):
    packer = zlib.compressobj(wbits=-zlib.MAX_WBITS)
    first, block, last = (
        packer.compress(text.encode()) + packer.flush(zlib.Z_FULL_FLUSH)
        for text in (start, unit * (2**20 // len(unit)), end)
    )
    return first + block * megabytes + last + packer.flush()


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux holds a process to RLIMIT_AS")
def test_a_reply_that_expands_without_end_names_the_limit_and_streaming(stub):
    def answer(request):
        name = request.path.split("/")[1]
        headers = XML if "xml" in name else {"Content-Type": large.SNAPSHOT}
        return 200, headers | {"Content-Encoding": "deflate"}, deflated(*REPLIES[name])

    stub.answer = answer
    command = [sys.executable, "-c", CLIENT, stub.url, *REPLIES]
    run = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert len(run.stdout.splitlines()) == len(REPLIES), run.stderr
    for line in run.stdout.splitlines():
        assert "LIMITS.message_bytes" in line and "stream it" in line
        assert "ran out" not in line

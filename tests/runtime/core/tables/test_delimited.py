"""A user's file as text."""

import pytest

import gridwire
from gridwire import ftr

HEADINGS = b"Trade,Source,Sink,Class,MW,Price\n"
ROW = "Buy,Café HUB,AEP,OnPeak,12.1,-3.25\n"


def test_rows_that_were_joined_from_two_encodings_are_refused(tmp_path):
    file = tmp_path / "bids.csv"
    file.write_bytes(HEADINGS + ROW.encode() + ROW.encode("cp1252"))
    with pytest.raises(gridwire.InvalidMessage, match="partly in UTF-8"):
        gridwire.read_table(file, ftr.FtrQuote)

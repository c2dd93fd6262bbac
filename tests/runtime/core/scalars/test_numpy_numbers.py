"""NumPy's numbers are taken wherever Python's are."""

from decimal import Decimal

import numpy as np
import pytest

import gridwire
from gridwire import bob, ftr, trolie
from support import large


@pytest.mark.parametrize(
    ("number", "written"),
    [
        (np.float32(150.1), b"150.1"),
        (np.float16(1.1), b"1.1"),
        (np.float64(150.1), b"150.1"),
        (np.float64(np.float32(150.1)), b"150.10000610351562"),
        (np.int8(90), b"90"),
        (np.uint64(90), b"90"),
    ],
)
def test_a_float_is_written_with_the_digits_that_it_prints(number, written):
    assert trolie.encode(trolie.ApparentPower(mva=number)) == b'{"mva":%s}' % written


def test_integers_in_xml_and_in_decimals():
    reply = ftr.decode(large.cleared_ftrs([large.cleared_row(1)]))
    row = reply.items[0].cleared_ftr[0]
    row.id, row.cleared_mw = np.int64(7), np.int32(12)
    (again,) = ftr.decode(ftr.encode(reply)).items[0].cleared_ftr
    assert (again.id, again.cleared_mw) == (7, Decimal(12))


def test_numbers_in_extra():
    limit = trolie.Current(amps=5, extra={"a": [np.int64(1), np.float32(0.1), np.True_]})
    assert trolie.encode(limit, strict=False) == b'{"amps":5,"a":[1,0.1,true]}'


@pytest.mark.parametrize(
    "model",
    [
        trolie.ApparentPower(mva=np.True_),
        trolie.ApparentPower(mva=np.float32("nan")),
        trolie.ApparentPower(mva=np.int64(10_001)),
        trolie.ApparentPower(mva=np.timedelta64(5, "s")),
        trolie.ApparentPower(mva=np.array([5.0])),
        trolie.ApparentPower(mva=5, kv=np.float32(345)),
        trolie.EmergencyDuration(name="lte", duration_minutes=np.float64(1)),
    ],
)
def test_what_is_refused_of_python_is_refused_of_numpy(model):
    with pytest.raises(gridwire.InvalidMessage):
        trolie.encode(model)


def test_no_digit_is_dropped():
    with np.printoptions(legacy="1.13"), pytest.raises(gridwire.InvalidMessage):
        trolie.encode(trolie.ApparentPower(mva=np.float32(1234.5678)))


def test_a_position_and_a_timeout():
    day = bob.french_day(np.datetime64("2026-04-01").item())
    assert bob.interval(day.start, np.int16(1)).start == day.start
    trolie.Client("http://127.0.0.1:1", timeout=np.int64(5)).close()

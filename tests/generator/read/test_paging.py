"""`[[pages]]` in api.toml: its errors, its names, the guesses of `add`, and the change report."""

import tomllib

import pytest

from gridwire_gen.diff.api import compare_api
from gridwire_gen.inputs import config
from gridwire_gen.project import load_api
from support.paged import BARE, NUMBER, PAGE, PATHS, TEXT, document, operation
from support.tiny import refusal, run_generator, write_spec

NUMBERED = '[[pages]]\noperations = ["numbered"]\npage = "page"\nitems = "data"\n'


def loaded(folder, settings=NUMBERED, paths=PATHS, files=None):
    return load_api(config.load(write_spec(folder, document(paths), settings, files) / "api"))


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        (NUMBERED.replace('"page"', '"pgae"'), "with fitting parameters for page pgae"),
        (NUMBERED.replace("numbered", "other"), "other matches no OpenAPI operation"),
        (NUMBERED.replace("data", "meta"), "items must name the reply's list"),
        (NUMBERED + 'total = "meta.all"', "no member all there; it has total, "),
        (NUMBERED + 'next = "meta.next"', "only one of page, offset and next"),
        (NUMBERED + 'longest = "1 week"', "longest must be days or hours"),
        (NUMBERED + 'totl = "meta.total"', "did you mean total?"),
        ('[[pages]]\noperations = "days"\nstart = "since"', "start needs end and end_included"),
        ('[[pages]]\noperations = "cursors"\ncursor = "cursor"', "cursor needs next"),
    ],
)
def test_a_setting_that_does_not_fit_is_refused(tmp_path, settings, cause):
    said = refusal(tmp_path, document(), settings)
    assert cause in said
    assert "api.toml:" in said


def test_an_iterator_gives_way_to_a_method_of_the_schema(tmp_path):
    names = loaded(tmp_path, paths=PATHS | operation("iterNumbered", BARE)).names
    assert names.methods["iterNumbered"] == "iter_numbered"
    assert names.iterators == {"numbered": "iter_numbered_"}


def test_a_new_operation_does_not_take_the_name_of_an_iterator(tmp_path):
    lock = {"names.lock": loaded(tmp_path / "old").names.lock.text()}
    names = loaded(tmp_path, paths=PATHS | operation("iterNumbered", BARE), files=lock).names
    assert names.iterators == {"numbered": "iter_numbered"}
    assert "iter_numbered" not in names.methods.values()


@pytest.mark.parametrize(
    ("old", "new", "text", "breaks"),
    [
        ("", NUMBERED, "iterator added", False),
        (NUMBERED, "", "iterator removed", True),
        (
            NUMBERED,
            NUMBERED + "first_page = 0",
            "first_page of its pages changed from none to 0",
            True,
        ),
        (
            NUMBERED,
            NUMBERED + 'total = "meta.total"',
            "total of its pages changed from none to meta.total",
            True,
        ),
    ],
)
def test_the_report_sees_a_change(tmp_path, old, new, text, breaks):
    (change,) = compare_api(loaded(tmp_path / "old", old), loaded(tmp_path / "new", new)).changes
    assert (change.text, bool(change.harm)) == (text, breaks)


def holding(**members):
    return {"properties": members}


@pytest.mark.parametrize(
    ("reply", "parameters", "guess"),
    [
        (BARE, {"skip": NUMBER, "limit": NUMBER}, {"offset": "skip", "size": "limit"}),
        (
            holding(data=holding(prices=BARE), meta=holding(totalRecords=TEXT)),
            {"page": NUMBER | {"minimum": 0}, "page-size": NUMBER},
            {"page": "page", "first_page": 0, "size": "page-size"}
            | {"items": "data.prices", "total": "meta.totalRecords"},
        ),
        (
            PAGE,
            {"cursor": TEXT},
            {"cursor": "cursor", "next": "meta.nextCursor", "items": "data", "total": "meta.total"},
        ),
        (
            holding(value=BARE, **{"@odata.nextLink": TEXT}),
            {},
            {"next": "@odata.nextLink", "items": "value"},
        ),
        (BARE, {"offset": TEXT, "limit": NUMBER}, None),
        (holding(bids=BARE, offers=BARE), {"page": NUMBER}, None),
    ],
)
def test_add_writes_its_guess_and_says_so(tmp_path, reply, parameters, guess):
    (tmp_path / "api.yaml").write_text(document(operation("prices", reply, **parameters)))
    run = run_generator("add", "api", tmp_path / "api.yaml", "--specs", tmp_path / "specs")
    written = tomllib.loads((tmp_path / "specs/api/api.toml").read_text())
    assert written.get("pages") == (guess and [{"operations": ["*"], **guess}])
    assert ("guessed" in run.err) == bool(guess)
    assert bool(load_api(config.load(tmp_path / "specs/api")).names.iterators) == bool(guess)

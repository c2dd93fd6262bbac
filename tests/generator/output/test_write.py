"""What the generator does to its output folder, and how `check` sees drift."""

import os
import shutil
import signal
import subprocess
import sys
import threading
import typing
from pathlib import Path

import pytest

from gridwire_gen import render
from gridwire_gen.output import drift, write
from support import ROOT
from support.tiny import generate, openapi, run_generator, write_spec, xsd
from support.wsdl import WSDL

SCHEMA = xsd('<xs:element name="R" type="xs:int"/>')
MODELS = "src/gridwire/api/models.py"


def snapshot(folder):
    return {f.relative_to(folder): f.read_bytes() for f in folder.rglob("*") if f.is_file()}


@pytest.fixture(scope="module")
def pristine(tmp_path_factory):
    folder = tmp_path_factory.mktemp("output")
    assert run(folder, "generate", write_spec(folder, SCHEMA)).code == 0
    return folder


@pytest.fixture
def folder(pristine, tmp_path):
    return Path(shutil.copytree(pristine, tmp_path / "copy"))


def run(folder, command, specs=None):
    return run_generator(command, "--specs", specs or folder / "specs", "--out", folder / "out")


def append(file, text):
    file.write_text(file.read_text() + text)


def test_a_failed_run_leaves_the_old_output_whole(folder):
    before = snapshot(folder / "out")
    shutil.copytree(folder / "specs/api", folder / "specs/another")
    write_spec(folder, "<broken")
    assert run(folder, "generate").code == 2
    assert snapshot(folder / "out") == before


@pytest.mark.parametrize(
    ("failure", "code"), [(OSError("disk full"), 2), (KeyboardInterrupt(), 130)]
)
def test_a_run_that_breaks_while_it_writes_is_undone(folder, monkeypatch, failure, code):
    before, replace, calls = snapshot(folder / "out"), Path.replace, iter(range(1000))

    def failing(source, target):
        if next(calls) == 5:
            raise failure
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", failing)
    assert run(folder, "generate", write_spec(folder, SCHEMA.replace('"R"', '"S"'))).code == code
    assert snapshot(folder / "out") == before


def test_ctrl_c_waits_until_all_files_are_in_place(folder, monkeypatch):
    replace = Path.replace
    write_spec(folder, SCHEMA.replace("xs:int", "xs:date"))
    with monkeypatch.context() as patch:
        patch.setattr(
            Path, "replace", lambda *paths: (signal.raise_signal(signal.SIGINT), replace(*paths))
        )
        assert run(folder, "generate").code == 130
    assert run(folder, "check").code == 0


def tree(folder):
    return {f.relative_to(folder): f.is_file() and f.read_bytes() for f in folder.rglob("*")}


def put(files, out):
    with write.exclusive(out):
        write.write(files, out)


OLD, NEW = {"a/b/gone": "1", "a/gone": "2", "both": "3"}, {"both": "4", "c/new": "5"}


@pytest.mark.parametrize("rerun", [OLD, NEW], ids=["old", "new"])
def test_after_a_kill_at_any_step_the_next_run_gives_a_clean_tree(tmp_path, monkeypatch, rerun):
    """A kill leaves the folder as it is at that moment, so a copy of each moment stands for one."""
    out, moments = tmp_path / "out", []
    put(rerun, tmp_path / "clean")
    put(OLD, out)

    def copying(step):
        def run(*arguments, **options):
            moments.append(shutil.copytree(out, tmp_path / str(len(moments))))
            return step(*arguments, **options)

        return run

    with monkeypatch.context() as patch:
        for name in ("replace", "rmdir", "unlink"):
            patch.setattr(os, name, copying(getattr(os, name)))
        put(NEW, out)
    assert len(moments) > 10
    for moment in moments:
        put(rerun, moment)
        assert tree(moment) == tree(tmp_path / "clean")


def test_runs_at_once_take_turns(tmp_path):
    seen = []

    def repeat(files):
        for _ in range(25):
            with write.exclusive(tmp_path):
                write.write(files, tmp_path)
                present = {path.as_posix() for path in snapshot(tmp_path)}
                seen.append(present == {*files, ".gridwire-files", ".gridwire-lock"})

    threads = [threading.Thread(target=repeat, args=[files]) for files in (OLD, NEW, OLD, NEW)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert seen == [True] * 100


@pytest.mark.parametrize("module", ["client", "errors", "operations"])
def test_a_package_that_does_not_import_is_not_written(folder, monkeypatch, module):
    copy = Path(shutil.copytree(render.TEMPLATES, folder / "inputs"))
    append(copy / f"api/{module}.py.jinja", '\nBROKEN = str | "text"\n')
    monkeypatch.setattr(render, "TEMPLATES", copy)
    before, result = snapshot(folder), run(folder, "generate")
    assert (result.code, snapshot(folder)) == (2, before)
    assert f"api/_{module}.py:" in result.err and "TypeError" in result.err


def test_a_package_cannot_take_the_name_of_a_library_that_it_imports():
    with pytest.raises(SystemExit):
        run_generator("generate", "--package", "lxml")


def test_untyped_json_beside_other_types(tmp_path):
    paths = """/level: {get: {operationId: readLevel, responses: {'200': {description: x,
      content: {text/plain: {}, application/json: {}}}}}}"""
    tiny = generate(tmp_path, openapi("Level: {properties: {note: {}}}", paths))
    assert tiny.api.Client.read_level and tiny.api.AsyncClient.read_level
    assert tiny.package.JsonValue in typing.get_args(typing.get_type_hints(tiny.api.Level)["note"])


def test_it_removes_its_own_stale_files_and_no_others(folder):
    (folder / "out/src/gridwire/api/mine.txt").write_text("mine")
    (folder / "specs/api").rename(folder / "specs/renamed")
    assert run(folder, "generate").code == 0
    assert [file.name for file in (folder / "out/src/gridwire/api").iterdir()] == ["mine.txt"]
    assert not (folder / "out/docs/api.md").exists()


def test_it_replaces_nobody_elses_file(tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out/README.md").write_text("mine")
    result = run(tmp_path, "generate", write_spec(tmp_path, SCHEMA))
    assert (result.code, snapshot(tmp_path / "out")) == (2, {Path("README.md"): b"mine"})
    assert "README.md" in result.err


def test_an_edited_list_of_files_cannot_reach_outside(folder):
    (folder / "mine.txt").write_text("mine")
    append(folder / "out/.gridwire-files", f"../mine.txt\n{folder / 'mine.txt'}\n")
    assert run(folder, "generate").code == 0
    assert (folder / "mine.txt").exists()


DRIFTS = {
    "edited": (lambda f: append(f / "out" / MODELS, "X = 1\n"), "models.py differs", "-X = 1"),
    "added": (
        lambda f: (f / "out/docs/new.md").write_text("new"),
        "new.md is not generated",
        "Run `make generate`",
    ),
    "deleted": (lambda f: (f / "out" / MODELS).unlink(), "models.py is missing", "Run `make"),
    "spec": (
        lambda f: write_spec(f, SCHEMA.replace("int", "date")),
        "models.py differs",
        "+    value: date",
    ),
    "comment": (
        lambda f: append(f / "specs/api/api.toml", "# x"),
        "inputs.json differs",
        "api.toml",
    ),
}


@pytest.mark.parametrize(("change", "named", "shown"), DRIFTS.values(), ids=DRIFTS)
def test_check_names_the_file_shows_the_difference_and_writes_nothing(folder, change, named, shown):
    change(folder)
    before, result = snapshot(folder), run(folder, "check")
    assert result.code == 1
    assert named in result.out and shown in result.out
    assert snapshot(folder) == before


def test_check_prints_no_file_that_is_not_ours(folder):
    out, private = folder / "out", folder / "private"
    private.mkdir()
    for file in (private / "api.md", out / ".env", out / "NOTICE.gridwire"):
        file.write_text("made-up-secret")
    manifest = out / ".gridwire-files"
    manifest.write_text(manifest.read_text().replace("NOTICE.gridwire\n", ".env\n"))
    shutil.rmtree(out / "docs")
    (out / "docs").symlink_to(private)
    for path, target in (("README.md", private / "api.md"), (MODELS, out / ".env")):
        (out / path).unlink()
        (out / path).symlink_to(target)
    result = run(folder, "check")
    assert result.code == 1 and "made-up-secret" not in result.out + result.err
    for name in ("NOTICE.gridwire", "README.md", "api.md", "models.py"):
        assert f"{name} differs" in result.out


def test_a_long_file_shows_its_first_difference_and_no_false_one(tmp_path):
    lines = [f"line {number}" for number in range(5000)]
    (tmp_path / "long").write_text("\n".join([*lines[:3000], "mine", *lines[3000:]]))
    shown = drift.compare_file(tmp_path / "long", "\n".join(lines), is_ours=True).difference
    assert "from line 2999" in shown[0]
    assert [line for line in shown[2:] if line.startswith(("+", "-"))] == ["-mine"]


@pytest.mark.parametrize(
    ("setting", "file", "comment"),
    [("TEMPLATES", "api/models.py.jinja", "{# x #}"), ("RUNTIME", "core/errors.py", "# x\n")],
)
def test_check_sees_a_changed_template_or_runtime_file(folder, monkeypatch, setting, file, comment):
    copy = Path(shutil.copytree(getattr(render, setting), folder / "inputs"))
    append(copy / file, comment)
    monkeypatch.setattr(render, setting, copy)
    result = run(folder, "check")
    assert result.code == 1 and file in result.out


def test_a_windows_checkout_and_byte_code_are_no_drift(folder):
    for path, data in snapshot(folder).items():
        (folder / path).write_bytes(data.replace(b"\n", b"\r\n"))
    (folder / "out/src/__pycache__").mkdir()
    (folder / "out/src/__pycache__/a.pyc").write_bytes(b"\0")
    assert run(folder, "check").code == 0


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "iso-8859-1", "cp1252"])
def test_a_schema_gives_the_same_package_in_any_encoding(tmp_path, encoding):
    schema = xsd('<xs:element name="Été" type="xs:int"/>')
    assert (
        run(
            tmp_path,
            "generate",
            write_spec(tmp_path, f'<?xml version="1.0" encoding="UTF-8"?>{schema}'),
        ).code
        == 0
    )
    declared = f'<?xml version="1.0" encoding="{encoding.removesuffix("-sig")}"?>{schema}'
    (tmp_path / "specs/api/schema.xml").write_bytes(declared.encode(encoding))
    settings = tmp_path / "specs/api/api.toml"
    settings.write_bytes(settings.read_text().encode(encoding))
    assert run(tmp_path, "check").code == 0


def test_the_bytes_depend_on_nothing_but_the_inputs(tmp_path):
    """Another folder, file order, hash seed, zone and locale; and no tool on the PATH."""
    schemas = "A: {oneOf: [{type: string, description: é}, {enum: [1, 2]}, {required: [b, a]}]}"
    specs = [("soap", WSDL), ("rest", openapi(schemas))]
    outputs = []
    for seed, name, locale, zone in (
        ("1", "a", "C", "UTC"),
        ("2", "é b", "tr_TR.UTF-8", "Asia/Tokyo"),
    ):
        folder = tmp_path / name
        for api, schema in specs:
            (write_spec(folder, schema) / "api").rename(folder / "specs" / api)
        specs.reverse()
        environment = {"PYTHONHASHSEED": seed, "LC_ALL": locale, "TZ": zone, "PATH": ""}
        # Without site: in the C locale, Python 3.11 fails on a .pth file with an accent in it.
        environment["PYTHONPATH"] = os.pathsep.join(sys.path)
        command = [sys.executable, "-S", "-m", "gridwire_gen", "generate"]
        subprocess.run(command, cwd=folder, env=os.environ | environment, check=True)
        outputs.append(snapshot(folder))
    assert outputs[0] == outputs[1]


def test_the_generator_knows_no_operator():
    words = {"ftr", "pjm", "ieso", "trolie", "spp", "bob", "rte"}
    for file in [*(ROOT / "generator").rglob("*.py"), *(ROOT / "templates").rglob("*.jinja")]:
        found = "".join(c if c.isalpha() else " " for c in file.read_text(encoding="utf-8").lower())
        assert not words & set(found.split()), file

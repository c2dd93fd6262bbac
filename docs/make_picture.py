"""Runs `gridwire call` on a terminal against the sandbox, and saves what it shows for the README.

After `make generate`: .venv/bin/python docs/make_picture.py
"""

import os
import pty
import re
import subprocess
import sys
from contextlib import suppress
from datetime import datetime
from io import StringIO
from pathlib import Path
from tempfile import TemporaryDirectory

from openpyxl import Workbook
from rich.console import Console
from rich.text import Text

from gridwire.sandbox import Sandbox

PICTURE = Path(__file__).with_name("terminal.svg")
COLUMNS = 104
NOW = datetime.fromisoformat("2027-01-12T10:00-05:00")
QUESTION = b"[y/N] "

HEADINGS = ["Trade", "Source", "Sink", "Class", "MW", "Price"]
BIDS = [
    ["Buy", "WESTERN HUB", "PECO", "OnPeak", 25, 120.5],
    ["Buy", "AEP", "BGE", "OffPeak", 12.5, -8.75],
    ["Buy", "JCPL", "DPL", "24H", 4.2, 1200.1],
]
DRAFT = [BIDS[0], ["Buy", "AEP", "BGE", "OffPeak", 12.55, -8.75], BIDS[2]]
SUBMIT = "gridwire call ftr submit-ftr-quotes --market February2027 --ftr-quote"
# Each with the exit code that it must have.
COMMANDS = [
    (f"{SUBMIT} draft.xlsx", 2),
    (f"{SUBMIT} bids.xlsx", 0),
    ("gridwire call ftr query-ftr-quotes --market February2027 --all", 0),
]

# rich's own page loads a font from the web.
PAGE = """\
<svg viewBox="0 0 {width} {height}" xmlns="http://www.w3.org/2000/svg" xml:space="preserve">
<style>
.{unique_id}-matrix {{
  font-family: "DejaVu Sans Mono", Menlo, Consolas, monospace;
  font-size: {char_height}px;
}}
{styles}
</style>
<defs>{lines}</defs>
{chrome}
<g transform="translate({terminal_x}, {terminal_y})">
{backgrounds}
<g class="{unique_id}-matrix">{matrix}</g>
</g>
</svg>
"""


def save_workbook(path: Path, rows: list[list[object]]) -> None:
    workbook = Workbook()
    workbook.worksheets[0].append(HEADINGS)
    for row in rows:
        workbook.worksheets[0].append(row)
    workbook.save(path)


def run_on_terminal(command: str, folder: Path, url: str) -> tuple[str, int]:
    """What the command shows when its question is answered with yes, and its exit code."""
    settings = {"GRIDWIRE_URL": url, "GRIDWIRE_USER": "demo", "GRIDWIRE_PASSWORD": "demo"}
    # Nothing else is inherited, so that no profile can point the command at an operator.
    settings |= {"PYTHONPATH": os.pathsep.join(sys.path), "PYTHONUTF8": "1"}
    settings |= {"TERM": "xterm-256color", "COLUMNS": str(COLUMNS)}
    screen, terminal = pty.openpty()
    process = subprocess.Popen(
        [sys.executable, "-m", *command.split()],
        stdin=terminal,
        stdout=terminal,
        stderr=terminal,
        cwd=folder,
        env=settings,
    )
    os.close(terminal)
    shown = b""
    with suppress(OSError):  # How Linux says that the command has closed the terminal.
        while chunk := os.read(screen, 4096):
            shown += chunk
            if shown.endswith(QUESTION):
                os.write(screen, b"y\n")
    os.close(screen)
    # A progress line is overwritten by what follows it.
    return re.sub(r"[^\n]*\r", "", shown.decode().replace("\r\n", "\n")), process.wait()


def picture() -> str:
    console = Console(file=StringIO(), record=True, width=COLUMNS)
    with Sandbox(now=NOW) as sandbox, TemporaryDirectory() as temporary:
        folder = Path(temporary)
        save_workbook(folder / "draft.xlsx", DRAFT)
        save_workbook(folder / "bids.xlsx", BIDS)
        for command, expected in COMMANDS:
            shown, code = run_on_terminal(command, folder, sandbox.ftr.url)
            if code != expected:
                raise SystemExit(f"{command} exited with {code}:\n{shown}")
            console.print(Text.assemble(("$ ", "bold green"), (command, "bold")))
            console.print(Text.from_ansi(shown.rstrip()), end="\n\n")
    return console.export_svg(title="", code_format=PAGE, unique_id="terminal")


if __name__ == "__main__":
    PICTURE.write_text(picture(), encoding="utf-8")

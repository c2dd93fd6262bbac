"""`--template`: an empty table to fill in."""

from __future__ import annotations

import argparse
import csv
import errno
import io
import os
from collections.abc import Collection, Sequence
from pathlib import Path

from ...errors import UsageError
from ...scalars.text import Enumerated, Text
from ...streams.whole_files import whole_file
from ...tables.cell_text import for_csv
from ...tables.layout import layout_of
from ...tables.options import FilePath
from ..output.formats import DELIMITERS, need_xlsxwriter
from ..terminal import say
from ..user_files import trying_to
from .api import kebab
from .options import MethodOptions, Option
from .table_input import list_in


def write_empty(options: MethodOptions, given: argparse.Namespace) -> None:
    """`--template` has a path, with an argument's name before it if several take a table."""
    *named, path = given.template
    tabular = {option.flag[2:]: option for option in options.arguments if option.takes_a_table}
    if not tabular:
        raise UsageError("no argument of this method takes a table")
    chosen = [tabular[name] for name in tabular if [*map(kebab, named)] in ([], [name])]
    if len(chosen) != 1:
        names = " or ".join(tabular)
        raise UsageError(f"say which argument it is for: --template ARGUMENT FILE, with {names}")
    with trying_to(f"write {path}"):
        write_template(path, *_columns(chosen[0], options, given))
    say(f"Wrote {path}. Fill it in, and pass it as {chosen[0].flag} {path}")


def _columns(
    option: Option, options: MethodOptions, given: argparse.Namespace
) -> tuple[Sequence[str], Sequence[str]]:
    if not option.models:
        headings = [option.name.rstrip("_")]
        return headings, headings
    model = option.models[0]
    if reader := options.api.additions.tables.get(model):
        words = {own.name: getattr(given, own.flag) or [] for own in options.of_tables[model]}
        return reader.headings(words), reader.texts
    if option.takes_one and (listed := list_in(model)):
        columns, texts = columns_of(listed.item)
        texts += [name for name, member in listed.beside.items() if isinstance(member.item, Text)]
        return [*listed.beside, *columns], texts
    return columns_of(model)


def columns_of(model: type) -> tuple[list[str], list[str]]:
    """The headings of a model, and those of them that hold texts."""
    layout = layout_of(model)
    return layout.columns, [
        s.column for s in layout.slots if isinstance(s.member.item, Text | Enumerated)
    ]


def write_template(path: FilePath, columns: Sequence[str], texts: Collection[str]) -> None:
    """A file that exists is left alone."""
    path = Path(path)
    if os.path.lexists(path):
        raise FileExistsError(errno.EEXIST, os.strerror(errno.EEXIST), str(path))
    if delimiter := DELIMITERS.get(path.suffix.lower()):
        text = io.StringIO()
        csv.writer(text, delimiter=delimiter).writerow(map(for_csv, columns))
        with whole_file(path) as file:
            file.write(text.getvalue().encode())
    elif path.suffix.lower() == ".xlsx":
        need_xlsxwriter()
        from ..output.workbook import write_headings

        with whole_file(path) as file:
            write_headings(file, columns, texts)
    else:
        raise UsageError(f"a template is a .csv, .tsv or .xlsx file, not {path.name}")

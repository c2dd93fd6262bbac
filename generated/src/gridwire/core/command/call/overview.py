"""The help above a method's own: the APIs, and one API's methods."""

from __future__ import annotations

import shutil
import textwrap
from collections.abc import Sequence

from ..terminal import PACKAGE, printable
from .api import Api
from .descriptions import summary_of

_OVERVIEW = """\
usage: {package} call API METHOD [--ARGUMENT VALUE ...] [OPTION ...]

Call an operator. The APIs are {apis}.

  {package} call API                lists its methods
  {package} call API METHOD --help  lists a method's arguments and the options

The address and the login come from {prefix}_URL, and {prefix}_USER and
{prefix}_PASSWORD or {prefix}_TOKEN. With --profile NAME, they come from
~/.config/{package}/profiles.toml.

exit codes:
  0  success
  1  no reply, or an unreadable one; nothing was changed
  2  invalid input, or not confirmed; nothing was changed
  3  the operator refused
  4  a partial result
  5  unknown outcome: find out before you send it again"""


def overview(apis: Sequence[str]) -> str:
    return _OVERVIEW.format(package=PACKAGE, prefix=PACKAGE.upper(), apis=", ".join(apis))


def method_list(api: Api) -> str:
    width = max(shutil.get_terminal_size().columns - 1, 40)
    lines = [f"usage: {PACKAGE} call {api.name} METHOD [--ARGUMENT VALUE ...] [OPTION ...]"]
    for heading, reads in [("reading:", True), ("asking before they send:", False)]:
        methods = {name: m for name, m in api.method_names.items() if m.is_read_only == reads}
        lines += ["", f"methods, {heading}"] if methods else []
        for name, method in methods.items():
            summary = api.in_command_words(summary_of(method.function))
            lines += [f"  {name}", *(f"      {line}" for line in textwrap.wrap(summary, width - 6))]
    return printable("\n".join(lines))

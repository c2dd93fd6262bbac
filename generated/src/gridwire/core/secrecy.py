"""Which names hold a secret, and where a message has a value under such a name.

The generator runs this file by itself, so it imports nothing of the package. It adds the names
that a schema and its api.toml declare, which reach this code as `declared`.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator
from urllib.parse import quote

BLANK = "[redacted]"

_USUAL = (
    r"(?:pass(?:word|wd|phrase|code)|secret|(?:api|access|secret|private|subscription)key"
    r"|(?:^|access|refresh|^id|auth|authentication|authorization|api|bearer|session)token)$"
)
# Apart, since a pattern that starts with fixed text is found many times faster.
_ENDINGS = (rb"pass(?:word|wd|phrase|code)\b", rb"secret\b", rb"token\b", rb"key\b(?<=[\w.-]key)")
_CREDENTIAL_HEADER = (
    r"authorization|cookie|password|secret|token(?!s)|credential|apikey"
    r"|(?:key|auth|authentication|signature|jwt|session|sessionid)$"
)
_ORDINARY_HEADER = (
    r"(?:page|paging|pagination|next|continuation|cursor|sync|idempotency|partition|routing"
    r"|cache|sort|public)(?:token|key)$|^accesscontrol"
)
_JSON_TEXT = r'(?:[^"\\]|\\.)*+'


def is_usual(name: str) -> bool:
    """Whether a text of this name is a secret in any API. A page token is none."""
    return bool(re.search(_USUAL, letters(name)))


def is_credential_header(name: str) -> bool:
    """Gateways name their keys freely, so a header needs less to count than a member."""
    plain = letters(name)
    is_likely = is_usual(name) or re.search(_CREDENTIAL_HEADER, plain)
    return bool(is_likely) and not re.search(_ORDINARY_HEADER, plain)


def letters(name: str) -> str:
    return re.sub(r"[\W_]", "", name).lower()


def blanked(body: bytes, declared: Collection[str] = ()) -> bytes:
    kept, done = [], 0
    for start, end, blank in sorted(places(body, declared)):
        if start >= done:
            kept += [body[done:start], blank.encode()]
        done = max(done, end)
    return b"".join([*kept, body[done:]]) if kept else body


def places(body: bytes, declared: Collection[str]) -> Iterator[tuple[int, int, str]]:
    """The start and end of each secret in XML, JSON, a form or a URL, and what to put there."""
    # Most bodies name no secret, which is far quicker to see than to match.
    spellings = {spelling for name in declared for spelling in (name, quote(name))}
    present = {name for name in spellings if name.encode() in body}
    usual = set(_usual_names_in(body)) - present
    if not (present or usual):
        return
    for pattern in _patterns(_either(present), _either(usual)):
        for found in re.finditer(pattern.encode(), body, re.DOTALL):
            yield *found.span("secret"), BLANK
    end = 0
    for found in re.finditer(rf'"{_either(present)}"\s*:\s*(?=[-\d\[{{])'.encode(), body):
        if found.end() >= end:
            end = _end_of_json(body, found.end())
            yield found.end(), end, f'"{BLANK}"'  # So that it stays JSON.


def _usual_names_in(body: bytes) -> Iterator[str]:
    lower = body.lower()
    ends = (found.end() for ending in _ENDINGS for found in re.finditer(ending, lower))
    names = {re.split(rb"[^\w.-]", body[max(0, end - 64) : end])[-1] for end in ends}
    return filter(is_usual, map(bytes.decode, names))


def _either(names: Iterable[str]) -> str:
    return f"(?:{'|'.join(map(re.escape, names)) or '(?!)'})"


def _patterns(declared: str, usual: str) -> list[str]:
    def element(names: str) -> str:
        return rf"<((?:[\w.-]+:)?{names})(?:\s[^<>]*)?(?<!/)>"

    names = f"(?:{declared}|{usual})"
    # <ChangePassword> holds elements and <HasPassword> a truth, and neither is a secret.
    text = r"(?!(?:true|false)<)(?P<secret>(?:[^<]|<!\[CDATA\[.*?(?:\]\]>|\Z))++)"
    return [
        rf"{element(declared)}(?P<secret>.*?)(?=</\1|\Z)",
        rf"{element(usual)}{text}(?=</|\Z)",
        rf"""[\s:](?<!xmlns:){names}\s*=\s*(["'])(?!(?:true|false)\1)(?P<secret>.*?)(?=\1|\Z)""",
        rf'"{names}"\s*:\s*"(?P<secret>{_JSON_TEXT})',
        rf"""(?:\A|[?&;#]){names}(?:%5B[^=&]{{0,200}})?=(?P<secret>[^&\s"<>\\]*)""",
        rf'; name="{names}"(?:[^\r]{{0,999}}+\r\n){{1,9}}?\r\n(?P<secret>.*?)(?=\r\n--\w|\Z)',
    ]


def _end_of_json(body: bytes, start: int) -> int:
    """Where the number, list or object that starts here ends."""
    depth = 0
    for token in re.compile(rf'"{_JSON_TEXT}"?|[\[\]{{}}]|[-+.\w]+'.encode()).finditer(body, start):
        depth += (token[0] in (b"[", b"{")) - (token[0] in (b"]", b"}"))
        if not depth:
            return token.end()
    return len(body)

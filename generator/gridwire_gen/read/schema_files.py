"""A schema file that the user names, outside any specs folder, and the files it refers to."""

from __future__ import annotations

import contextlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from pathlib import Path
from urllib.parse import unquote

from lxml import etree

from ..errors import InputError, Position, Problem
from ..inputs.config import ApiConfig
from ..inputs.text_files import read_text
from .sources import is_remote, normalized

_XML_ROOTS = ("schema", "definitions")
_STRUCTURE = {
    *("$ref", "$schema", "openapi", "swagger", "responses", "schema", "content", "in", "flows"),
    *("properties", "enum", "const", "allOf", "anyOf", "oneOf"),
}


@dataclass(frozen=True)
class Family:
    files: tuple[Path, ...]
    """The schema first, then all schemas that its relative references lead to."""
    top: Path
    """The folder that none of those references leaves."""
    passed_over: Mapping[Path, Problem]
    """The files that a reference leads to and that are no schemas, each with the reason."""


def settings_for(schema: Path, like: ApiConfig | None = None) -> ApiConfig:
    """Settings under which the schema can be read where it lies."""
    schema = normalized(schema)
    allow = tuple(file.resolve().parent for file in family_of(schema).files)
    if like:
        return replace(like, schema=schema, allow=(*like.allow, *allow))
    # The folder is the file itself, so that an api.toml or a lock beside it is not taken up.
    return ApiConfig(name=schema.stem, title=schema.stem, folder=schema, schema=schema, allow=allow)


def family_of(schema: Path, within: Sequence[Path] = ()) -> Family:
    """If there are folders `within`, a reference or a link that leaves them is refused."""
    files = [normalized(schema)]
    top = files[0].parent
    passed_over: dict[Path, Problem] = {}
    read_text(schema)
    references: dict[Path, list[str]] = {files[0]: []}
    with contextlib.suppress(InputError):  # The reader reports it.
        references[files[0]] = _references(files[0])
    for holder in files:
        for reference in references[holder]:
            path = Path(unquote(reference).replace("\\", "/").replace("\0", ""))
            file = normalized(holder.parent / path)
            if is_remote(reference) or path.is_absolute() or not file.is_file():
                continue
            if file not in references and file not in passed_over:
                _check_within(file, within, holder)
                try:
                    references[file] = _references(file)
                    files.append(file)
                except InputError as error:
                    passed_over[file] = error.problems[0]
            for step in accumulate(path.parts, Path.joinpath, initial=holder.parent):
                while file in references and not normalized(step).is_relative_to(top):
                    top = top.parent
    return Family(tuple(files), top, passed_over)


def _check_within(file: Path, folders: Sequence[Path], holder: Path) -> None:
    real = file.resolve()
    if folders and not any(real.is_relative_to(folder.resolve()) for folder in folders):
        cause = f"it refers to {Position(real)}, which is outside the schema's folder"
        remedy = f"if that is a part of the schema, pass --allow {Position(real.parent)}"
        raise InputError(Position(holder), cause, remedy)


def _references(file: Path) -> list[str]:
    """Raises `InputError` unless the file is a schema, or a part of one."""
    text = read_text(file)
    try:
        found = _in_xml(text.lstrip()) if text.lstrip().startswith("<") else _in_openapi(text, file)
    except etree.XMLSyntaxError as error:
        raise InputError(Position(file, error.lineno), f"not well-formed: {error.msg}") from None
    except RecursionError:
        raise InputError(Position(file), "it is nested too deeply") from None
    if found is None:
        raise InputError(Position(file), "it is no schema, so it was not copied")
    return found


def _in_openapi(text: str, file: Path) -> list[str] | None:
    # Imported on demand, as in `read`.
    from .openapi.document import load, objects_in
    from .openapi.references import references_in
    from .openapi.vocabulary import JSON_TYPES, KEYWORDS

    root = load(text, file)
    references = [ref.partition("#")[0] for ref in references_in(root)]
    is_schema = any(
        node.keys() & _STRUCTURE or node.get("type") in JSON_TYPES for node in objects_in(root)
    )
    # Such as `{format: date}`, or an OpenAPI example.
    is_plain = isinstance(root, dict) and root.keys() <= KEYWORDS | {"summary", "value"}
    return references if is_schema or is_plain else None


def _in_xml(text: str) -> list[str] | None:
    parser = etree.XMLParser(resolve_entities=False, no_network=True)
    root = etree.fromstring(text.encode(), parser)
    if etree.QName(root).localname not in _XML_ROOTS:
        return None
    nodes = root.iter(*(f"{{*}}{name}" for name in ("include", "import", "redefine", "override")))
    return [node.get("schemaLocation") or node.get("location", "") for node in nodes]

"""A schema file that the user names, outside any specs folder, and the files it refers to."""

from __future__ import annotations

import contextlib
import os
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from pathlib import Path
from urllib.parse import quote, unquote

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
    locations: Mapping[str, Path]
    """By a reference that leads nowhere, the one file of that name in the allowed folders."""
    namesakes: Mapping[Path, Sequence[Path]]
    """By a file that is missing, those of its name in the allowed and the neighbouring folders."""

    def added_to(self, settings: ApiConfig) -> ApiConfig:
        allow = (*settings.allow, *(file.resolve().parent for file in self.files))
        return replace(settings, allow=allow, locations={**settings.locations, **self.locations})


def settings_for(schema: Path, like: ApiConfig | None = None) -> ApiConfig:
    """Settings under which the schema can be read where it lies."""
    schema = normalized(schema)
    # The folder is the file itself, so that an api.toml or a lock beside it is not taken up.
    old = like or ApiConfig(name=schema.stem, title=schema.stem, folder=schema, schema=schema)

    def successor(file: Path) -> Path:
        """What lies beside the new schema, where this file lay beside the old one."""
        new = normalized(schema.parent / os.path.relpath(file, old.schema.parent))
        return new if new.is_file() else file

    locations = {r: file if is_remote(r) else successor(file) for r, file in old.locations.items()}
    new = replace(
        old, schema=schema, payloads=(*map(successor, old.payloads),), locations=locations
    )
    return family_of(schema, also=companions(new)).added_to(new)


def companions(settings: ApiConfig) -> list[Path]:
    """The files that are published with the schema, and that only api.toml leads to."""
    misplaced = [file for reference, file in settings.locations.items() if not is_remote(reference)]
    return [normalized(file) for file in (*settings.payloads, *misplaced)]


def family_of(schema: Path, within: Sequence[Path] = (), also: Sequence[Path] = ()) -> Family:
    """If there are folders `within`, a reference or a link that leaves them is refused.

    The files in `also` count as if the schema referred to them.
    """
    files = [normalized(schema)]
    top = files[0].parent
    passed_over: dict[Path, Problem] = {}
    read_text(schema)
    references: dict[Path, list[str]] = {files[0]: []}
    with contextlib.suppress(InputError):  # The reader reports it.
        references[files[0]] = _references(files[0])
    references[files[0]] += [quote(os.path.relpath(file, top)) for file in also]
    meanings, guessed, namesakes = defaultdict[str, set[Path]](set), set[str](), {}
    for holder in files:
        for reference in references[holder]:
            path = Path(unquote(reference).replace("\\", "/").replace("\0", ""))
            file = normalized(holder.parent / path)
            if not reference or is_remote(reference) or path.is_absolute():
                continue
            if not file.is_file():
                namesakes[file] = _files_called(file.name, holder, within)
                allowed = [each for each in namesakes[file] if _is_within(each, within)]
                if len(allowed) != 1:
                    continue
                file, path = allowed[0], Path(os.path.relpath(allowed[0], holder.parent))
                guessed.add(reference)
            meanings[reference].add(file)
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
    # A location holds for every file, so it cannot serve a reference that means several things.
    locations = {r: meanings[r].pop() for r in sorted(guessed) if len(meanings[r]) == 1}
    return Family(tuple(files), top, passed_over, locations, namesakes)


def _files_called(name: str, holder: Path, within: Sequence[Path]) -> list[Path]:
    files = {normalized(folder / name) for folder in (*within, *holder.parent.parent.glob("*"))}
    return sorted(filter(os.path.isfile, files))


def _is_within(file: Path, folders: Sequence[Path]) -> bool:
    return any(file.resolve().is_relative_to(folder.resolve()) for folder in folders)


def _check_within(file: Path, folders: Sequence[Path], holder: Path) -> None:
    real = file.resolve()
    if folders and not _is_within(file, folders):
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

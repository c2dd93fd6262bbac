"""A schema file that the user names, outside any specs folder, and the files it refers to."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import accumulate
from pathlib import Path
from urllib.parse import unquote

from lxml import etree

from ..errors import InputError
from ..inputs.config import ApiConfig
from ..inputs.text_files import read_text
from .sources import is_remote, normalized


@dataclass(frozen=True)
class Family:
    files: tuple[Path, ...]
    """The schema first, then all that its relative references lead to."""
    top: Path
    """The folder that none of those references leaves."""


def settings_for(schema: Path, like: ApiConfig | None = None) -> ApiConfig:
    """Settings under which the schema can be read where it lies."""
    schema = normalized(schema)
    allow = tuple(file.resolve().parent for file in family_of(schema).files)
    if like:
        return replace(like, schema=schema, allow=(*like.allow, *allow))
    # The folder is the file itself, so that an api.toml or a lock beside it is not taken up.
    return ApiConfig(name=schema.stem, title=schema.stem, folder=schema, schema=schema, allow=allow)


def family_of(schema: Path) -> Family:
    """What is missing or broken is passed over: the readers report it, with its line."""
    files = [normalized(schema)]
    top = files[0].parent
    read_text(schema)
    for holder in files:
        for reference in _references(holder):
            path = Path(unquote(reference).replace("\\", "/").replace("\0", ""))
            file = normalized(holder.parent / path)
            if is_remote(reference) or path.is_absolute() or not file.is_file():
                continue
            for step in accumulate(path.parts, Path.joinpath, initial=holder.parent):
                while not normalized(step).is_relative_to(top):
                    top = top.parent
            if file not in files:
                files.append(file)
    return Family(tuple(files), top)


def _references(file: Path) -> list[str]:
    try:
        text = read_text(file).lstrip()
        if text.startswith("<"):
            return _xml_references(text)
        # Imported on demand, as in `read`.
        from .openapi.document import load
        from .openapi.references import references_in

        return [ref.partition("#")[0] for ref in references_in(load(read_text(file), file))]
    except (InputError, etree.XMLSyntaxError, RecursionError):
        return []


def _xml_references(text: str) -> list[str]:
    parser = etree.XMLParser(resolve_entities=False, no_network=True)
    root = etree.fromstring(text.encode(), parser)
    nodes = root.iter(*(f"{{*}}{name}" for name in ("include", "import", "redefine", "override")))
    return [node.get("schemaLocation") or node.get("location", "") for node in nodes]

"""From the named IR to the text of every file in the package. Nothing is written here."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path

import jinja2

from ..errors import InputError, Position
from ..inputs.config import ApiConfig
from ..inputs.text_files import read_text
from ..ir.access import LOGINS
from ..project import HOME, Project
from ..read.sources import normalized
from . import literals
from .api_module import ApiModule
from .formatting import tidy
from .hand_written import check_needs
from .metadata import with_metadata
from .sandbox import declared
from .xml_rules import schema_files

TEMPLATES = HOME / "templates"
RUNTIME = HOME / "runtime"

_PACKAGE_FILES = {
    "pyproject.toml.jinja": "pyproject.toml",
    "README.md.jinja": "README.md",
    "__init__.py.jinja": "src/{package}/__init__.py",
    "__main__.py.jinja": "src/{package}/__main__.py",
    "extend.py.jinja": "src/{package}/extend.py",
    "_build.py.jinja": "src/{package}/_build.py",
    "sandbox.py.jinja": "src/{package}/sandbox/__init__.py",
}
_API_FILES = {
    "{syntax}_init.py.jinja": "src/{package}/{api}/__init__.py",
    "{syntax}_codecs.py.jinja": "src/{package}/{api}/_codecs.py",
    "models.py.jinja": "src/{package}/{api}/models.py",
    "errors.py.jinja": "src/{package}/{api}/_errors.py",
    "operations.py.jinja": "src/{package}/{api}/_operations.py",
    "client.py.jinja": "src/{package}/{api}/_client.py",
}


def render(project: Project) -> dict[str, str]:
    """Each file's text, by its path in the output folder."""
    templates, source = texts_in(TEMPLATES), f"src/{project.package}"
    renderer = _Renderer(templates, project)
    core = texts_in(RUNTIME / "core")
    files = {f"{source}/py.typed": ""}
    files |= _under(f"{source}/core", core)
    inputs = _under("templates", templates) | _under("runtime/core", core)
    modules = []
    for named in project.apis:
        name, runtime = named.config.name, {}
        if named.config.runtime:
            folder = runtime_folder(named.config)
            runtime = texts_in(folder)
            check_needs(named, runtime, folder)
        module = ApiModule(named, runtime)
        modules.append(module)
        files |= _under(f"{source}/{name}", runtime) | _under(f"{source}/{name}/spec", named.files)
        files |= _under(f"{source}/{name}", schema_files(named))
        inputs |= _under(f"runtime/{named.config.runtime}", runtime)
        inputs |= _under(f"specs/{name}", named.files)
        for template, path in _API_FILES.items():
            path = path.format(package=project.package, api=name)
            files[path] = renderer.text(f"api/{template.format(syntax=module.syntax)}", api=module)
        if not runtime.keys() & {"sandbox/__init__.py", "sandbox.py"}:
            text = renderer.text("api/sandbox.py.jinja", api=module, **declared(named))
            files[f"{source}/{name}/sandbox.py"] = text
        if named.config.pydantic:
            from .pydantic_models import pydantic_models  # Its library is slow to import.

            classes, views = pydantic_models(named)
            text = renderer.text("api/pydantic.py.jinja", source=classes, views=views)
            files[f"{source}/{name}/pydantic.py"] = text
    sandbox = texts_in(RUNTIME / "sandbox")
    files |= _under(f"{source}/sandbox", sandbox)
    inputs |= _under("runtime/sandbox", sandbox)
    hashes = {path: _sha256(text) for path, text in sorted(inputs.items())}
    files[f"{source}/inputs.json"] = json.dumps(hashes, indent=2) + "\n"
    specs = {
        n.config.name: _sha256(json.dumps({p: _sha256(t) for p, t in n.files.items()}))
        for n in project.apis
    }
    zones = [z for n in project.apis for z in (n.config.zone, *n.config.member_zones.values())]
    needs_zones = any(zone and zone != "none" and zone[0] not in "+-" for zone in zones)
    needs_zones |= any("zoneinfo" in files[p] for p in files if not p.startswith(f"{source}/core/"))
    for template, path in _PACKAGE_FILES.items():
        files[path.format(package=project.package)] = renderer.text(
            f"package/{template}", apis=modules, specs=specs, needs_zones=needs_zones
        )
    files |= with_metadata(files, project.settings, templates)
    return dict(sorted(files.items()))


def page(template: str, project: Project, **context: object) -> str:
    """A page that can only be made once the package's code is rendered."""
    return _Renderer(texts_in(TEMPLATES), project).text(template, **context)


class _Renderer:
    def __init__(self, templates: Mapping[str, str], project: Project) -> None:
        self._environment = jinja2.Environment(
            loader=jinja2.DictLoader(dict(templates)),
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            keep_trailing_newline=True,
        )
        self._environment.globals |= {"package": project.package, "version": project.version}
        self._environment.globals["logins"] = list(LOGINS)
        self._environment.filters |= {
            "string": literals.string,
            "docstring": literals.docstring,
            "markdown": literals.markdown,
            "code": literals.code_span,
            "block": literals.code_block,
            "cell": literals.cell,
        }

    def text(self, template: str, **context: object) -> str:
        try:
            text = self._environment.get_template(template).render(context)
            return tidy(text) if template.endswith(".py.jinja") else text
        except jinja2.TemplateError as error:
            file = TEMPLATES / (getattr(error, "name", None) or template)
            raise InputError(Position(file, getattr(error, "lineno", None)), str(error)) from None
        except SyntaxError as error:
            cause = f"what it renders is not Python: {error.msg}: {(error.text or '').strip()}"
            raise InputError(Position(TEMPLATES / template), cause) from None


def runtime_folder(api: ApiConfig) -> Path:
    """Where an API's hand-written code is: beside its specs folder, or else among the bundled."""
    name = api.runtime
    if name.isidentifier() and name not in ("core", "sandbox"):
        for runtime in (normalized(api.folder).parent.parent / "runtime", RUNTIME):
            if (runtime / name).is_dir():
                return runtime / name
    cause = f"there is no runtime/{name} beside the specs folder"
    raise InputError(api.position_of("runtime"), cause)


def texts_in(folder: Path) -> dict[str, str]:
    return {path: read_text(file) for path, file in files_in(folder).items()}


def files_in(folder: Path) -> dict[str, Path]:
    files = {
        file.relative_to(folder).as_posix(): file for file in folder.rglob("*") if file.is_file()
    }
    return {
        path: files[path]
        for path in sorted(files)
        if not any(part.startswith(".") or part == "__pycache__" for part in path.split("/"))
    }


def _under(folder: str, files: Mapping[str, str]) -> dict[str, str]:
    return {f"{folder}/{path}": text for path, text in files.items()}


def _sha256(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()

"""Tidies a rendered module: templates import all that they might need, and this drops the rest."""

from __future__ import annotations

import ast
import re

import black
from black.mode import TargetVersion

from .literals import LINE_LENGTH

_MODE = black.Mode(target_versions={TargetVersion.PY311}, line_length=LINE_LENGTH)
_LAID_OUT = "\n# fmt: off\n"
_BEFORE_A_MODEL = re.compile(r"\n{3,}(?=@dataclass|class \w+\(OpenEnum\))")
# A long line, a quote that black would choose anew, or what follows the last model.
_WORK_FOR_BLACK = re.compile(rf'^.{{{LINE_LENGTH + 1}}}|\\"|[^\0-~]|\n\n+\S', re.MULTILINE)


def tidy(source: str) -> str:
    """black is most of a run's time, so it gets only what a template has not laid out itself."""
    source, marker, laid_out = _without_unused_imports(source).partition(_LAID_OUT)
    head, *models = _BEFORE_A_MODEL.split(source)
    parts = [
        _black(head),
        *(_black(m) if _WORK_FOR_BLACK.search(m) else _spaced(m) for m in models),
    ]
    return "\n\n".join(parts) + marker + laid_out


def _black(source: str) -> str:
    return black.format_str(source, mode=_MODE)


def _spaced(model: str) -> str:
    return re.sub(r"\n{3,}", "\n\n", model.rstrip()) + "\n"


def _without_unused_imports(source: str) -> str:
    module = ast.parse(source)
    used = {node.id for node in nodes_in(module) if isinstance(node, ast.Name)}
    used |= {"annotations", *exported_names(module)}
    lines = source.split("\n")
    for node in reversed(module.body):
        if isinstance(node, ast.Import | ast.ImportFrom):
            node.names = [
                n for n in node.names if n.asname == n.name or (n.asname or n.name) in used
            ]
            lines[node.lineno - 1 : node.end_lineno] = [ast.unparse(node)] if node.names else []
    return "\n".join(lines).replace("\n\n\nfrom ", "\n\nfrom ")


def nodes_in(module: ast.Module) -> list[object]:
    """As `ast.walk`, in half the time. Names that the tree holds in lists come too."""
    nodes: list[object] = [module]
    for node in nodes:
        for field in getattr(node, "_fields", ()):
            value = getattr(node, field)
            if isinstance(value, list):
                nodes += value
            elif isinstance(value, ast.AST):
                nodes.append(value)
    return nodes


def exported_names(module: ast.Module) -> list[str]:
    for node in module.body:
        if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) == "__all__":
            return list(ast.literal_eval(node.value))
    return []

"""Settings for Sphinx: `make docs` builds this folder into build/docs."""

import inspect
import re
import tomllib
from collections.abc import Iterator
from pathlib import Path

from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util.logging import getLogger

import spherecast
import spherecast.sktime

_PYPROJECT = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))

project = "spherecast"
release = _PYPROJECT["project"]["version"]

extensions = ["myst_parser", "numpydoc", "sphinx.ext.autosummary", "sphinx-mathjax-offline"]
templates_path = ["_templates"]
default_role = "py:obj"
smartquotes = False  # In a docstring, "auto" is code.

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3

autodoc_typehints = "none"  # The docstrings give the types, in words.
numpydoc_show_class_members = False
toc_object_entries_show_parents = "hide"

html_theme = "pydata_sphinx_theme"
html_title = f"{project} {release}"
html_show_copyright = False
html_show_sourcelink = False
html_sidebars = {"index": []}


def _public_names(module: object) -> Iterator[str]:
    for name in module.__all__:
        value, path = getattr(module, name), f"{module.__name__}.{name}"
        yield path
        if inspect.ismodule(value):
            yield from _public_names(value)
        elif inspect.isclass(value):
            ours = [base for base in value.__mro__ if base.__module__.startswith(project)]
            for key, member in (item for base in ours for item in vars(base).items()):
                # Methods and properties. Plain fields are described with their class.
                if not key.startswith("_") and hasattr(member, "__get__"):
                    yield f"{path}.{key}"


def _require_every_public_name(app: Sphinx, environment: BuildEnvironment) -> None:
    described = environment.domains["py"].objects
    for name in sorted({*_public_names(spherecast), *_public_names(spherecast.sktime)}):
        if name not in described:
            getLogger(__name__).warning("The reference has no entry for %s", name)


def _link_outer_pages_as_files(app: Sphinx, name: str, source: list[str]) -> None:
    source[0] = re.sub(r"\]\((\.\./[\w/]+\.md)(#[\w-]*)?\)", r"](path:\1)", source[0])


def _hide_private_constructors(
    app: Sphinx, what: str, name: str, value: object, options: object, signature: str | None, _: str
) -> tuple[str, None] | None:
    """Results are returned, and never built by their users."""
    return ("", None) if what == "class" and re.search(r"[( ]_", signature or "") else None


def setup(app: Sphinx) -> None:
    app.connect("autodoc-process-signature", _hide_private_constructors, priority=0)
    app.connect("source-read", _link_outer_pages_as_files)
    app.connect("env-check-consistency", _require_every_public_name)

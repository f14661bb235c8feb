"""Filling the template of a self-contained HTML page."""

import json
from typing import Any

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined
from jinja2.utils import htmlsafe_json_dumps
from markupsafe import Markup

from ..terminal.layout import typeset


def fill(package: str | None, template: str, **values: Any) -> str:
    """The template lies in `package`. It may use base.html and the files beside that."""
    assert package and __package__
    environment = Environment(
        loader=ChoiceLoader([PackageLoader(each, ".") for each in (package, __package__)]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"figure_json": _figure_json, "symbols": typeset}
    page = environment.get_template(template).render(values)
    # A file name that is not valid UTF-8 reaches us with surrogates, which cannot be written.
    return page.encode("utf-8", "replace").decode()


def _figure_json(figure: Any) -> Markup:
    return htmlsafe_json_dumps(json.loads(figure.to_json()), separators=(",", ":"))

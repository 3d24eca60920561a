"""The templates of pages and drawings. They escape all that is put into them."""

from __future__ import annotations

from pathlib import Path
from typing import Any


def rendered(template: str, /, **values: Any) -> str:
    import jinja2  # a run without a page does not wait for it

    folder = jinja2.FileSystemLoader(Path(__file__).parent)
    templates = jinja2.Environment(
        loader=folder, autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True
    )
    return templates.get_template(template).render(values)

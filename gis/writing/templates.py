"""This module renders the templates of pages and drawings, and escapes all that they are given."""

from __future__ import annotations

from pathlib import Path
from typing import Any


def rendered(template: str, /, **values: Any) -> str:
    import jinja2  # A run without a page need not wait for this import.

    folder = jinja2.FileSystemLoader(Path(__file__).parent)
    templates = jinja2.Environment(
        loader=folder, autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True
    )
    return templates.get_template(template).render(values)

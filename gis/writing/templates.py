"""This module renders the templates of pages, drawings and styles, and escapes their values."""

from __future__ import annotations

import functools
from pathlib import Path
from typing import Any


def rendered(template: str, /, **values: Any) -> str:
    return _templates().get_template(template).render(values)


@functools.cache
def _templates() -> Any:
    import jinja2  # A run without a page or a style need not wait for this import.

    folder = jinja2.FileSystemLoader(Path(__file__).parent)
    return jinja2.Environment(
        loader=folder, autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True
    )

"""Wording of the solver's errors and warnings. Standard library only."""

from __future__ import annotations

from collections.abc import Iterable

MOST_LISTED = 5


def tr(text: str, **values: object) -> str:
    """A message for the user, with its {placeholders} filled in."""
    return text.format(**values)


def listing(items: Iterable[object]) -> str:
    """The first few items, and how many more there are."""
    names = [str(item) for item in items]
    shown = ", ".join(names[:MOST_LISTED])
    if len(names) <= MOST_LISTED:
        return shown
    return tr("{first} and {count} more", first=shown, count=len(names) - MOST_LISTED)

"""This module caches what is derived from an immutable object."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar
from weakref import WeakKeyDictionary

Source = TypeVar("Source")
Derived = TypeVar("Derived")


def once_for_each(derive: Callable[[Source], Derived]) -> Callable[[Source], Derived]:
    """Keep each result as long as its argument lives, so that a warm worker does not fill up."""
    known: WeakKeyDictionary[Source, Derived] = WeakKeyDictionary()
    return lambda key: known[key] if key in known else known.setdefault(key, derive(key))

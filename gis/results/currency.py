"""This module lets a message show its costs in the cable table's currency, if that names one."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

# A summary's costs have such keys.
MONEY_ENDINGS = ("cost", "investment", "lower_bound", "lower_bound_on_routes")


class Money(NamedTuple):
    """`Money` is formatted as its amount is, with the currency after it."""

    amount: float
    currency: str

    def __format__(self, format_spec: str) -> str:
        return f"{self.amount:{format_spec}} {self.currency}".rstrip()


def in_currency(summary: Mapping[str, Any]) -> dict[str, Any]:
    """Return a summary's figures as a message takes them."""
    currency = summary.get("currency", "")
    return {
        key: Money(value, currency) if key.endswith(MONEY_ENDINGS) else value
        for key, value in summary.items()
    }


def with_unit(label: str, currency: str | None) -> str:
    return f"{label} ({currency})" if currency else label

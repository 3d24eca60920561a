"""This module turns the options on cable failures into the model's `Failures`."""

from __future__ import annotations

from ...algorithms.base.control import Control
from ...algorithms.model.failures import Failures
from ...errors import InputError
from ...messages import tr
from .ratings import Ratings, losses_need_more

HOURS_A_DAY = 24


def failures_of(ratings: Ratings, control: Control) -> Failures | None:
    """Return None without a failure rate. Warn if failures or losses are left out of the cost."""
    options = ratings.options
    if options.failure_rate is None:
        return None
    if ratings.unit_mw is None:
        raise InputError(tr("A failure rate needs --turbine-mw or --power-field."))
    text = tr(
        "Failures: {rate:g} for each km and year, {days:g} days for each repair, and a capacity "
        "factor of {factor:g}.",
        rate=options.failure_rate,
        days=options.repair_days,
        factor=options.capacity_factor,
    )
    control.info(text)
    if options.energy_price is None:
        control.warn(tr("Without --energy-price, failures are no part of the cost."))
    elif not ratings.has_losses:
        control.warn(tr("Failures are priced, but losses are not.") + " " + losses_need_more())
    hours = options.failure_rate / 1000 * options.repair_days * HOURS_A_DAY
    return Failures(
        hours * ratings.unit_mw, options.capacity_factor, options.loss_factor, ratings.energy_value
    )

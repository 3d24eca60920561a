"""This module lists each electrical limit with its worst value, whether it is set or not."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...algorithms.electrical.catalogue import catalogue_of
from ...algorithms.electrical.study import Study, study_of
from ...algorithms.validation.faults import link_name
from ...algorithms.validation.limits import TOLERANCE
from ...messages import listing, tr
from ..farm.limits import column_text, lacking_for_a_load_flow
from ..reading.tables.units import TURBINES
from .site_record import SiteRecord


class LimitRow(NamedTuple):
    """A `LimitRow` has its texts in the user's language. `is_kept` is None without a limit."""

    key: str
    name: str
    limit: str
    worst: str
    where: str
    is_kept: bool | None = None


def limit_rows(site: SiteRecord) -> list[LimitRow]:
    study = study_of(site.farm.problem, site.network)
    return [
        _utilisation(site, study),
        *_voltage_and_loss(site, study),
        _short_circuit(site, study),
        _types(site),
    ]


def _percent(key: str, name: str, limit: float | None, worst: float, where: str) -> LimitRow:
    text = tr("{value:.2f} %", value=worst)
    if limit is None:
        return LimitRow(key, name, tr("not set"), text, where)
    return LimitRow(
        key, name, tr("{value:g} %", value=limit), text, where, worst <= limit * TOLERANCE
    )


def _unknown(key: str, name: str, lacking: list[str]) -> LimitRow:
    needs = tr("It needs {names}.", names="; ".join(lacking)) if lacking else ""
    return LimitRow(key, name, "", tr("not known"), needs)


def _utilisation(site: SiteRecord, study: Study | None) -> LimitRow:
    """Return the higher of the current at the nominal voltage, and that of the load flow."""
    ratings, network, used = site.farm.ratings, site.network, site.cables["util_pct"].to_numpy()
    name = tr("Utilisation, without the charging current")
    has_charging = ratings.cables.sheet.capacitance is not None
    if study and study.flow and has_charging and ratings.cables.rating_unit != TURBINES:
        factor = catalogue_of(site.farm.problem).derating_factor(network.circuits)
        used = np.maximum(
            used, 100 * study.flow.amperes / ratings.ampacities[network.cable] / factor
        )
        name = tr("Utilisation, with the charging current")
    if not len(used):
        return _unknown("utilisation", name, [])
    where = _cable(site, int(used.argmax()))
    return _percent("utilisation", name, ratings.options.max_utilisation, used.max(), where)


def _voltage_and_loss(site: SiteRecord, study: Study | None) -> Iterator[LimitRow]:
    problem = site.farm.problem
    cables = site.farm.ratings.cables
    options = site.farm.ratings.options
    rise, loss = tr("Voltage rise"), tr("Loss at full power")
    if study is None or (flow := study.flow) is None:
        lacking = lacking_for_a_load_flow(cables, options)
        yield from (_unknown("voltage", rise, lacking), _unknown("loss", loss, lacking))
        return
    if cables.sheet.reactance is None:
        rise = tr("Voltage rise, without the reactance")
    elif cables.sheet.capacitance is None:
        rise = tr("Voltage rise, without the charging current")
    where = problem.names[flow.highest_turbine]
    yield _percent("voltage", rise, options.max_voltage_rise, flow.rise_pct.max(), where)
    if after := problem.rules.has_rings and study.rise_after_a_failure():
        where = tr(
            "{name}, if {failed} fails",
            name=problem.names[after[1]],
            failed=link_name(problem, site.network.ends[after[2]]),
        )
        name = tr("Voltage rise after one failure, at full power")
        yield _percent("failure", name, None, after[0], where)
    most = int((np.abs(flow.current) ** 2 * study.radial.ohms.real).argmax())
    share = 100 * flow.loss_mw / study.point.power.real.sum()
    yield _percent(
        "loss", loss, options.max_loss, share, tr("most in {cable}", cable=_cable(site, most))
    )


def _short_circuit(site: SiteRecord, study: Study | None) -> LimitRow:
    cables = site.farm.ratings.cables
    options = site.farm.ratings.options
    name = tr("Short circuit at the busbar")
    if study is None or cables.sheet.short_circuit_ka is None:
        lacking = lacking_for_a_load_flow(cables, options)
        lacking += [column_text("short_circuit_ka_1s")] * (cables.sheet.short_circuit_ka is None)
        return _unknown("short-circuit", name, lacking)
    withstood = study.withstood_at_busbar_ka
    seconds = options.clearing_time
    given = options.short_circuit_ka
    worst = tr(
        "withstood up to {current:.1f} kA for {seconds:g} s",
        current=withstood.min(),
        seconds=seconds,
    )
    row = LimitRow(
        "short-circuit", name, tr("not set"), worst, _cable(site, int(withstood.argmin()))
    )
    if given is None:
        return row
    rating = cables.sheet.short_circuit_ka[site.network.cable] / seconds**0.5
    limit = tr("{current:g} kA for {seconds:g} s", current=given, seconds=seconds)
    return row._replace(limit=limit, is_kept=bool((study.fault_ka <= rating * TOLERANCE).all()))


def _types(site: SiteRecord) -> LimitRow:
    ratings, used = site.farm.ratings, np.unique(site.network.cable)
    names, most = listing(ratings.cables.names[cable] for cable in used), ratings.options.max_types
    row = LimitRow("types", tr("Cable types"), tr("not set"), str(len(used)), names)
    return row if most is None else row._replace(limit=str(most), is_kept=len(used) <= most)


def _cable(site: SiteRecord, link: int) -> str:
    name = link_name(site.farm.problem, site.network.ends[link])
    return f"{name} ({site.cables['cable_type'].iloc[link]})"

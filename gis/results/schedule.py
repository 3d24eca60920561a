"""This module makes the cable schedule, which says what an installer orders and lays."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd
import pyproj

from ...algorithms.base.arrays import Floats, Ints
from ...algorithms.ground.measure import measure
from ...algorithms.model.allowance import NO_ALLOWANCE
from ...algorithms.model.ground import Ground
from ...algorithms.model.network import Network
from ...errors import InputError
from ...messages import tr
from .fields import RESULT_FIELDS, SCHEDULE_EXTRAS, fields_of
from .site_record import SiteRecord


def require_free_site_fields(fields: Iterable[str], *more: str) -> None:
    """Refuse a site field with a name that the schedule needs, or one of `more` kinds of result.

    A design alone allows such a name.
    """
    needed = {*RESULT_FIELDS["schedule"].split(), *fields_of("route_points")}
    needed |= {field for kind in more for field in fields_of(kind)}
    for field in (field for field in fields if field.casefold() in needed):
        text = tr("The output needs the name {field!r}. Rename the site field.", field=field)
        raise InputError(text)


def laying_order(network: Network, feeder: Ints) -> Ints:
    """Return the links by feeder, each feeder from its substation outwards.

    The branch with the higher load comes first, and a feeder's open links come last.
    """
    into: dict[int, list[int]] = defaultdict(list)  # A node's lowest load comes first.
    closed, ends = np.flatnonzero(~network.is_open), network.ends.tolist()
    for link in closed[np.lexsort((-closed, network.load[closed]))].tolist():
        into[ends[link][1]].append(link)
    waiting = [link for node in into if node >= network.turbine_count for link in into[node]]
    outwards = []
    while waiting:
        outwards.append(waiting.pop())
        waiting += into.get(ends[outwards[-1]][0], [])
    order = np.array([*outwards, *np.flatnonzero(network.is_open)], np.int64)
    last = np.where(feeder, feeder, len(feeder) + 1)  # Links without a feeder come last.
    return order[np.argsort(last[order], kind="stable")]


def tags_of(site: SiteRecord) -> pd.Series:
    """Return each link's tag, in the order of laying. F03-02 is the second cable of feeder 3."""
    feeder = site.cables["feeder"]
    feeder = feeder.iloc[laying_order(site.network, feeder.to_numpy())]
    place = feeder.groupby(feeder).cumcount() + 1
    first, second = (max(2, len(str(max(each, default=0)))) for each in (feeder, place))
    prefix = f"{site.name}-" if site.name else ""
    tags = [f"{prefix}F{f:0{first}}-{p:0{second}}" for f, p in zip(feeder, place)]
    return pd.Series(tags, feeder.index, object)


def export_tags_of(site: SiteRecord) -> list[str]:
    """Return each export cable's tag, such as E01."""
    prefix = f"{site.name}-" if site.name else ""
    count = len(site.exports.routes) if site.exports else 0
    return [f"{prefix}E{number:02}" for number in range(1, count + 1)]


def route_lengths(routes: np.ndarray, ground: Ground | None) -> Floats:
    return measure(routes, NO_ALLOWANCE, ground and replace(ground, risers=False))


def crs_name(crs: pyproj.CRS) -> str:
    return ":".join(crs.to_authority() or [crs.name])


def schedule_of(site: SiteRecord) -> pd.DataFrame:
    tags, routes = tags_of(site), route_lengths(site.network.routes, site.farm.problem.ground)
    cables = pd.DataFrame(site.cables).assign(
        tag=tags, route_length_m=routes, ordered_length_m=site.network.length
    )
    columns = [*RESULT_FIELDS["schedule"].split(), *filter(cables.__contains__, SCHEDULE_EXTRAS)]
    return cables.loc[tags.index, columns].reset_index(drop=True)

"""This module gives the gradient of the total cost in the user's coordinates and order."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...algorithms.base.arrays import Floats
from .site_record import SiteRecord


class Gradient(NamedTuple):
    """A `Gradient` has a row for each turbine and each substation, in the order of their layers.

    A row says how much the total cost grows with x and with y, for one unit of the results' CRS.
    The substations of a site that has no turbine get no row.
    """

    turbines: Floats
    substations: Floats


def gradient_of(sites: list[SiteRecord]) -> Gradient:
    farms = [site.farm.as_given for site in sites]
    gradient = np.concatenate(list(map(_by_node, sites)))
    is_turbine = np.concatenate([np.arange(len(f.rows)) < f.problem.turbine_count for f in farms])
    if len(sites) > 1:
        order = np.argsort(np.concatenate([farm.rows for farm in farms]), kind="stable")
        gradient, is_turbine = gradient[order], is_turbine[order]
    return Gradient(gradient[is_turbine], gradient[~is_turbine])


def _by_node(site: SiteRecord) -> Floats:
    """Return a row for each given node. That of a substation which is not built is 0."""
    from ...algorithms.gradient import cost_gradient  # A mere check does not wait for numba.

    farm, given, count = site.farm, site.farm.as_given, site.network.turbine_count
    points, projection = farm.problem.points, farm.projection

    def shown(step: Floats) -> Floats:
        return projection.to_output(projection.from_metres(points + step))

    # By node, this has the change of the coordinates for a metre to the east and to the north.
    by_metre = np.stack([(shown(step) - shown(-step)) / 2 for step in np.eye(2)], axis=1)
    in_metres = cost_gradient(farm.problem, site.network)
    is_built = np.r_[
        np.ones(count, bool), np.isin(given.problem.names[count:], farm.problem.names[count:])
    ]
    gradient = np.zeros((len(is_built), 2))
    gradient[is_built] = np.linalg.solve(by_metre, in_metres[:, :, None])[:, :, 0]
    return gradient

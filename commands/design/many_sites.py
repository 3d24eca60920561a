"""Each site is designed on its own. Without a site field there is one."""

from __future__ import annotations

from ...algorithms.base.control import Control
from ...algorithms.validation import refuse_faulty_kept_links
from ...errors import Cancelled
from ...messages import tr
from ...options import DesignOptions
from ..site_totals import joined_cables, joined_summary
from ..sites import Site, about
from .one_farm import design_farm
from .result import Design


def design_sites(sites: list[Site], options: DesignOptions, control: Control) -> Design:
    for site in sites[1:]:  # Refuse before any site is solved. `design_farm` checks the first.
        with about(site.name, control):
            refuse_faulty_kept_links(site.farm.without_blocked_substations().problem)
    designs: dict[str, Design] = {}
    for number, site in enumerate(sites):
        share = control.stage(number / len(sites), (number + 1) / len(sites))
        with about(site.name, control), share:
            try:
                control.raise_if_cancelled()
                designs[site.name] = design_farm(site.farm, options, control, site.drawn)
            except Cancelled:
                if not (designs and options.survives_cancel):
                    raise
                designs[site.name] = _design_after_cancel(site, options, control)
    records = [design.sites[0]._replace(name=name) for name, design in designs.items()]
    summary = joined_summary({name: design.summary for name, design in designs.items()}, control)
    return Design(joined_cables(sites, records, options.site_field)[0], summary, records, options)


def _design_after_cancel(site: Site, options: DesignOptions, control: Control) -> Design:
    """Design a site quickly after Cancel, so that the proofs of the earlier sites are not lost."""
    control.warn(tr("After Cancel, it gets a quick layout and no bound."))
    with control.despite_cancel():
        return design_farm(site.farm, options.for_quick_layout(), control, site.drawn)

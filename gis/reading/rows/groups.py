"""This module picks among a drawing's layers and blocks, or among the folders of a KML file."""

from __future__ import annotations

import itertools
from collections.abc import Iterable

import numpy as np
import shapely

from ....algorithms.base.arrays import Flags
from ....algorithms.base.control import Control
from ....messages import listing, tr
from ..tables.kinds import Certainty, Kind, kinds_of
from ..tables.table import GROUP, Form, Table
from ..tables.words import vocabulary, words_of
from .drawings import without_text, without_trenches_and_export
from .left_out import log_left_out

SAME_SYMBOL = 5  # One symbol's parts on several layers lie within this many drawing units.
_PARTS = vocabulary(
    "phase string row reihe strang bauabschnitt cluster north south east west nord süd ost"
)
_VARIANTS = vocabulary(
    "existing bestand old alt new neu rev revision version option variant variante alternative "
    "scenario szenario proposed planned geplant neighbour neighbor neighbouring nachbar removed "
    "rückbau superseded draft entwurf copy kopie layout"
)


def nodes_among_groups(table: Table, named: Flags, wanted: Kind, control: Control) -> Table:
    """Pick the turbines or substations. `named` flags the rows whose names call them so."""
    if named.any() and not table.is_filtered_by(GROUP):
        if not table.picked:
            _require_no_rival(table, named, wanted)
        log_left_out(table, ~named, control)
        table = table.rows(named)
    if table.form is Form.DRAWING and (named.any() or table.picked):
        _require_symbols_alike(table)
    table = _of_best_dimension(table, [(0,), (1, 2)], control)
    if table.picked:
        names = table.texts(GROUP).unique()
        if table.form is Form.FOLDERS and len(names) > 1 and not table.is_filtered_by(GROUP):
            _warn_read_together(table, names, control)
        return table
    if not named.any():
        for header in filter(table.has_column, (GROUP, "BlockName")):
            _require_one_group(table, header, control)
    elif wanted is Kind.TURBINE:
        _require_one_layout(table, control)
    return table


def _require_no_rival(table: Table, named: Flags, wanted: Kind) -> None:
    """Raise if another group may be the one meant, as "Proposed" beside "Existing turbines"."""
    groups = table.texts(GROUP)
    by_group = kinds_of(groups) == wanted
    if not by_group.any() or wanted in kinds_of(groups, Certainty.MAY_MEAN_MORE):
        return
    form = shapely.get_dimensions(table.shapes).astype(str).astype(object)
    if table.has_column("BlockName"):
        form += table.texts("BlockName").to_numpy()
    rivals = ~by_group & np.isin(form, form[by_group])
    if rivals.any() and (_VARIANTS & _words(groups[by_group]) or not named[rivals].all()):
        raise _ambiguous(table, GROUP, groups[by_group | rivals].unique())


def _require_symbols_alike(table: Table) -> None:
    """Raise if a layer of points also has outlines apart from them, which would be lost."""
    is_point, groups = shapely.get_dimensions(table.shapes) == 0, table.texts(GROUP)
    is_closed = shapely.is_closed(table.shapes) | (shapely.get_dimensions(table.shapes) == 2)
    outlines = np.flatnonzero(is_closed & ~is_point & groups.isin(groups[is_point]))
    near, _ = shapely.STRtree(table.shapes[is_point]).query(
        shapely.convex_hull(table.shapes[outlines]), "dwithin", distance=10 * SAME_SYMBOL
    )
    if len(alone := np.delete(outlines, near)):
        text = tr(
            "the layer {layer!r} has points or blocks, and outlines apart from those, as at "
            "{x:.0f}, {y:.0f}. Draw all alike, or move the outlines to another layer.",
            layer=groups.iloc[alone[0]],
            **dict(zip("xy", shapely.get_coordinates(table.shapes[alone[0]])[0])),
        )
        raise table.error(text)


def _require_one_layout(table: Table, control: Control) -> None:
    """Raise if several groups of turbines may be variants of the farm, and not parts of it."""
    groups = table.texts(GROUP)
    names = groups.unique()
    if len(names) < 2 or (table.form is Form.DRAWING and _are_one_symbol(table)):
        return
    differing = _words(names) - set.intersection(*(set(words_of(name)) for name in names))
    are_parts = table.form is Form.FOLDERS or all(_PARTS & set(words_of(n)) for n in names)
    if _VARIANTS & (_words(names) if _are_numbers(differing) else differing) or not are_parts:
        raise _ambiguous(table, GROUP, names)
    _warn_read_together(table, names, control)


def _words(names: Iterable[str]) -> set[str]:
    return {word for name in names for word in words_of(name)}


def _are_numbers(words: set[str]) -> bool:
    return all(word.isdigit() or len(word) == 1 for word in words)


def _are_one_symbol(table: Table) -> bool:
    """Return whether the layers draw the same symbols, such as towers and their rotors."""
    groups = table.texts(GROUP)
    centres = shapely.centroid(table.shapes[groups == groups.value_counts().idxmin()])
    near, _ = shapely.STRtree(centres).query(
        np.r_[table.shapes, shapely.centroid(table.shapes)], "dwithin", distance=SAME_SYMBOL
    )
    return len(np.unique(near % len(table))) == len(table)


def rows_of_shapes(table: Table, wanted: Kind, control: Control) -> Table:
    if not table.is_grouped:
        return table
    if table.form is Form.DRAWING:
        table = without_text(table)
        table = without_trenches_and_export(table) if wanted is Kind.CABLE else table
    groups = table.texts(GROUP)
    named, plain = kinds_of(groups) == wanted, kinds_of(groups, Certainty.PLAIN)
    keep = (plain == wanted) | (plain == Kind.UNKNOWN)
    if wanted is Kind.BORDER and named.any():
        keep = named
    if (
        keep.any()
        and (named.any() or wanted is not Kind.OBSTACLE)
        and not table.is_filtered_by(GROUP)
    ):
        log_left_out(table, ~keep, control, wanted is Kind.OBSTACLE)
        table = table.rows(keep)
    if wanted is Kind.CABLE:
        return _of_best_dimension(table, [(1,)], control)
    return _border(table, bool(named.any()), control) if wanted is Kind.BORDER else table


def _border(table: Table, named: bool, control: Control) -> Table:
    table = _of_best_dimension(table, [(1, 2)], control)
    if table.form is Form.DRAWING and not (named or table.picked):
        _require_one_group(table, GROUP, control)
    table = _of_best_dimension(table, [(2,), (1,)], control)
    if not table.picked:
        _require_no_overlap(table)
        if not named:
            _require_one_group(table, GROUP, control)
    return table


def _require_no_overlap(table: Table) -> None:
    """Raise if two groups overlap: the site and a study area round it would unite to the latter."""
    groups, areas = table.texts(GROUP), {}
    for name, places in groups.groupby(groups).indices.items():
        shapes = shapely.get_parts(shapely.make_valid(shapely.force_2d(table.shapes[places])))
        edges = np.where(shapely.get_dimensions(shapes) == 2, shapely.boundary(shapes), shapes)
        areas[name] = shapely.build_area(shapely.union_all(edges))
    for (one, first), (other, second) in itertools.combinations(areas.items(), 2):
        if first.intersection(second).area > 0.01 * min(first.area, second.area):
            raise _ambiguous(table, GROUP, [one, other])


def _of_best_dimension(table: Table, choices: list[tuple[int, ...]], control: Control) -> Table:
    dimension = shapely.get_dimensions(table.shapes)
    for keep in (np.isin(dimension, choice) for choice in choices):
        if keep.any():
            log_left_out(table, ~keep, control)
            return table.rows(keep)
    return table


def _require_one_group(table: Table, header: str, control: Control) -> None:
    """Raise if several groups may hold different things, and otherwise warn that all are read.

    KML folders usually sort one kind of thing, but a drawing's layers and blocks hold all sorts.
    """
    names = table.texts(header).unique()
    if len(names) < 2:
        return
    if table.form is Form.DRAWING or _VARIANTS & _words(names):
        raise _ambiguous(table, header, names)
    _warn_read_together(table, names, control)


def _warn_read_together(table: Table, names: Iterable[str], control: Control) -> None:
    text = tr(
        "these are read together: {names}. FILE|layername=NAME picks one.", names=listing(names)
    )
    control.warn(table.about(text))


def _ambiguous(table: Table, header: str, names: Iterable[str]) -> Exception:
    text = tr(
        "its names do not tell which of these are meant: {names}. Pick them with a filter, as in "
        "{example}.",
        names=listing(map(repr, names)),
        example=f"FILE|subset={header} IN ('A', 'B')",
    )
    return table.error(text)

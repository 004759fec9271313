"""The networks that a view lays on its map, and the values that colour them."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from dagmapview.analysis.guesses import likely_colors
from dagmapview.analysis.scales import Scale, suitable_scale
from dagmapview.analysis.wiring import Wiring, wiring_of
from dagmapview.model.arrays import Floats
from dagmapview.model.dag import Dag
from dagmapview.model.errors import InputError, Notice
from dagmapview.model.hierarchy import Hierarchy
from dagmapview.model.matching import matcher_for
from dagmapview.model.measurements import Column
from dagmapview.model.overlays import GeneNetwork
from dagmapview.model.view import NO_COLUMN, View
from dagmapview.pipeline.column_names import ColumnNames
from dagmapview.pipeline.data import Data, table_at
from dagmapview.pipeline.sources import input_path
from dagmapview.pipeline.steps import Steps
from dagmapview.readers.measurements import measurements_on
from dagmapview.readers.overlays import read_overlay
from dagmapview.readers.table import Table


@dataclass(frozen=True, eq=False)
class Tint:
    """A column's values for the genes and the compounds; None for a kind that it has no row for."""

    name: str
    genes: Floats | None  # for each term
    compounds: dict[str, float] | None
    scale: Scale
    has_gaps: bool


@dataclass(frozen=True, eq=False)
class Overlay:
    networks: tuple[GeneNetwork, ...]
    wiring: Wiring
    columns: tuple[Column, ...]  # that could colour it
    tint: Tint | None
    notices: tuple[Notice, ...]


def _networks_of(hierarchy: Hierarchy, view: View, steps: Steps) -> tuple[GeneNetwork, ...]:
    networks = (
        steps(_read, name, hierarchy, view.readings.count(name)) for name in dict.fromkeys(view.overlay)
    )
    return tuple(steps(_at_home, network) if view.own_category else network for network in networks)


def _at_home(network: GeneNetwork) -> GeneNetwork:
    return replace(network, stays_at_home=True)


def overlay_of(dag: Dag, mean: Dag | None, data: Data, view: View, steps: Steps) -> Overlay | None:
    """`mean` has the genes of all samples, which share one colour scale."""
    if not view.overlay:
        return None
    hierarchy = dag.hierarchy
    networks = _networks_of(hierarchy, view, steps)
    wiring, columns, notices = steps(wiring_of, dag, networks), data.columns, _unseen(view)
    compounds = tuple(
        dict.fromkeys(c for network in networks for each in network.compounds.values() for c in each)
    )
    name = view.overlay_color
    if view.overlay_data:
        table = steps(table_at, view.overlay_data, None, None, "auto", view.readings.count(view.overlay_data))
        columns, doubts = steps(_measured, hierarchy, compounds, table, view.overlay_id_column)
        notices += doubts
        name = name or steps(likely_colors, columns)[0].name
    if name is None or name == NO_COLUMN:
        return Overlay(networks, wiring, columns, None, wiring.notices + notices)
    if not columns:
        raise InputError("--overlay-color names a column, so it needs --data or --overlay-data")
    names = ColumnNames(columns, None)
    column = names.required("--overlay-color", name)
    notices += tuple(names.notices)
    widest = steps(wiring_of, mean, networks) if mean else wiring
    tint = steps(_tint, column, widest, len(hierarchy), compounds, view.overlay_range)
    if tint is None:
        notices += (Notice(f"{column.rows.source}: {column.name} has no value for anything in the networks"),)
    return Overlay(networks, wiring, columns, tint, wiring.notices + notices + column.notices)


def is_about_leaves(path: str, dag: Dag) -> bool:
    """Whether a SIF file is a network of this map's genes, rather than a hierarchy of its own."""
    if dag.hierarchy.path and Path(path).resolve() == dag.hierarchy.path.resolve():
        return False
    terms = matcher_for(dag.hierarchy).terms(_read(path, dag.hierarchy, 0).genes)
    known = terms[terms >= 0]
    return len(known) >= max(0.3 * len(terms), 2) and dag.is_leaf[known].mean() > 0.9


def _unseen(view: View) -> tuple[Notice, ...]:
    return (Notice("Networks are not drawn on bars; choose --bars no or another layout"),) * view.shows_bars


def _read(name: str, hierarchy: Hierarchy, _reading: int) -> GeneNetwork:
    return read_overlay(input_path(name), matcher_for(hierarchy).terms)


def _measured(
    hierarchy: Hierarchy, compounds: tuple[str, ...], table: Table, id_column: str | None
) -> tuple[tuple[Column, ...], tuple[Notice, ...]]:
    """The compounds count as terms, after the hierarchy's."""
    found = measurements_on(
        hierarchy.with_leaves(compounds, compounds), table, id_column, "overlay_id_column"
    )
    return found.columns, found.notices


def _tint(
    column: Column, wiring: Wiring, terms: int, compounds: tuple[str, ...], limits: tuple[float, float] | None
) -> Tint | None:
    values = column.by_term()
    by_compound = dict.fromkeys(compounds, np.nan) | dict(
        zip(compounds, values[terms:].tolist(), strict=False)
    )
    circuits = wiring.circuits.values()
    of_genes = values[sorted({gene for circuit in circuits for gene in circuit.genes})]
    of_compounds = np.array(
        [by_compound[c] for c in {m.compound for each in circuits for m in each.metabolites}]
    )
    has_genes, has_compounds = (not np.isnan(some).all() for some in (of_genes, of_compounds))
    if not (has_genes or has_compounds):
        return None
    shown = np.concatenate([of_genes] * has_genes + [of_compounds] * has_compounds)
    scale = suitable_scale(shown, "auto", limits, column.is_p_value)
    genes = values[:terms] if has_genes else None
    return Tint(
        column.name, genes, by_compound if has_compounds else None, scale, bool(np.isnan(shown).any())
    )

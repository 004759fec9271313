"""`Analysis`: the similarity network that a view asks for, with its measures."""

from dataclasses import dataclass, replace

import numpy as np

from dagmapview.analysis.network import of_map
from dagmapview.analysis.network.adjacency import adjacent, excess
from dagmapview.analysis.network.groups import Comparison
from dagmapview.analysis.network.measures import Measures
from dagmapview.analysis.network.similarity import correlation
from dagmapview.base.errors import ChoiceNeeded, InputError, Notice, notice_if_any
from dagmapview.layout.nodelink.head import are_electrodes
from dagmapview.model.network import Network, check_size, tidy
from dagmapview.model.view.network import METHODS, NetworkSettings
from dagmapview.pipeline.inputs.sources import input_path
from dagmapview.pipeline.maps.map import Map
from dagmapview.pipeline.network.signals import Recording, comparison_of, network_of, recording_of
from dagmapview.pipeline.steps import Steps
from dagmapview.readers.networks.matrix import matrix_as_written, read_labelled
from dagmapview.readers.networks.matrix_conversions import in_range, squared
from dagmapview.readers.networks.signals import looks_like_signals
from dagmapview.readers.text.table import Table

_MOST_SNIFFED = 30_000_000  # bytes


@dataclass(frozen=True, eq=False)
class Analysis:
    view: NetworkSettings
    given: Network  # before the adjacency function
    measures: Measures
    recording: Recording | None
    comparison: Comparison | None
    notices: tuple[Notice, ...]

    @property
    def network(self) -> Network:
        return self.measures.network


def analysis_of(own: NetworkSettings, seed: int, map_: Map | None, steps: Steps) -> Analysis:
    """Only a network of terms or genes needs the map."""
    recording = None
    if own.matrix is not None:
        given, recording = _of_file(own.matrix, own, seed, steps)
        if own.minus is not None:
            other = _of_file(own.minus, own, seed, steps)[0]
            given = steps(excess, given, other, f"{given.subject} minus {input_path(own.minus).name}")
    elif map_ is not None and own.is_of_map:
        given = _of_map(map_, own, steps)
    else:
        raise InputError("a network needs a matrix, or --source enriched, selected or coexpression")
    given = steps(_without, given, own.remove)

    def measured(network: Network) -> Measures:
        sharpened = steps(_sharpened, network, own.adjacency, own.threshold, own.sharpness)
        return steps(Measures, sharpened, own.length, own.attenuation, own.prestige)

    if own.min_importance:
        given = steps(_important, given, measured(given), own.min_importance)
    comparison = None
    if own.compare != "none":
        if recording is None:
            raise InputError("--compare needs --signals with two groups of trials")
        comparison = comparison_of(recording, given, own, steps)
    return Analysis(own, given, measured(given), recording, comparison, tuple(dict.fromkeys(given.notices)))


def is_network_file(name: str) -> bool:
    """Rather than measurements: its rows and columns have the same labels, or it names electrodes."""
    path = input_path(name)
    if not path.is_file() or path.stat().st_size > _MOST_SNIFFED:
        return False
    table = read_labelled(path)
    return sorted(table.headings[1:]) == sorted(table.body.columns[0]) or any(
        are_electrodes(list(dict.fromkeys(labels[:1000])))
        for labels in (table.headings, *table.body.columns[:12])
    )


def _of_file(name: str, own: NetworkSettings, seed: int, steps: Steps) -> tuple[Network, Recording | None]:
    table = steps.reading(name, read_labelled, input_path(name))
    if own.signals == "none":
        return steps(_of_matrix, table, own.convert), None
    recording = recording_of(table, own, seed, steps)
    return network_of(recording, own, steps), recording


def _of_matrix(table: Table, convert: tuple[str, ...]) -> Network:
    if "correlate" in convert:
        cells = matrix_as_written(table)
        check_size(len(cells.rows), table.source, "keep only the rows that vary most")
        if len(set(cells.rows)) < len(cells.rows) or len(cells.columns) < 3:
            raise InputError(
                f"{table.source}: to correlate, each row needs its own label and three or more values"
            )
        matrix = tidy(np.abs(correlation(cells.values)))
        return Network(table.source, "Absolute correlation", cells.rows, matrix, notices=cells.notices)
    if not convert and looks_like_signals(table):
        raise ChoiceNeeded(
            f"{table.source}: this is no square matrix, and looks like signals", "signals", METHODS
        )
    cells = squared(table, convert)
    matrix = tidy(in_range(cells, convert, table.source))
    matrix = np.maximum(matrix, matrix.T) if "undirected" in convert else matrix
    notices, gap = cells.notices, np.abs(matrix - matrix.T).max()
    if gap and (gap < 0.011 * matrix.max() or not (np.triu(matrix).any() and np.tril(matrix).any())):
        cause = "is all but symmetric" if gap < 0.011 * matrix.max() else "has only zeros in one half"
        notices += (
            Notice(f"{table.source}: it {cause}, and is taken as directed; see --convert undirected"),
        )
    return Network(table.source, "Edges", cells.rows, matrix, notices=notices)


def _of_map(map_: Map, view: NetworkSettings, steps: Steps) -> Network:
    membership, shading = map_.subject.membership, map_.shading
    terms = tuple(dict.fromkeys(map(map_.hierarchy.live_term, view.vertices))) or map_.places.terms
    terms = tuple(term for term in terms if term < membership.size and membership.dag.in_use[term])
    if view.source == "enriched" and (study := map_.study):
        network = steps(
            of_map.of_findings,
            membership,
            study.findings,
            study.settings.fdr,
            study.meanings,
            view.similarity,
            view.top,
        )
    elif view.source == "enriched":
        network = steps(of_map.of_enriched, membership, map_.data.enrichment, view.similarity, view.top)
    elif view.source == "selected":
        network = steps(of_map.of_selected, membership, terms, view.similarity, view.top)
    else:
        network = steps(
            of_map.of_coexpression, membership, terms, shading.summary.series if shading else None, view.top
        )
    return steps(_with_values, network, shading.values) if shading else network


def _with_values(network: Network, values: np.ndarray) -> Network:
    first = {name: own for name, own in network.attributes.items() if name == "significance"}
    return replace(network, attributes={**first, "value": values[network.terms], **network.attributes})


def _without(network: Network, names: tuple[str, ...]) -> Network:
    if not names:
        return network
    rows = list(zip(network.labels, network.names or network.labels, strict=True))
    exact = {name for row in rows for name in row}
    loose = {name.casefold() for name in names if name not in exact}
    kept = np.flatnonzero(
        [not any(name in names or name.casefold() in loose for name in row) for row in rows]
    )
    check_size(len(kept), network.source, "")
    known = {name.casefold() for name in exact}
    unknown = [name for name in names if name.casefold() not in known]
    notices = notice_if_any(f"{network.source}: --remove names no vertex with", unknown)
    return replace(network.take(kept), notices=network.notices + notices)


def _sharpened(network: Network, function: str, threshold: float | None, sharpness: float | None) -> Network:
    return replace(network, matrix=adjacent(network.matrix, function, threshold, sharpness))


def _important(network: Network, measures: Measures, least: float) -> Network:
    scores = measures.of_vertices("importance")
    if (scores >= least).sum() < 2:
        raise InputError(
            f"{network.source}: fewer than two vertices reach --min-importance {least:g}; "
            f"the scores run from {scores.min():.3g} to {scores.max():.3g}"
        )
    return network.take(np.flatnonzero(scores >= least))

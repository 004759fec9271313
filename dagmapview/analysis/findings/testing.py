"""The two tests of a contrast: of its hits as lists, and of its whole ranking."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from dagmapview.analysis.findings.gene_sets import GeneSets
from dagmapview.analysis.statistics.enrichment import benjamini_hochberg, hypergeometric_tail
from dagmapview.base.arrays import Flags, Floats, Ints, group_starts
from dagmapview.model.findings import Contrast, Ranking, Tests


def list_tests(sets: GeneSets, contrast: Contrast, is_background: Flags, sizes: tuple[int, int]) -> Tests:
    """One-sided hypergeometric tests, for the hits of each direction."""
    is_counted = contrast.is_hit & (contrast.genes >= 0) & is_background[contrast.genes.clip(0)]
    hits, signs = contrast.genes[is_counted], np.nan_to_num(np.sign(contrast.effect[is_counted]))
    genes = np.append(hits, np.setdiff1d(np.flatnonzero(is_background), hits))
    terms, starts, places = sets.among(genes, *sizes)
    size, holder = np.diff(starts), np.repeat(np.arange(len(terms)), np.diff(starts))
    holder, places = holder[places < len(hits)], places[places < len(hits)]
    counts = [(way, int((signs == way).sum())) for way in ((1, -1) if signs.any() else (0,))]
    tested = [(way, count) for way, count in counts if count]
    found, p_values, members = [np.zeros(0, np.int64)], [np.zeros(0)], list[Ints]()
    for way, count in tested:
        is_own = signs[places] == way
        own_starts = group_starts(holder[is_own], len(terms))
        found.append(np.diff(own_starts))
        p_values.append(hypergeometric_tail(found[-1], count, size, len(genes)))
        members += _split(hits[places[is_own]], own_starts)
    direction, drawn = np.repeat(np.array(tested, np.int64).reshape(-1, 2), len(terms), 0).T
    size, hit = np.tile(size, len(tested)), np.concatenate(found)
    effect = hit / drawn / (size / len(genes))
    numbers = size, hit, np.full(len(hit), np.nan), effect, np.concatenate(p_values)
    terms = np.tile(terms, len(tested))
    return _sorted(sets, contrast, terms, direction, numbers, members, len(genes), tuple(counts), None)


def ranked_tests(sets: GeneSets, contrast: Contrast, sizes: tuple[int, int], seed: int) -> Tests:
    """All ranked genes count, also those in no term. Ties go by the effect, then as in the contrast."""
    from dagmapview.analysis.statistics.gsea import gsea  # it loads numba, which lists do without

    known = np.flatnonzero(~np.isnan(contrast.rank))
    order = known[np.lexsort((-np.nan_to_num(contrast.effect[known]), -contrast.rank[known]))]
    terms, starts, places = sets.among(contrast.genes[order], sizes[0], min(sizes[1], len(order) - 1))
    ranking = Ranking(contrast.genes[order], contrast.rank[order], terms, starts, places)
    doing = f"Testing the ranking of {contrast.name}" if contrast.name else "Testing the ranking"
    score, normalized, p_values, extremes = gsea(ranking.values, starts, places, seed, doing)
    edges = [
        genes[: extreme + 1] if is_up else genes[extreme:][::-1]
        for genes, extreme, is_up in zip(
            _split(ranking.genes[places], starts), extremes, score >= 0, strict=True
        )
    ]
    numbers = np.diff(starts), np.array(list(map(len, edges))), score, normalized, p_values
    direction = np.where(score >= 0, 1, -1)
    return _sorted(sets, contrast, terms, direction, numbers, edges, len(order), (), ranking)


def _split(items: Ints, starts: Ints) -> list[Ints]:
    return [items[start:stop] for start, stop in pairwise(starts.tolist())]


def _sorted(
    sets: GeneSets,
    contrast: Contrast,
    terms: Ints,
    direction: Ints,
    numbers: Sequence[Floats | Ints],
    genes: list[Ints],
    background: int,
    counts: tuple[tuple[int, int], ...],
    ranking: Ranking | None,
) -> Tests:
    """`numbers` are the sizes, hits, scores, effects and p-values."""
    ids = np.array([sets.hierarchy.ids[term] for term in terms.tolist()], str)
    order = np.lexsort((ids, -direction, -np.abs(numbers[3]), numbers[4]))
    size, hits, score, effect, p_value = (column[order].astype(float) for column in numbers)
    return Tests(
        group=contrast.name,
        terms=terms[order],
        ids=ids[order].tolist(),
        names=[sets.hierarchy.names[term] for term in terms[order].tolist()],
        direction=direction[order],
        size=size,
        hits=hits,
        score=score,
        effect=effect,
        p_value=p_value,
        fdr=benjamini_hochberg(p_value),
        genes=[genes[at] for at in order.tolist()],
        background=background,
        counts=counts,
        contrast=contrast,
        ranking=ranking,
    )

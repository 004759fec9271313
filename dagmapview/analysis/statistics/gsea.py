"""Preranked gene set enrichment analysis (Subramanian 2005), with weight 1.

The null depends only on a set's size. So it is sampled for a few sizes, the anchors, and a set between two
takes its p-value from both: at a fixed score, log p is nearly linear in the size.
"""

import os
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from dagmapview.analysis.statistics.running_sum import weights_of
from dagmapview.analysis.statistics.splitting import TOLERANCE, enrichment_scores, null_sample
from dagmapview.base import progress
from dagmapview.base.arrays import Floats, Ints, distinct

_EFFORT = 2000, 384, 224, 4  # see `null_sample`
_STEP = 0.3  # from one anchor to the next, at most


class Scores(NamedTuple):
    """An entry for each set."""

    score: Floats
    normalized: Floats
    p_value: Floats
    extreme: Ints  # which of its genes ends the leading edge, or begins it if the score is negative


class _Null(NamedTuple):
    """Of the scores of one sign, for one size."""

    scores: Floats  # rising
    log_tails: Floats
    mean: float

    def log_p(self, scores: Floats) -> Floats:
        """Past the last sample, its chance stands as a bound."""
        logs: Floats = np.interp(scores - TOLERANCE, self.scores, self.log_tails)
        return logs


def gsea(values: Floats, starts: Ints, places: Ints, seed: int, doing: str = "Testing the ranking") -> Scores:
    """`values` fall. Each set has its rising `places` in them, from `starts` on, and lacks at least one."""
    if len(starts) < 2:
        return Scores(np.zeros(0), np.zeros(0), np.zeros(0), np.zeros(0, np.int64))
    weights, sizes = weights_of(values), np.diff(starts)
    score, extreme = enrichment_scores(weights, starts, places)
    anchors = np.array(list(_anchors(distinct(sizes).tolist(), len(values))))
    upper = np.searchsorted(anchors, sizes)
    lower = np.searchsorted(anchors, sizes, "right") - 1
    toward_upper = (sizes - anchors[lower]) / np.maximum(anchors[upper] - anchors[lower], 1)

    log_p, log_mean, height = np.zeros(len(sizes)), np.zeros(len(sizes)), np.abs(score)
    sides = ((score >= 0, weights), (score < 0, weights[::-1].copy()))
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, 8))
    try:
        jobs = []
        for at in reversed(range(len(anchors))):
            for side, (is_ours, own) in enumerate(sides):
                if len(sets := np.flatnonzero(is_ours & ((lower == at) | (upper == at)))):
                    size, goal = int(anchors[at]), float(height[sets].max())
                    start = int(np.random.SeedSequence((seed, size, side)).generate_state(1)[0])
                    jobs.append((at, sets, pool.submit(_null, own, size, goal, start)))
        for done, (at, sets, job) in enumerate(jobs):
            progress.report(doing, done / len(jobs))
            null, share = (
                job.result(),
                np.where(lower[sets] == at, 1 - toward_upper[sets], toward_upper[sets]),
            )
            log_p[sets] += share * null.log_p(height[sets])
            log_mean[sets] += share * np.log(null.mean)
    finally:
        pool.shutdown(cancel_futures=True)
    return Scores(score, score / np.exp(log_mean), np.exp(log_p), extreme)


def _anchors(sizes: list[int], genes: int) -> Iterator[int]:
    anchor = sizes[0]
    yield anchor
    for size, following in zip(sizes[1:], [*sizes[2:], np.inf], strict=False):
        if following > anchor + _STEP * min(anchor, genes - size):
            yield (anchor := size)


def _null(weights: Floats, size: int, goal: float, seed: int) -> _Null:
    scores, chances, mean = null_sample(weights, size, goal, seed, _EFFORT)
    if mean == 0:  # no plain sample had this sign, so there is nothing to compare with
        return _Null(np.zeros(1), np.zeros(1), np.nan)
    order = np.argsort(scores)
    tails = np.cumsum(chances[order][::-1])[::-1]
    return _Null(scores[order], np.log(tails / tails[0]), mean)

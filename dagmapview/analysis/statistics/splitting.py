"""The running sum of GSEA, and its far tail by adaptive multilevel splitting (Korotkevich 2021).

A set is the rising places of its genes in a ranking. Again and again, the worse half of some random sets is
replaced by copies of the better half, which then wander among all sets that are as good.
"""

import numpy as np
from numpy.typing import NDArray

from dagmapview.base.arrays import Flags, Floats, Ints
from dagmapview.base.compiler import trailing_zeros
from dagmapview.base.kernel import helper, kernel

Words = NDArray[np.uint64]

TOLERANCE = 1e-11  # scores that are closer are equal
_LEAST_CHANCE = 1e-120
_SHALLOW = 1e-5  # down to here, a p-value decides what is a finding


@kernel
def enrichment_scores(weights: Floats, starts: Ints, places: Ints) -> tuple[Floats, Ints]:
    """For each set its score, and which of its genes the running sum has its extreme at."""
    scores, extremes = np.empty(len(starts) - 1), np.empty(len(starts) - 1, np.int64)
    for at in range(len(scores)):
        top, peak, bottom, trough = _extremes(weights, places[starts[at] : starts[at + 1]])
        scores[at], extremes[at] = (top, peak) if top >= -bottom - TOLERANCE else (bottom, trough)
    return scores, extremes


@kernel
def null_sample(
    weights: Floats, size: int, goal: float, seed: int, effort: tuple[int, int, int, int]
) -> tuple[Floats, Floats, float]:
    """Positive scores of random sets as far as `goal`, the chance that each stands for, and their mean.

    `effort` is the number of sets at the start, at a shallow level and at a deep one; and of walks.
    """
    plain, wide, narrow, walks = effort
    words = np.zeros(len(weights) // 64 + 2, np.uint64)
    state, taken, leaders = words[:1], words[1:], np.empty(plain)
    state[0] = seed
    sets, spare = np.empty((plain, size), np.int64), np.empty((wide, size), np.int64)
    tops, is_positive, trial = np.empty(plain), np.empty(plain, np.bool_), np.empty(size, np.int64)
    total, positives = 0.0, 0
    for at in range(plain):
        _draw(len(weights), sets[at], taken, state)
        _judge(weights, sets[at], at, tops, is_positive)
        total, positives = total + tops[at] * is_positive[at], positives + is_positive[at]

    room = plain + 30 * wide + 500 * narrow
    scores, chances, recorded, chance, count = np.empty(room), np.empty(room), 0, 1.0, plain
    while True:
        wanted = wide if chance > _SHALLOW else narrow
        best, level = _best_and_next(tops[:count], leaders[: wanted // 2 + 1])
        level += TOLERANCE
        is_last = level >= goal or chance < _LEAST_CHANCE or recorded + count + wide > room
        is_last = is_last or best <= level
        kept = 0
        for at in range(count):
            if tops[at] > level and not is_last:
                _copy(sets[at], spare[kept])
                kept += 1
            elif is_positive[at]:
                scores[recorded], chances[recorded] = tops[at], chance / count
                recorded += 1
        if is_last:
            return scores[:recorded], chances[:recorded], total / max(positives, 1)
        chance, count, turn = chance * kept / count, wanted, _below(kept, _random(state))
        for at in range(count):
            _copy(spare[(at + turn) % kept], sets[at])
            for _ in range(walks if at >= kept else 0):
                _walk(weights, sets[at], level, trial, taken, state)
            _judge(weights, sets[at], at, tops, is_positive)


@helper
def _best_and_next(scores: Floats, leaders: Floats) -> tuple[float, float]:
    """The highest score, and the lowest of as many as `leaders` holds. np.sort takes seconds to compile."""
    for count in range(len(scores)):
        at = min(count, len(leaders))
        while at and leaders[at - 1] < scores[count]:
            at -= 1
            if at + 1 < len(leaders):
                leaders[at + 1] = leaders[at]
        if at < len(leaders):
            leaders[at] = scores[count]
    return leaders[0], leaders[-1]


@helper
def _walk(weights: Floats, members: Ints, level: float, trial: Ints, taken: Words, state: Words) -> None:
    """One Metropolis-Hastings step among the sets whose running sum passes the level.

    To judge a swap of genes by the whole sum would take a pass over the set. So the swaps keep the sum above
    the level at one place, the cut, which takes a few operations. That favours sets with many such places,
    and the final test undoes the favour.
    """
    genes, size = len(weights), len(members)
    before = _passing(weights, members, level, -1)
    if before == 0:
        return
    cut = _passing(weights, members, level, _below(before, _random(state)))
    total, ahead, hits, miss = 0.0, 0.0, 0, 1 / (genes - size)
    for at in range(size):
        gene = trial[at] = members[at]
        _flip(taken, gene)
        total, ahead, hits = (
            total + weights[gene],
            ahead + weights[gene] * (gene <= cut),
            hits + (gene <= cut),
        )
    for _ in range(size // 2 + 4):
        bits = _random(state)
        at = _below(size, bits)
        old = trial[at]
        # Half of the swaps stay on their side: a draw from all would seldom fall before the cut.
        stays = bool(bits & np.uint64(1))
        first, stop = (cut + 1) * (stays & (old > cut)), cut + 1 if stays & (old <= cut) else genes
        new = first + _below(stop - first, bits << np.uint64(32))
        new_total = total - weights[old] + weights[new]
        new_ahead = ahead - weights[old] * (old <= cut) + weights[new] * (new <= cut)
        new_hits = hits - (old <= cut) + (new <= cut)
        if new_ahead > (level + (cut + 1 - new_hits) * miss) * new_total and not _has(taken, new):
            _flip(taken, old)
            _flip(taken, new)
            trial[at], total, ahead, hits = new, new_total, new_ahead, new_hits
    _collect(taken, trial)
    after = _passing(weights, trial, level, -1)
    if after > 0 and _below(after, _random(state)) < before:
        _copy(trial, members)


@helper
def _passing(weights: Floats, members: Ints, level: float, wanted: int) -> int:
    """How many places have the running sum above the level; or, from 0 on, the `wanted` one of them."""
    others, total = len(weights) - len(members), 0.0
    for gene in members:
        total += weights[gene]
    count, ahead, scale, least = 0, 0.0, others / total, level * others
    for at in range(len(members)):
        ahead += weights[members[at]]
        excess = ahead * scale - (members[at] - at) - least  # in misses
        if excess > 0:
            stop = members[at + 1] if at + 1 < len(members) else len(weights)
            run = min(stop - members[at], int(excess) + 1)
            if 0 <= wanted < count + run:
                return int(members[at] + wanted - count)
            count += run
    return count


@helper
def _extremes(weights: Floats, members: Ints) -> tuple[float, int, float, int]:
    total = 0.0
    for gene in members:
        total += weights[gene]
    miss, scale = 1 / (len(weights) - len(members)), 1 / total
    top, peak, bottom, trough, ahead = -1.0, 0, 1.0, 0, 0.0
    for at in range(len(members)):
        missed = (members[at] - at) * miss
        if ahead * scale - missed < bottom:
            bottom, trough = ahead * scale - missed, at
        ahead += weights[members[at]]
        if ahead * scale - missed > top:
            top, peak = ahead * scale - missed, at
    return top, peak, bottom, trough


@helper
def _judge(weights: Floats, members: Ints, at: int, tops: Floats, is_positive: Flags) -> None:
    top, _, bottom, _ = _extremes(weights, members)
    tops[at], is_positive[at] = top, top >= -bottom - TOLERANCE


@helper
def _draw(genes: int, members: Ints, taken: Words, state: Words) -> None:
    """Floyd's way, which never draws in vain."""
    for last in range(genes - len(members), genes):
        gene = _below(last + 1, _random(state))
        _flip(taken, last if _has(taken, gene) else gene)
    _collect(taken, members)


@helper
def _collect(taken: Words, members: Ints) -> None:
    """Sorts by emptying the bits, which is quicker than comparing."""
    count = 0
    for at in range(len(taken)):
        word, taken[at] = taken[at], 0
        while word:
            members[count] = at * 64 + np.int64(trailing_zeros(word))
            word, count = word & (word - np.uint64(1)), count + 1


@helper
def _copy(source: Ints, target: Ints) -> None:
    for at in range(len(source)):
        target[at] = source[at]


@helper
def _has(taken: Words, gene: int) -> bool:
    return bool(taken[gene >> 6] >> np.uint64(gene & 63) & np.uint64(1))


@helper
def _flip(taken: Words, gene: int) -> None:
    taken[gene >> 6] ^= np.uint64(1) << np.uint64(gene & 63)


@helper
def _random(state: Words) -> np.uint64:
    """SplitMix64. A state of its own keeps the result the same on any number of threads."""
    state[0] += np.uint64(0x9E3779B97F4A7C15)
    bits: np.uint64 = (state[0] ^ (state[0] >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


@helper
def _below(stop: int, bits: np.uint64) -> int:
    """From the upper half of the bits."""
    return int(np.int64((bits >> np.uint64(32)) * np.uint64(stop) >> np.uint64(32)))

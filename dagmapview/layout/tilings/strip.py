"""The strip tiling (Bederson, Shneiderman and Wattenberg): in order, like lines of text."""

from dagmapview.base.arrays import Box, Boxes, Floats
from dagmapview.base.kernel import helper
from dagmapview.layout.tilings.cuts import cut_row, elongation, note_remaining, total


@helper
def strip(weights: Floats, box: Box, level: int, out: Boxes) -> None:
    """Fill a strip while its mean aspect ratio improves, looking ahead to avoid a thin last one."""
    note_remaining(weights, out)
    stretch = (box[3] - box[1]) / (box[2] - box[0]) / out[0, 0]
    start, end = 0, _strip_length(weights, stretch)
    while start < len(weights):
        following = end + _strip_length(weights[end:], stretch)
        if end < following == len(weights):
            apart = _elongations(weights[start:end], stretch) + _elongations(weights[end:], stretch)
            if _elongations(weights[start:], stretch) < apart:
                end = following
        box = cut_row(weights, start, end, box, False, out)
        start, end = end, following


@helper
def _strip_length(weights: Floats, stretch: float) -> int:
    length = min(1, len(weights))
    best = _elongations(weights[:length], stretch)
    while length < len(weights):
        longer = min(length + 1 + length // 64, len(weights))  # single steps would take quadratic time
        mean = _elongations(weights[:longer], stretch) / longer
        if mean > best:
            break
        length, best = longer, mean
    return length


@helper
def _elongations(weights: Floats, stretch: float) -> float:
    """The sum of the aspect ratios in a strip of these weights."""
    scale, result = stretch * total(weights) ** 2, 0.0
    for weight in weights:
        result += elongation(scale / weight)
    return result

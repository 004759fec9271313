"""Scales from values to the range 0 to 1, chosen to suit the values, and their ticks."""

import math
from dataclasses import dataclass

import numpy as np

from dagmapview.base.arrays import Floats

_OUTLIERS = 2.0  # per cent at each end, which would leave all others pale
_FEWEST = 10  # values, to fit a scale to them
_ENOUGH = 50  # values, to call any an outlier
_LARGEST = 1e308
_STEPS = (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)


@dataclass(frozen=True)
class Scale:
    """`start` is at 0 and `end` at 1, so `end` may be the smaller."""

    start: float
    end: float
    is_log: bool = False
    is_diverging: bool = False
    cuts_start: bool = False  # there are values beyond
    cuts_end: bool = False

    def reach(self, positions: Floats) -> Floats:
        """The part of the way from the neutral point to an end."""
        return np.abs(2 * positions - 1) if self.is_diverging else positions

    def position(self, values: Floats) -> Floats:
        """NaN stays NaN."""
        start = self._axis(np.array(self.start))
        end = self._axis(np.array(self.end))
        inner = self._axis(values)
        with np.errstate(over="ignore"):
            if self.is_diverging and min(start, end) < 0 < max(start, end):  # 0 stays in the middle
                return (0.5 + 0.5 * np.where((inner > 0) == (end > 0), inner / end, -inner / start)).clip(
                    0, 1
                )
            return ((inner / 2 - start / 2) / (end / 2 - start / 2)).clip(0, 1)

    def ticks(self) -> list[tuple[float, str]]:
        """Positions and labels, the most needed first: the ends, then round values between them."""
        low, high = sorted((self.start, self.end))
        if self.is_log:
            first, last = math.ceil(math.log10(low)), math.floor(math.log10(high))
            step = next(s for s in (1, 2, 5, 10, 20, 50, 100, 200) if (last - first) / s <= 4)
            inner = [10.0**power for power in range(first, last + 1) if power % step == 0]
        elif self.is_diverging and low < 0 < high:
            inner = [0.0, low / 2, high / 2]
        else:
            unit = _round_unit(high / 4 - low / 4)
            inner = [unit * i for i in range(math.ceil(low / unit), math.floor(high / unit) + 1)]
        beyond_start, beyond_end = "≤≥" if self.start < self.end else "≥≤"
        labels = [
            (self.start, f"{beyond_start} " * self.cuts_start + rounded(self.start)),
            (self.end, f"{beyond_end} " * self.cuts_end + rounded(self.end)),
            *((value, rounded(value)) for value in inner if low < value < high),
        ]
        return [(float(self.position(np.array(value))), text) for value, text in labels]

    def _axis(self, values: Floats) -> Floats:
        return np.log10(np.maximum(values, 1e-323)) if self.is_log else values


def rounded(value: float) -> str:
    """For people: four digits at most, and a true minus."""
    if 1000 <= abs(value) < 1e7:
        text = f"{value:,.0f}"
    elif value == 0 or 1e-3 <= abs(value) < 1000:
        text = f"{value + 0.0:.4g}"
    else:
        mantissa, _, power = f"{value:.2e}".partition("e")
        text = f"{mantissa.rstrip('0').rstrip('.')}e{int(power)}" if power else mantissa
    return text.replace("-", "\u2212")


def suitable_scale(
    values: Floats, kind: str = "auto", limits: tuple[float, float] | None = None, are_p_values: bool = False
) -> Scale:
    """`kind` is auto, sequential, diverging or log.

    Left to itself: p-values on a logarithmic scale with the least at its end; values of both signs on a
    diverging one; positive values that span three powers of ten on a logarithmic one.
    """
    values = values[np.isfinite(values)]
    values = values if len(values) else np.zeros(1)
    positive = values[values > 0]
    if kind == "auto":
        spans_decades = len(positive) > 1 and np.ptp(np.log10(_bulk(positive))) >= 3
        has_negatives = (values < 0).any() or (limits is not None and min(limits) < 0)
        is_log = (are_p_values or spans_decades) and not has_negatives
        has_positives = len(positive) or (limits is not None and max(limits) > 0)
        kind = "log" if is_log else "diverging" if has_negatives and has_positives else "sequential"
    if kind == "log" and (min(limits) <= 0 if limits else not len(positive) and not are_p_values):
        kind = "sequential"
    start, end = limits or _limits(values, kind, are_p_values)
    if limits and are_p_values and kind != "diverging":
        start, end = max(limits), min(limits)
    sign = 1 if start < end else -1
    cuts = bool((values * sign < start * sign).any()), bool((values * sign > end * sign).any())
    return Scale(start, end, kind == "log", kind == "diverging", *cuts)


def narrowed(scale: Scale, values: Floats, weights: Floats) -> Scale:
    """A linear scale, drawn in to the bulk of these values by their weights. It never grows."""
    is_known = np.isfinite(values) & (weights > 0)
    values, weights = np.abs(values[is_known]) if scale.is_diverging else values[is_known], weights[is_known]
    if len(values) < _FEWEST:
        return scale
    outliers = _OUTLIERS * (len(values) >= _ENOUGH)
    low, high = np.percentile(values, (outliers, 100 - outliers), method="inverted_cdf", weights=weights)
    start, end = _limits(np.array([low, high]), "diverging" if scale.is_diverging else "sequential", False)
    start, end = sorted((start, end), reverse=scale.start > scale.end)
    if not low < high or abs(end - start) >= abs(scale.end - scale.start):
        return scale
    cuts = scale.cuts_start or start != scale.start, scale.cuts_end or end != scale.end
    return Scale(start, end, False, scale.is_diverging, *cuts)


def _limits(values: Floats, kind: str, are_p_values: bool) -> tuple[float, float]:
    positive = values[values > 0]
    if kind == "diverging":
        reach = _round_up(_bulk(np.abs(values))[1] or float(np.abs(values).max()) or 1.0)
        return -reach, reach
    if kind == "log" and are_p_values:
        small = positive[positive < 0.05]
        start = 10.0 ** math.ceil(math.log10(max(positive.max(), 1e-300))) if len(positive) else 1.0
        least = _bulk(small)[0] if len(small) else 0.01
        return start, max(min(10.0 ** math.floor(math.log10(least)), start / 100), 1e-320)
    if kind == "log":
        low, high = _bulk(positive)
        low = float(f"{1 / _round_unit(1 / max(low, 1e-300)):.1e}")
        return low, _round_unit(high) if high > low else _round_unit(min(low, 1e307) * 10)
    low, high = _bulk(values)
    if low == high:
        low, high = min(float(values.min()), 0.0), max(float(values.max()), 0.0)
    unit = _round_unit(high / 8 - low / 8 or 0.125)
    low, high = max(math.floor(low / unit) * unit, -_LARGEST), min(math.ceil(high / unit) * unit, _LARGEST)
    if low == high:
        return low, low + 1
    return (high, low) if are_p_values or high <= 0 else (low, high)  # the stronger at the end


def _bulk(values: Floats) -> tuple[float, float]:
    cut = _OUTLIERS if len(values) >= _ENOUGH else 0
    low, high = np.percentile(values, (cut, 100 - cut), method="nearest")
    return float(low), float(high)


def _round_up(value: float, steps: tuple[float, ...] = _STEPS) -> float:
    power = max(math.floor(math.log10(value)), -307)
    return min(next(limit for step in steps if (limit := float(f"{step}e{power}")) >= value), _LARGEST)


def _round_unit(value: float) -> float:
    return _round_up(value, (1, 2, 5, 10))

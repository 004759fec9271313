"""Names for the array types that the packages exchange."""

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Colors = NDArray[np.uint32]  # 0xAARRGGBB

Box = tuple[float, float, float, float]  # left, top, right, bottom; y points down
Boxes = Floats  # a Box a row


def group_starts(keys: Ints, groups: int) -> Ints:
    """Once sorted, the items with key k lie from `starts[k]` to `starts[k + 1]`."""
    starts = np.zeros(groups + 1, np.int64)
    np.cumsum(np.bincount(keys, minlength=groups), out=starts[1:])
    return starts


def distinct(values: Ints) -> Ints:
    """In order. np.unique hashes first, which takes many times as long."""
    is_narrow = len(values) > 10_000 and values.min() >= 0 and values.max() < 2**32  # which sorts faster
    ordered = np.sort(values.astype(np.uint32) if is_narrow else values)
    is_new = np.append(True, ordered[1:] != ordered[:-1])[: len(values)]
    return ordered.compress(is_new).astype(values.dtype, copy=False)


def grouped(keys: Ints, items: Ints, groups: int) -> tuple[Ints, Ints]:
    """The `group_starts`, and the items sorted by key. Those with one key keep their order."""
    return group_starts(keys, groups), items[np.argsort(keys, kind="stable")]


def members_of(starts: Ints, items: Ints, groups: Ints) -> tuple[Ints, Ints]:
    """The items of some groups, one group after another, and for each its group's place in `groups`."""
    place, rows = places_of_members(starts, groups)
    return place, items[rows]


def places_of_members(starts: Ints, groups: Ints) -> tuple[Ints, Ints]:
    """The same, with each item's row in place of the item."""
    sizes = starts[groups + 1] - starts[groups]
    place = np.repeat(np.arange(len(groups)), sizes)
    return place, np.arange(len(place)) + (starts[groups] - np.cumsum(sizes) + sizes)[place]

"""The samples in turn. Where their areas differ, the regions move from each to the next."""

from collections.abc import Iterator
from dataclasses import replace

from dagmapview.base import progress
from dagmapview.base.errors import InputError
from dagmapview.layout.morph import cells_between, eased
from dagmapview.pipeline.frames.building import base_layer, build_frame
from dagmapview.pipeline.frames.frame import Frame, camera_of
from dagmapview.pipeline.frames.map_key import key_strip
from dagmapview.pipeline.maps.map import Map
from dagmapview.render.color import colors
from dagmapview.render.formats import SAMPLE_DURATION
from dagmapview.render.painting.layer import Layer

STEP_DURATION = 40  # ms
_FRACTIONS = eased(8)


def is_next_sample(before: Map, after: Map) -> bool:
    """Whether the two differ in their areas, and so little else that one can turn into the other."""
    return (
        before.data.areas_vary
        and before.data.samples == after.data.samples
        and before.data.area is not after.data.area
        and after.data.areas_vary
        and before.view.arrangement.layout == after.view.arrangement.layout
        and before.has_focus_of(after)
    )


def layers_between(before: Frame, after: Frame) -> Iterator[Layer]:
    for cells in cells_between(before.cells, after.cells, _FRACTIONS):
        progress.checkpoint()
        layer = base_layer(after.map, cells, after.camera)
        if layer.polygons:  # they part a little on the way, and the gaps must not show a parent's dark colour
            moving, *rest = layer.polygons
            closed = moving._replace(fills=moving.fills * ~cells.is_open)
            layer = replace(layer, polygons=[after.base.polygons[0], closed, *rest])
        yield layer


def film_of(map_: Map) -> Iterator[tuple[list[Layer], int]]:
    """Each picture, and the milliseconds for which it stays."""
    samples, shown, before = map_.data.samples, map_, None
    if not samples:
        raise InputError("a GIF plays the samples, so it needs --data and --samples")
    for count, sample in enumerate(samples):
        progress.report("Drawing the samples", count / len(samples))
        shown = shown.with_view(map_.view.changed(**map_.data.showing(sample), multiples=False))
        size, key = key_strip(shown)
        if not shown.has_focus_of(map_):
            yield [Layer(colors.parse(map_.view.style.background)), *key], SAMPLE_DURATION
            continue
        frame = build_frame(shown, camera_of(map_), size, before)
        if before and is_next_sample(before.map, shown):
            yield from (([layer, *key], STEP_DURATION) for layer in layers_between(before, frame))
        yield [frame.base, *frame.highlights, *key], SAMPLE_DURATION
        before = frame

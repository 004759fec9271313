"""The small invented pathway in a frame, for the tests of overlays."""

import shapely

from dagmapview.layout.camera import Camera
from dagmapview.pipeline.frames.building import build_frame
from tests.support import CATEGORIES, PATHWAY, map_of

SIZE = 900, 600
LAYOUTS = ["squarified", "voronoi"]


def frame_of(overlay=PATHWAY, camera=None, **options):
    return build_frame(map_of(CATEGORIES, overlay=overlay, size=SIZE, **options), camera or Camera(), SIZE)


def cells_by_name(frame):
    return {
        frame.map.dag.name(int(t)): shapely.Polygon(frame.cells.outline(c))
        for c, t in enumerate(frame.cells.term)
    }


def discs(frame, kind):
    pieces = frame.overlay.strands.pieces
    return [
        (frame.map.dag.name(int(p["gene"])), shapely.Point(p["curve"][0]))
        for p in pieces[pieces["kind"] == kind]
    ]

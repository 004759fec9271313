"""The places for a label around a point."""

import numpy as np

from dagmapview.base.arrays import Box, Boxes, Flags, Floats

WHOLE_PLANE = (-np.inf, -np.inf, np.inf, np.inf)


def boxes_around(point: Floats, size: Floats, distances: Floats, angles: Floats) -> Boxes:
    """For each distance and then each angle, the box of this size that turns its side to the point."""
    ways = np.column_stack([np.cos(angles), np.sin(angles)])
    to_corner = (ways / np.abs(ways).max(axis=1, keepdims=True) - 1) * size / 2
    corners = (point + distances[:, None, None] * ways + to_corner).reshape(-1, 2)
    return np.hstack([corners, corners + size])


def gaps_to(points: Floats, boxes: Boxes) -> Floats:
    """How far each box, in a row, lies from each point."""
    (x, y), (left, top, right, bottom) = points.T, boxes.T[:, :, None]
    across, down = (
        np.maximum(np.maximum(left - x, x - right), 0),
        np.maximum(np.maximum(top - y, y - bottom), 0),
    )
    gaps: Floats = np.sqrt(across * across + down * down)
    return gaps


def is_within(boxes: Boxes, frame: Box) -> Flags:
    return np.asarray((boxes[:, :2] >= frame[:2]).all(axis=1) & (boxes[:, 2:] <= frame[2:]).all(axis=1))


def slid_into(boxes: Boxes, frame: Box) -> Boxes:
    shifts = np.maximum(frame[:2] - boxes[:, :2], 0) + np.minimum(frame[2:] - boxes[:, 2:], 0)
    slid: Boxes = boxes + np.tile(shifts, 2)
    return slid

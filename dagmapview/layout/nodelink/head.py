"""Electrodes on a head seen from above, with the nose up: the places of the 10-5 system, and its outline."""

import re
from collections.abc import Sequence

import numpy as np

from dagmapview.base.arrays import Floats

# From front to back, 9° apart along the midline.
_ROWS = "fp afp af aff f ffc fc fcc c ccp cp cpp p ppo po poo o".split()  # noqa: SIM905
_AT_THE_SIDES = {"fft": "ffc", "ft": "fc", "ftt": "fcc", "t": "c", "ttp": "ccp", "tp": "cp", "tpp": "cpp"}
_OLD_NAMES = {
    "t3": "t7",
    "t4": "t8",
    "t5": "p7",
    "t6": "p8",
    "a1": "t9",
    "a2": "t10",
    "m1": "tp9",
    "m2": "tp10",
}
_RING = 72.0  # degrees from the top, through Fpz, T7 and Oz


def electrode(label: str) -> Floats | None:
    """Its place on the unit sphere."""
    name = re.sub(r"^eeg[\W_]*|[-_](ref|le|avg)$|\.+$", "", label.strip().casefold())
    if not (parts := re.fullmatch(r"([a-z]+?)(z|10|[1-9])(h?)", _OLD_NAMES.get(name, name))):
        return None
    row, number = _AT_THE_SIDES.get(parts[1], parts[1]), 0 if parts[2] == "z" else int(parts[2])
    side, steps = (-1 if number % 2 else 1), (number + 1) // 2 - len(parts[3]) / 2
    if row in ("n", "fp", "o", "oi", "i"):  # these lie on rings
        polar, around = {"n": 90, "oi": 81, "i": 90}.get(row, _RING), side * 18 * steps
        return _on_sphere(polar, around if row in ("n", "fp") else 180 - around)
    if row not in _ROWS:
        return None
    around = side * (18 + 9 * _ROWS.index(row))
    if steps >= 4:
        return _on_sphere(_RING + 18 * (steps - 4), around)
    return _along_circle(_on_sphere(_RING - 9 * _ROWS.index(row), 0), _on_sphere(_RING, around), steps / 4)


def are_electrodes(labels: Sequence[str]) -> bool:
    """C1 to C9 or P1 to P9 alone are more often something else."""
    known = [label for label in labels if electrode(label) is not None]
    return len(known) >= 0.8 * len(labels) and len({label.rstrip("0123456789") for label in known}) > 2


def flattened(points: Floats) -> Floats:
    """Distances from the top of the head are kept. The ring through Fpz and Oz gets a radius of 1."""
    polar = np.degrees(np.arctan2(np.hypot(points[:, 0], points[:, 1]), points[:, 2])) / _RING
    around = np.arctan2(points[:, 0], points[:, 1])
    return np.column_stack([polar * np.sin(around), -polar * np.cos(around)])


def outline(radius: float) -> list[Floats]:
    """The head, the nose and the ears."""
    turn, arc = np.exp(1j * np.linspace(0, 2 * np.pi, 181)), np.linspace(-np.pi / 2, np.pi / 2, 25)
    nose = np.array([-1j * np.exp(-0.11j), -1.1j, -1j * np.exp(0.11j)])
    ear = np.cos(0.16) + 0.07 * np.cos(arc) + 1j * np.sin(0.16) * np.sin(arc)
    return [radius * np.column_stack([z.real, z.imag]) for z in (turn, nose, ear, -ear)]


def _on_sphere(polar: float, around: float) -> Floats:
    polar, around = np.radians([polar, around])
    return np.array([np.sin(polar) * np.sin(around), np.sin(polar) * np.cos(around), np.cos(polar)])


def _along_circle(middle: Floats, end: Floats, part: float) -> Floats:
    """On the circle through a point of the midline, an end and that end's mirror image."""
    foot = end * (0, 1, 1)
    height, width = float(np.linalg.norm(middle - foot)), abs(end[0])
    radius, upwards = (height**2 + width**2) / (2 * height), (middle - foot) / height
    turn = part * np.arctan2(width, radius - height)
    found: Floats = middle + radius * ((np.cos(turn) - 1) * upwards + (np.sign(end[0]) * np.sin(turn), 0, 0))
    return found

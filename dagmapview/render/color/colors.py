"""Arithmetic on arrays of 0xAARRGGBB colours. Mixing is done in Oklab, where tints keep their hue."""

import numpy as np
from numpy.typing import ArrayLike

from dagmapview.base.arrays import Colors, Floats

WHITE, BLACK, CLEAR = 0xFFFFFFFF, 0xFF000000, 0

_SHIFTS = np.array([16, 8, 0], np.uint32)
_RGB_TO_CONES = np.array(
    [
        [0.4122214708, 0.5363325363, 0.0514459929],
        [0.2119034982, 0.6806995451, 0.1073969566],
        [0.0883024619, 0.2817188376, 0.6299787005],
    ]
)
_CONES_TO_RGB = np.linalg.inv(_RGB_TO_CONES)
_LIGHTNESS = np.array([0.2104542553, 0.7936177850, -0.0040720468])
_BYTES = np.arange(256) / 255
_LINEAR = np.where(_BYTES <= 0.04045, _BYTES / 12.92, ((_BYTES + 0.055) / 1.055) ** 2.4)


def parse(color: str) -> int:
    return BLACK | int(color.removeprefix("#"), 16)


def with_alpha(color: int, alpha: float) -> int:
    return color & 0xFFFFFF | round(alpha * 255) << 24


def mix(colors: ArrayLike, other: ArrayLike, amount: ArrayLike) -> Colors:
    start = _cones(colors)
    return _from_cones(start + (_cones(other) - start) * np.asarray(amount)[..., None])


def tint(colors: ArrayLike, amount: ArrayLike) -> Colors:
    """Lighter. It keeps more chroma than mixing with white does, which makes blues look grey."""
    cones, rest = _cones(colors), 1 - np.asarray(amount)[..., None]
    lightness = (cones @ _LIGHTNESS)[..., None]
    return _from_cones(1 - (1 - lightness) * rest + (cones - lightness) * rest**0.7)


def text_on(colors: ArrayLike) -> Colors:
    """Black or white, whichever has more contrast: never below WCAG's 4.5 to 1."""
    luminance = _linear(colors) @ np.array([0.2126, 0.7152, 0.0722])
    return np.where(luminance > 0.179, np.uint32(BLACK), np.uint32(WHITE))


def _cones(colors: ArrayLike) -> Floats:
    """Oklab is a linear map of these cube roots, so mixing them is mixing in Oklab."""
    cones: Floats = np.cbrt(_linear(colors) @ _RGB_TO_CONES.T)
    return cones


def _from_cones(cones: Floats) -> Colors:
    linear = np.clip(cones**3 @ _CONES_TO_RGB.T, 0, 1)
    encoded = np.where(linear <= 0.0031308, linear * 12.92, 1.055 * linear ** (1 / 2.4) - 0.055)
    channels = np.rint(encoded * 255).astype(np.uint32) << _SHIFTS
    return np.asarray(channels.sum(axis=-1, dtype=np.uint32) | np.uint32(BLACK))


def _linear(colors: ArrayLike) -> Floats:
    return _LINEAR.take(np.asarray(colors, np.uint32)[..., None] >> _SHIFTS & 0xFF)

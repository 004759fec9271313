"""A picture's size on paper, such as 180x120mm."""

import re

POINTS_IN = {"mm": 72 / 25.4, "cm": 72 / 2.54, "in": 72.0, "pt": 1.0}
PIXELS_A_POINT = 2  # in which a picture on paper is drawn, so that type and lines come in half points
USUAL_POINTS = 7
_SIZE = re.compile(r"\s*([\d.]+)\s*(mm|cm|in|pt)?\s*[x×]\s*([\d.]+)\s*(mm|cm|in|pt)\s*", re.IGNORECASE)


class PaperSize(tuple[int, int]):
    """As a pair, it is the size in the pixels that it is drawn in."""

    sides: tuple[float, float]
    unit: str

    def __new__(cls, width: float, height: float, unit: str) -> "PaperSize":
        pixels = (round(side * POINTS_IN[unit] * PIXELS_A_POINT) for side in (width, height))
        size = super().__new__(cls, pixels)
        size.sides, size.unit = (width, height), unit
        return size

    @classmethod
    def parse(cls, text: str) -> "PaperSize | None":
        match = _SIZE.fullmatch(text.lower())
        return (
            cls(float(match[1]), float(match[3]), match[4])
            if match and match[2] in (None, match[4])
            else None
        )

    @property
    def points(self) -> tuple[float, float]:
        return self.sides[0] * POINTS_IN[self.unit], self.sides[1] * POINTS_IN[self.unit]

    def __str__(self) -> str:
        return f"{self.sides[0]:g}x{self.sides[1]:g}{self.unit}"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, PaperSize) and self.points == other.points

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self.points)

    def __getnewargs__(self) -> tuple[float, float, str]:
        return *self.sides, self.unit

"""What makes an embedded overlay hard to read, by name, and the weighted sums that are presets."""

from typing import NamedTuple


class Penalty(NamedTuple):
    """A weight for each. Lengths are measured in mean cell widths, and angles in radians."""

    crossings: float = 0.0
    total_cost: float = 0.0  # the cells that links pass through, beside those at their ends
    optimal_length: float = 0.0
    balanced_length: float = 0.0
    linearity_1: float = 0.0  # links that are not horizontal
    linearity_2: float = 0.0  # nor vertical
    linearity_4: float = 0.0  # nor diagonal
    angular_resolution: float = 0.0
    smallest_angle: float = 0.0
    fruchterman_reingold: float = 0.0
    davidson_harel: float = 0.0
    linlog: float = 0.0


PENALTIES = tuple(name.replace("_", "-") for name in Penalty._fields)
PRESETS = {
    "winding-course": Penalty(1e7, 1e7, linearity_1=10.0, angular_resolution=3.0),
    "metro-map": Penalty(
        1e7, 1e7, 50.0, 45.0, linearity_4=9250.0, angular_resolution=3e4, smallest_angle=9e4
    ),
    "cross-cost": Penalty(1.0, 1.0),
}
PICKS = ("inward", "outward", "degree")


def penalty_in(text: str) -> Penalty:
    """From presets and penalties, each perhaps with a factor: `cross-cost=100,linlog`."""
    total = Penalty()
    for part in text.split(","):
        name, has_factor, factor = (each.strip() for each in part.partition("="))
        if name not in PRESETS and name not in PENALTIES:
            names = ", ".join((*PRESETS, *PENALTIES))
            raise ValueError(f"auto on its own, or some of {names}, each perhaps with =WEIGHT")
        try:
            weight = float(factor) if has_factor else 1.0
        except ValueError:
            weight = 0.0
        if not 1e-9 <= weight <= 1e9:
            raise ValueError(f"given a weight from 1e-9 to 1e9 for {name}")
        added = PRESETS.get(name) or Penalty(**{name.replace("-", "_"): 1.0})
        total = Penalty(*(own + weight * more for own, more in zip(total, added, strict=True)))
    return total

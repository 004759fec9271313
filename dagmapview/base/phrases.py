"""Numbers, lists and names as they appear in messages and labels."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal

UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ufffe\uffff]")


def number(value: int) -> str:
    """Group the digits; a count of paths can have thousands of them, and is then rounded."""
    return f"{value:,}" if value < 10**21 else f"about {Decimal(value):.2e}"


def counted(count: int, singular: str, plural: str = "") -> str:
    return f"{number(count)} {singular if count == 1 else plural or singular + 's'}"


def saving(regions: int, as_tree: int) -> str:
    if regions == as_tree:
        return ""
    percent = min(((as_tree - regions) * 200 // as_tree + 1) // 2, 99)
    return f"{number(as_tree - regions)} or {f'{percent}%' if percent else 'under 1%'} fewer than as a tree"


def some_of(items: Sequence[str], most: int = 5) -> str:
    shown = "; ".join(shortened(one_line(item), 120) for item in items[:most])
    return shown if len(items) <= most else f"{shown}; and {len(items) - most:,} more"


def one_line(text: str) -> str:
    """Replace control characters, which would break a label, a terminal line or an SVG file."""
    return UNPRINTABLE.sub(" ", text)


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"


def exact(value: float) -> str:
    """Text that reads back as the same number."""
    return repr(value).removesuffix(".0")


def flag_of(option: str) -> str:
    return "--" + option.replace("_", "-")


def in_natural_order(names: Iterable[str]) -> list[str]:
    """Cluster 2 comes before cluster 10."""
    return sorted(
        names, key=lambda name: (re.sub(r"\d+", lambda digits: digits[0].zfill(20), name.casefold()), name)
    )

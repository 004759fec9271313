"""`Network`: what an overlay file says about genes that work together."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from dagmapview.model.errors import Notice

Unit = tuple[str, ...]  # genes that do one step: isoenzymes, the parts of a complex, or a single gene


class Link(NamedTuple):
    source: Unit
    target: Unit
    compound: str | None = None  # that one makes and the other uses


@dataclass(frozen=True, eq=False)
class Network:
    source: str
    title: str
    genes: Sequence[str]
    links: Sequence[Link]
    operons: Sequence[Sequence[str]] = ()  # each from its first gene to its last
    compounds: Mapping[Unit, Sequence[str]] = field(default_factory=dict)  # that a unit makes or uses
    compound_names: Mapping[str, str] = field(default_factory=dict)
    notices: tuple[Notice, ...] = ()

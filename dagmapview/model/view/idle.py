"""Options that change nothing beside the others that were given."""

from collections.abc import Collection, Iterator

from dagmapview.base.errors import Notice
from dagmapview.model.view import View, choices
from dagmapview.model.view.options import OPTIONS, changed_options

_ONLY_FOR = {
    "bars": ("one-dimensional",),
    "sides": ("voronoi",),
    "start": choices.SEEDED,
    "pseudo_regions": choices.SEEDED,
}


def ignored_options(view: View, given: Collection[str]) -> list[Notice]:
    """Of those that were just given; a saved view may well keep some for another layout."""
    return [Notice(f"{OPTIONS[name].flag} {reason}") for name, reason in _reasons(view) if name in given]


def has_chance(view: View) -> bool:
    """Whether the seed bears on the arrangement of the map."""
    wanted = view.arrangement
    is_fixed = (
        wanted.start in ("vertical", "diagonal") and wanted.sides == "straight" and not wanted.pseudo_regions
    )
    return (
        bool(view.overlay.files) or wanted.layout == "swarm" or (wanted.layout == "voronoi" and not is_fixed)
    )


def _reasons(view: View) -> Iterator[tuple[str, str]]:
    layout, panels, changed = view.arrangement.layout, view.panels, changed_options(view)
    if not view.canvas.is_paper:
        yield "dpi", "is for a --size with a unit, and is ignored; --scale gives more pixels"
    for name, layouts in _ONLY_FOR.items():
        if layout not in layouts and name in changed:
            yield name, f"is for --layout {' and '.join(layouts)}, and is ignored"
    if "seed" in changed and not (has_chance(view) or view.findings.is_wanted or view.network.is_wanted):
        cause = f"--start {view.arrangement.start}" if layout == "voronoi" else f"--layout {layout}"
        yield "seed", f"changes nothing with {cause}, which uses no chance"
    if panels.fixed == "terms" and (used := choices.WITH_FIXED_TERMS.get(panels.objective)):
        yield "objective", f"{panels.objective} gives the same picture as {used} with --fixed terms"
    if "window_number" in changed and not view.network.window:
        yield "window_number", "is for --window, and is ignored"
    if "window" in changed and view.network.signals == "none":
        yield "window", "is for --signals, and is ignored"
    if view.compound_names and not view.overlay.files:
        yield "compound_names", "is for --overlay, and is ignored"
    if view.canvas.link_copies and view.shows_findings:
        yield "link_copies", "is for --show hierarchy, and is ignored"
    elif view.canvas.link_copies and not (
        view.place.select or view.place.also_select or view.figure.genes_of
    ):
        yield "link_copies", "changes nothing without --select or --genes-of"

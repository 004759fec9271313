"""`View`: one immutable value that holds every setting of a picture."""

from dataclasses import dataclass, field
from typing import Literal

from dagmapview.model.conditions import Condition
from dagmapview.model.network_view import NetworkView

RECTANGLES = ("squarified", "slice-dice", "strip", "ordered", "one-dimensional")
POLYGONS = ("voronoi", "swarm", "convex", "orthoconvex", "l-shapes")
LAYOUTS = (*RECTANGLES, *POLYGONS)
SEEDED = ("voronoi", "swarm")
FOLLOWERS = ("squarified", *SEEDED)  # of a template
SIDES = ("straight", "curved")
STARTS = ("auto", "corner", "spiral", "honeycomb", "vertical", "diagonal", "random")
DUPLICATIONS = ("auto", "tree", "dominators", "merge", "none")
DIRECTIONS = ("auto", "down", "up")
WEIGHT_RULES = ("shared", "copies")
COLORINGS = ("branch", "relation")
LABEL_TEXTS = ("name", "id", "both", "none")
FORMATS = (
    *("auto", "obo", "owl", "json", "keg", "sif", "gml", "graphml", "newick"),
    *("edges", "edges+header", "paths", "paths+header", "indented", "gmt"),
)
HIDINGS = ("nothing", "empty", "unmeasured")
DECIMALS = ("auto", "point", "comma")
TRANSFORMS = ("none", "log2", "log10", "neg-log10", "z-score")
AGGREGATES = ("auto", "mean", "sum", "extreme", "none")
COLOR_SCALES = ("auto", "sequential", "diverging", "log")
PALETTES = ("auto", "red-blue", "orange-purple", "reds", "blues", "purples", "viridis", "plasma")
PANELS = ("ancestors", "neighbourhood", "members", "branches")
OBJECTIVES = ("window-width", "window-sum", "x-distance", "x-distance-sum")
EDGE_STYLES = (
    "one-bend",
    *(f"{rule}{only}" for rule in ("uniform", "frechet") for only in ("", "-circular", "-spoke")),
    "port-by-angle",
    "octo-radial",
)
MOST_ZOOM = 1e9
ALL_ROUNDS = 3

NO_COLUMN = "none"
BUNDLED = "bundled:"  # before the name of a file that ships with the program
EXAMPLE = f"{BUNDLED}example.dagmap"

RELATION_COLORS = {
    "is_a": "#ffffff",
    "part_of": "#dfc29b",
    "regulates": "#b9bcc2",
    "positively_regulates": "#e8675c",
    "negatively_regulates": "#5f9be0",
}

Depth = int | Literal["auto", "all"]


@dataclass(frozen=True)
class Style:
    """The settings that the window keeps between runs. A colour of None suits itself to each cell."""

    color_by: str = "branch"
    relation_colors: tuple[tuple[str, str], ...] = ()  # those that differ from the defaults
    select_color: str = "#3ddc5a"
    copy_color: str = "#12803a"
    background: str = "#ffffff"
    line_color: str | None = None
    line_width: float = 1.0
    labels: str = "name"
    font: str | None = None
    font_size: int = 12
    text_color: str | None = None
    legend: bool = True


@dataclass(frozen=True)
class View:
    # Which graph is drawn.
    format: str = "auto"
    annotations: str | None = None
    evidence: tuple[str, ...] = ()
    without_evidence: tuple[str, ...] = ()
    taxon: str | None = None
    subset: str | None = None
    hide: str = "nothing"
    relations: tuple[str, ...] | None = None
    direction: str = "auto"
    root: str | None = None
    # What is laid on it.
    data: str | None = None
    sheet: str | None = None
    header_line: int | None = None
    decimal: str = "auto"
    id_column: str | None = None
    area_data: str | None = None  # a second table, read in the same ways
    area_sheet: str | None = None
    area_header_line: int | None = None
    area_decimal: str = "auto"
    area_id_column: str | None = None
    study: str | None = None
    study_genes: tuple[str, ...] = ()
    population: str | None = None
    population_genes: tuple[str, ...] = ()
    filter: tuple[Condition, ...] = ()
    readings: tuple[str | None, ...] = ()  # no option: a file is read anew each time that it is added here
    # How that is coloured.
    color: str | None = None  # None for a guess
    saturation: str | None = None
    saturation_range: tuple[float, float] | None = None
    samples: tuple[str, ...] = ()
    multiples: bool = False
    transform: str = "none"
    aggregate: str = "auto"
    color_scale: str = "auto"
    color_range: tuple[float, float] | None = None
    palette: str = "auto"
    # The networks on it.
    overlay: tuple[str, ...] = ()
    own_category: bool = False
    overlay_data: str | None = None
    overlay_id_column: str | None = None
    overlay_color: str | None = None  # None for a guess, if there is a table of its own
    overlay_range: tuple[float, float] | None = None
    overlay_palette: str = "auto"
    penalty: str = "auto"
    pick: str = "inward"
    steps: int = 4000
    rounds: int = ALL_ROUNDS  # no option: with fewer, the window shows the search's best so far
    # How it is laid out.
    area: str | None = None
    layout: str = "squarified"
    duplication: str = "auto"
    together: tuple[tuple[str, ...], ...] = ()
    weight: str = "shared"
    size: tuple[int, int] = (1600, 1000)
    aspect: float | None = None
    template: str | None = None
    start: str = "auto"
    sides: str = "straight"
    pseudo_regions: bool = False
    seed: int = 0
    # What is seen of it. None of these rearranges anything.
    focus: str | None = None
    focus_via: tuple[str, ...] = ()
    zoom: float = 1.0
    center: tuple[float, float] = (0.5, 0.5)
    depth: Depth = "auto"
    border: float = 3.0
    bars: bool = False
    select: str | None = None
    select_via: tuple[str, ...] = ()
    also_select: tuple[str, ...] = ()
    search: str = ""
    # The side panels.
    panel: str | None = None  # to export in place of the map
    beside: str = "none"  # to export at the right of the map
    unfold: tuple[str, ...] = ()  # a term for each time that its "N more" was opened
    order: str = "auto"
    children: bool = False
    members: str = "genes"
    fixed: str = "members"
    objective: str = "window-width"
    layers: int = 3
    rings: int = 2
    edge_style: str = "uniform-spoke"
    concentric: bool = False
    fisheye: bool = False
    style: Style = field(default_factory=Style)
    network: NetworkView = field(default_factory=NetworkView)

    @property
    def layout_aspect(self) -> float:
        return self.aspect or self.size[0] / self.size[1]

    @property
    def is_flat(self) -> bool:
        return self.layout == "one-dimensional"

    @property
    def has_polygons(self) -> bool:
        return self.layout in POLYGONS

    @property
    def shows_bars(self) -> bool:
        return self.bars and self.is_flat

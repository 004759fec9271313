"""The parts of a `View`. A step of the pipeline takes those that it depends on."""

from dataclasses import dataclass, field

from dagmapview.model.view.choices import ALL_ROUNDS, POLYGONS, Depth
from dagmapview.model.view.conditions import Condition
from dagmapview.model.view.paper import PaperSize


def named(first: str, prefix: str) -> dict[str, tuple[str, str]]:
    """For a part whose flat names are not its fields' own: that of the first, and the others' prefix."""
    return {"names": (first, prefix)}


@dataclass(frozen=True)
class TableFile:
    """A table, and the way to read it. None leaves a setting to a guess."""

    file: str | None = None
    sheet: str | None = None
    header_line: int | None = None
    decimal: str = "auto"
    id_column: str | None = None


@dataclass(frozen=True)
class GeneListFile:
    file: str | None = None
    genes: tuple[str, ...] = ()  # in addition to the file's


@dataclass(frozen=True)
class GraphSettings:
    format: str = "auto"
    subset: str | None = None
    relations: tuple[str, ...] | None = None
    direction: str = "auto"
    hide: str = "nothing"
    leave_out: tuple[str, ...] = ()


@dataclass(frozen=True)
class GeneSettings:
    annotations: str | None = None
    species: str | None = None  # None for a guess
    id_map: tuple[str, ...] = ()
    taxon: str | None = None
    evidence: tuple[str, ...] = ()
    without_evidence: tuple[str, ...] = ()


@dataclass(frozen=True)
class EnrichmentSettings:
    study: GeneListFile = field(default=GeneListFile(), metadata=named("study", "study_"))
    population: GeneListFile = field(default=GeneListFile(), metadata=named("population", "population_"))


@dataclass(frozen=True)
class FindingsSettings:
    """The files are read as `DataSettings` says, unless its table is another. None leaves a guess."""

    findings: tuple[str, ...] = ()  # tables or lists
    findings_genes: tuple[str, ...] = ()  # a list in their place
    test: str = "auto"
    hits: tuple[Condition, ...] = ()
    rank: str | None = None
    namespace: str | None = None
    term_size: tuple[int, int] = (10, 500)
    fdr: float = 0.05

    @property
    def is_wanted(self) -> bool:
        return bool(self.findings or self.findings_genes)


@dataclass(frozen=True)
class ThemeSettings:
    """How findings are drawn."""

    show: str = "findings"
    themes: int | None = None  # None for as many as can be read
    area_by: str = "significance"
    theme: str | None = None  # a term whose theme is opened
    genes_of: str | None = None  # a finding that is opened


@dataclass(frozen=True)
class DataSettings:
    table: TableFile = field(default=TableFile(), metadata=named("data", ""))
    area_table: TableFile = field(default=TableFile(), metadata=named("area_data", "area_"))
    area: str | None = None
    samples: tuple[str, ...] = ()
    multiples: bool = False
    filter: tuple[Condition, ...] = ()
    group_by: str | None = None  # None for a guess


@dataclass(frozen=True)
class ColorSettings:
    color: str | None = None  # None for a guess
    saturation: str | None = None
    saturation_range: tuple[float, float] | None = None
    transform: str = "none"
    aggregate: str = "auto"
    color_scale: str = "auto"
    color_range: tuple[float, float] | None = None
    palette: str = "auto"


@dataclass(frozen=True)
class OverlaySettings:
    files: tuple[str, ...] = ()
    table: TableFile = field(default=TableFile(), metadata=named("overlay_data", "overlay_"))
    color: str | None = None  # None for a guess, if there is a table of its own
    range: tuple[float, float] | None = None
    palette: str = "auto"


@dataclass(frozen=True)
class EmbeddingSettings:
    own_category: bool = False
    penalty: str = "auto"
    pick: str = "inward"
    steps: int = 4000
    rounds: int = ALL_ROUNDS  # no option: with fewer, the window shows the search's best so far


@dataclass(frozen=True)
class Arrangement:
    layout: str = "squarified"
    weight: str = "auto"
    template: str | None = None
    start: str = "auto"
    sides: str = "straight"
    pseudo_regions: bool = False
    seed: int = 0

    @property
    def is_flat(self) -> bool:
        return self.layout == "one-dimensional"

    @property
    def has_polygons(self) -> bool:
        return self.layout in POLYGONS


@dataclass(frozen=True)
class CopySettings:
    duplication: str = "auto"
    together: tuple[tuple[str, ...], ...] = ()


@dataclass(frozen=True)
class Canvas:
    size: tuple[int, int] = (1600, 1000)  # it may be a PaperSize, and the font's size is then in points
    aspect: float | None = None
    depth: Depth = "auto"
    border: float = 3.0
    bars: bool = False
    link_copies: bool = False
    title: str = ""
    dpi: int = 300  # of an image whose size is on paper

    @property
    def is_paper(self) -> bool:
        return isinstance(self.size, PaperSize)

    @property
    def image_scale(self) -> float:
        return (
            round(self.size.points[0] / 72 * self.dpi) / self.size[0]
            if isinstance(self.size, PaperSize)
            else 1.0
        )

    @property
    def layout_aspect(self) -> float:
        return self.aspect or self.size[0] / self.size[1]


@dataclass(frozen=True)
class PlaceSettings:
    """Where the user is, which Back and Forward restore. Only the root rearranges anything."""

    root: str | None = None
    focus: str | None = None
    focus_via: tuple[str, ...] = ()
    zoom: float = 1.0
    center: tuple[float, float] = (0.5, 0.5)
    select: str | None = None
    select_via: tuple[str, ...] = ()
    also_select: tuple[str, ...] = ()


@dataclass(frozen=True)
class PanelSettings:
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

    @property
    def least_size(self) -> int:
        """Of any type. On paper, it is never under 5 points."""
        return max(round(self.font_size * 0.72), min(self.font_size, 10))

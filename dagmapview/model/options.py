"""The view options by name: one table for the command line, the Python API and stored settings."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from dagmapview.model import option_values as values
from dagmapview.model import view as choices
from dagmapview.model.errors import Notice
from dagmapview.model.network_options import NETWORK_GROUPS
from dagmapview.model.option import PARTS, Option, choice, column, file, listing, switch
from dagmapview.model.option_values import number_between
from dagmapview.model.penalties import PICKS
from dagmapview.model.view import View

_SIZE = values.pair_of(number_between(16, 30_000, whole=True), "xX×", "WIDTHxHEIGHT, each from 16 to 30,000")
_CENTER = values.pair_of(number_between(0, 1), ",", "X,Y, each from 0 to 1")

_RANGE = values.or_auto(values.range_in)


_MAP = (
    choice("format", choices.FORMATS, "of FILE, where its content does not tell"),
    choice("layout", choices.LAYOUTS, "how a region is divided among its children"),
    choice("duplication", choices.DUPLICATIONS, "how terms with several parents are drawn"),
    Option(
        "together",
        values.groups_in,
        "ID,ID",
        "terms to draw without copies; may be repeated",
        values.joined_groups,
        True,
    ),
    Option(
        "relations",
        values.names_in,
        "A,B",
        "relations to draw, or all (ontologies: is_a,part_of)",
        values.joined,
    ),
    choice("direction", choices.DIRECTIONS, "for edge lists: down means that a source contains its target"),
    Option("root", str, "ID", "use only this term and its descendants, laid out afresh"),
    Option("focus", str, "ID", "keep the layout, and fill the picture with this term's largest copy"),
    Option(
        "focus_via", values.names_in, "ID,ID", "focus on the copy that lies inside these terms", values.joined
    ),
    Option(
        "depth",
        values.depth_in,
        "N|all|auto",
        "levels shown below the root or focus; auto shows what is legible",
    ),
    Option("size", _SIZE, "WxH", "of the picture, in pixels", lambda size: f"{size[0]}x{size[1]}"),
    Option("aspect", number_between(0.001, 1000), "RATIO", "lay out for this width/height, then stretch"),
    Option("border", number_between(0, 50), "PX", "the margin between a region and its children"),
    switch("bars", "show the one-dimensional layout as stacked bars"),
    choice("weight", choices.WEIGHT_RULES, "split a term's weight among its parents, or give each all"),
    Option("select", str, "ID", "highlight a term and its copies"),
    Option(
        "select_via", values.names_in, "ID,ID", "select the copy that lies inside these terms", values.joined
    ),
    Option("also_select", values.names_in, "ID,ID", "more terms to highlight", values.joined),
    Option("search", str, "TEXT", "light up the terms that match"),
    Option("zoom", number_between(1, choices.MOST_ZOOM), "FACTOR", "magnify the root or focus"),
    Option("center", _CENTER, "X,Y", "the point to magnify, from 0,0 at the top left to 1,1", values.joined),
)
_ARRANGEMENT = (
    file("template", "arrange the map like this saved view or geometry file"),
    choice("start", choices.STARTS, "where the cells of voronoi and swarm start"),
    choice("sides", choices.SIDES, "of voronoi cells; curved ones are additively weighted"),
    switch("pseudo_regions", "lay the cells out in seven groups first"),
    Option(
        "seed", number_between(0, 2**32 - 1, whole=True), "N", "for chance, in voronoi, swarm and overlays"
    ),
)
_GENES = (
    file("annotations", "GAF, gene2go, an association list or GMT; genes become leaves"),
    listing("evidence", "CODE,CODE", "use only annotations with these evidence codes, or: experimental"),
    listing("without_evidence", "CODE,CODE", "leave out those with these, such as IEA"),
    Option("taxon", values.optional_text, "ID", "the species to take from gene2go, such as 9606"),
    Option("subset", values.name_or_file, "NAME|FILE", "draw only a slim, such as goslim_generic"),
    choice("hide", choices.HIDINGS, "empty: terms with no gene or value; unmeasured: all without a value"),
    file("study", "a list of genes to test for enrichment"),
    listing("study_genes", "ID,ID", "the same, given here"),
    file("population", "the background of the test (default: all annotated genes)"),
    listing("population_genes", "ID,ID", "the same, given here"),
)
_TABLE = (
    file("data", "a table of measurements or results: CSV, TSV or xlsx"),
    Option("sheet", values.optional_text, "NAME", "of a workbook"),
    Option(
        "header_line", values.or_auto(number_between(0, 1e9, whole=True)), "N", "of the table; 0 for none"
    ),
    choice("decimal", choices.DECIMALS, "the table's decimal mark"),
    column("id_column", "the one that names genes or terms; a column is a name, or a number from 1"),
)
TABLE_OPTIONS = tuple(option.name for option in _TABLE)
_MEASUREMENTS = (
    *_TABLE,
    file("area_data", "a second table, from which --area is taken"),
    *(
        replace(option, name=f"area_{option.name}", help=f"as {option.flag}, for --area-data")
        for option in _TABLE[1:]
    ),
    column("area", "gives the areas; a leaf without a value takes no room"),
    column("color", "gives the colours, or none (default: a guess, unless there is --area)"),
    column("saturation", "of uncertainty, such as a p-value; larger values are greyer"),
    Option("saturation_range", _RANGE, "FULL,GREY", "the values of full colour and of grey", values.joined),
    listing(
        "samples", "A,B|A..Z|all", "columns to step through, of which --color or --area is the one shown"
    ),
    switch("multiples", "a small map for each sample"),
    Option("transform", values.transform_in, "|".join(choices.TRANSFORMS), "of the colour values"),
    choice("aggregate", choices.AGGREGATES, "a category's value from its distinct genes"),
    choice("color_scale", choices.COLOR_SCALES, "auto suits it to the values"),
    Option("color_range", _RANGE, "LOW,HIGH", "the values at the ends of the scale", values.joined),
    choice("palette", choices.PALETTES, "of the scale"),
    Option(
        "filter",
        values.conditions_in,
        "CONDITION",
        "such as 'padj<0.05'; may be repeated",
        values.as_lines,
        True,
    ),
)
_OVERLAY_INPUT = (
    Option(
        "overlay",
        values.files_in,
        "FILE",
        "KGML, SIF or operons to draw; may be repeated",
        values.as_lines,
        True,
    ),
    file("overlay_data", "a table of genes or compounds that colours them (default: that of --data)"),
    column("overlay_id_column", "of that table"),
    column("overlay_color", "gives the colours of links and metabolites, or none"),
    Option("overlay_range", _RANGE, "LOW,HIGH", "the values at the ends of that scale", values.joined),
)
_OVERLAYS = (
    *_OVERLAY_INPUT,
    choice("overlay_palette", choices.PALETTES, "of that scale"),
    Option(
        "penalty",
        values.penalty_text,
        "NAME[=WEIGHT],...",
        "what the embedding avoids: winding-course, metro-map, ...",
    ),
    switch("own_category", "draw a pathway only in the category of its name, if there is one"),
    choice("pick", PICKS, "the vertex that branch and bound places next"),
    Option("steps", number_between(0, 10**6, whole=True), "N", "of the search, for each gene of a network"),
)
_PANELS = (
    choice("panel", (*choices.PANELS, "network"), "export this, for --select, in place of the map"),
    choice("beside", ("none", *choices.PANELS), "export this side panel at the right of the map"),
    listing("unfold", "ID,ID", "show four times as much of these terms before an 'N more'"),
    choice("order", ("auto", "name"), "of terms; auto is by the colour's value, if there is one"),
    switch("children", "ancestors: also show the children"),
    choice("members", ("genes", "children"), "members: the lower layer; children, where there are no genes"),
    choice("fixed", ("members", "terms"), "members: the layer that is kept in order"),
    choice("objective", choices.OBJECTIVES, "members: what the other layer is placed for"),
    Option("layers", number_between(2, 6, whole=True), "N", "branches: with the roots and the leaves"),
    Option("rings", number_between(1, 4, whole=True), "N", "neighbourhood: steps from the term"),
    choice("edge_style", choices.EDGE_STYLES, "neighbourhood: how edges follow rings and spokes"),
    switch("concentric", "neighbourhood: straight edges within the inner circle"),
    switch("fisheye", "neighbourhood: draw the outer rings in"),
)
_STYLE = (
    choice("color_by", choices.COLORINGS, "what the colours mean, if not a column"),
    Option(
        "relation_colors",
        values.relation_colors,
        "NAME=COLOR,...",
        "colours for --color-by relation",
        lambda pairs: values.joined(f"{name}={color}" for name, color in pairs),
    ),
    Option("select_color", values.color_in, "COLOR", "of the selected region"),
    Option("copy_color", values.color_in, "COLOR", "of its other copies"),
    Option("background", values.color_in, "COLOR", "behind the map and its legend"),
    Option("line_color", values.color_or_auto, "COLOR|auto", "of outlines; auto is a shade of each region"),
    Option("line_width", number_between(0, 10), "PX", "of outlines"),
    choice("labels", choices.LABEL_TEXTS, "the text on regions"),
    Option("font", str, "FAMILY", "of labels"),
    Option("font_size", number_between(6, 96, whole=True), "PX", "of labels"),
    Option("text_color", values.color_or_auto, "COLOR|auto", "of labels; auto contrasts with each region"),
    switch("legend", "explain the colours"),
)
GROUPS = {
    "the map": _MAP,
    "its arrangement": _ARRANGEMENT,
    "genes": _GENES,
    "measurements": _MEASUREMENTS,
    "overlays": _OVERLAYS,
    "side panels": _PANELS,
    "colours and text": _STYLE,
    **NETWORK_GROUPS,
}
OPTIONS = {option.name: option for group in GROUPS.values() for option in group}

_ONLY_FOR = {
    "bars": ("one-dimensional",),
    "sides": ("voronoi",),
    "start": choices.SEEDED,
    "pseudo_regions": choices.SEEDED,
}
DATA_OPTIONS = tuple(option.name for option in (*_GENES, *_MEASUREMENTS, *_OVERLAY_INPUT))
OVERLAY_DEFAULTS = {option.name: option.value_in(View()) for option in _OVERLAY_INPUT}
MEASUREMENT_DEFAULTS = {option.name: option.value_in(View()) for option in _MEASUREMENTS}
AREA_TABLE_DEFAULTS = {f"area_{name}": MEASUREMENT_DEFAULTS[name] for name in TABLE_OPTIONS}
COLOR_DEFAULTS = {
    name: MEASUREMENT_DEFAULTS[name]
    for name in (
        "saturation",
        "saturation_range",
        "multiples",
        "transform",
        "aggregate",
        "color_scale",
        "color_range",
    )
}


def with_options(view: View, given: Mapping[str, Any]) -> View:
    """Apply options given as text or as Python values. None leaves a setting as it is."""
    parsed = {}
    for name, value in given.items():
        if name not in OPTIONS:
            raise TypeError(f"there is no view option {name!r}; choose from {', '.join(OPTIONS)}")
        if value is not None:
            try:
                parsed[name] = OPTIONS[name].parse(value)
            except ValueError as expected:
                raise ValueError(f"{name}: expected {expected}, not {value!r}") from None
    for part in PARTS:
        own = {name: parsed.pop(name) for name in given if name in parsed and OPTIONS[name].part == part}
        parsed[part] = replace(getattr(view, part), **own)
    return replace(view, **parsed)


def changed_options(view: View) -> dict[str, str]:
    """The options, as text, that turn the default view into this one."""
    default = View()
    return {
        name: option.format(option.value_in(view))
        for name, option in OPTIONS.items()
        if option.value_in(view) != option.value_in(default)
    }


def ignored_options(view: View, given: Collection[str]) -> list[Notice]:
    """Of those that were just given; a saved view may well keep some for another layout."""
    return [
        Notice(f"{OPTIONS[name].flag} is for --layout {' and '.join(layouts)}, and is ignored")
        for name, layouts in _ONLY_FOR.items()
        if view.layout not in layouts and name in given and name in changed_options(view)
    ]

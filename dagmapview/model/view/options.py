"""The view options by name: one table for the command line, the Python API and stored settings."""

from collections.abc import Mapping
from typing import Any

from dagmapview.model.view import View, choices
from dagmapview.model.view import option_values as values
from dagmapview.model.view.network_options import NETWORK_GROUPS
from dagmapview.model.view.option import Option, choice, column, count, file, listing, optional_name, switch
from dagmapview.model.view.option_values import number_between
from dagmapview.model.view.paper import USUAL_POINTS, PaperSize
from dagmapview.model.view.penalties import PICKS

_CENTER = values.pair_of(number_between(0, 1), ",", "X,Y, each from 0 to 1")


_species = Option(values.or_auto(values.species_in), "NAME")
_groups = Option(values.groups_in, "ID,ID", values.joined_groups, repeats=True)
_depth = Option(values.depth_in, "N|all|auto")
_size = Option(values.size_in, "WxH[mm]", values.as_size)
_point = Option(_CENTER, "X,Y", values.joined)
_slim = Option(values.name_or_file, "NAME|FILE")
_line = Option(values.or_auto(number_between(0, 1e9, whole=True)), "N")
_fading = Option(values.or_auto(values.range_in), "FULL,GREY", values.joined)
_transform = Option(values.transform_in, "|".join(choices.TRANSFORMS))
_ends = Option(values.or_auto(values.range_in), "LOW,HIGH", values.joined)
_conditions = Option(values.conditions_in, "CONDITION", values.as_lines, repeats=True)
_table = Option(values.table_in, "FILE")
_files = Option(values.files_in, "FILE", values.as_lines, repeats=True)
_penalties = Option(values.penalty_text, "NAME[=WEIGHT],...")
_named_colors = Option(
    values.relation_colors, "NAME=COLOR,...", lambda pairs: values.joined(map("=".join, pairs))
)
_color = Option(values.color_in, "COLOR")
_color_or_auto = Option(values.color_or_auto, "COLOR|auto")

_MAP = (
    choice("format", choices.FORMATS, "the format of the hierarchy, where its content does not tell"),
    choice("layout", choices.LAYOUTS, "how a region is divided among its children"),
    choice("duplication", choices.DUPLICATIONS, "how terms with several parents are drawn"),
    _groups("together", "terms to draw without copies; may be repeated"),
    listing(
        "relations",
        "A,B",
        "the relations to draw, or all (default: is_a,part_of in an ontology, and else all)",
    ),
    choice(
        "direction",
        choices.DIRECTIONS,
        "in a list of edges, down means that a source contains its target, and up the reverse",
    ),
    Option(str, "ID")("root", "use only this term and its descendants, laid out afresh"),
    Option(str, "ID")("focus", "keep the layout, and fill the picture with this term's largest copy"),
    listing("leave_out", "ID,ID", "drop these terms, and all that lies only in them"),
    listing("focus_via", "ID,ID", "focus on the copy that lies inside these terms"),
    _depth("depth", "how many levels are shown below the root or focus; auto shows what is legible"),
    _size("size", "the size of the picture, in pixels or on paper, as in 180x120mm; cm, in and pt work too"),
    count("dpi", 24, 4800, "the resolution of an image whose size is on paper"),
    Option(str, "TEXT")("title", "a title to write above the picture"),
    Option(number_between(0.001, 1000), "RATIO")(
        "aspect", "lay out for this ratio of width to height and then stretch, to keep one arrangement"
    ),
    Option(number_between(0, 50), "PX")("border", "the margin between a region and its children"),
    switch("bars", "show the one-dimensional layout as stacked bars"),
    choice(
        "weight",
        choices.WEIGHT_RULES,
        "'shared' splits a term's weight among its parents, and 'copies' gives each all of it",
    ),
    Option(str, "ID")("select", "highlight a term and its copies"),
    listing("select_via", "ID,ID", "select the copy that lies inside these terms"),
    listing("also_select", "ID,ID", "more terms to highlight"),
    switch(
        "link_copies", "join the selection's copies, or the genes of --genes-of, by lines that cross nothing"
    ),
    Option(str, "TEXT")("search", "light up the terms that match"),
    Option(number_between(1, choices.MOST_ZOOM), "FACTOR")("zoom", "magnify the root or focus"),
    _point("center", "the point to magnify, from 0,0 at the top left to 1,1"),
)
_ARRANGEMENT = (
    file("template", "arrange the map like this saved view or geometry file"),
    choice("start", choices.STARTS, "where the cells of voronoi and swarm start"),
    choice("sides", choices.SIDES, "the sides of Voronoi cells; curved ones are additively weighted"),
    switch("pseudo_regions", "lay the cells out in seven groups first"),
    count(
        "seed", 0, 2**32 - 1, "the seed for chance, in ranked tests, voronoi, swarm, overlays and networks"
    ),
)
_GENES = (
    file("annotations", "a GAF, GMT or other file of genes with their terms; the genes become leaves"),
    _species("species", "whose annotations to use (default: told from the ids); 'any' accepts a poor match"),
    _files("id_map", "other names for the genes, as gene_info, GPI, BioMart or two columns; may be repeated"),
    listing(
        "evidence",
        "CODE,CODE",
        "use only annotations with these evidence codes; experimental stands for all of that kind",
    ),
    listing(
        "without_evidence", "CODE,CODE", "leave out the annotations with these evidence codes, such as IEA"
    ),
    Option(values.optional_text, "ID")("taxon", "the species to take from gene2go, such as 9606"),
    _slim("subset", "draw only a slim, such as goslim_generic"),
    choice(
        "hide",
        choices.HIDINGS,
        "'empty' leaves out terms with no gene or value, and 'unmeasured' all that has no value",
    ),
    _table("study", "a list of genes to test for enrichment"),
    listing("study_genes", "ID,ID", "the genes to test, in place of the file of --study"),
    _table("population", "a list of genes that is the background of the test"),
    listing("population_genes", "ID,ID", "the genes of the background, in place of the file of --population"),
)
_TABLE = (
    _table("data", "a table of measurements or results to lay on the map, as CSV, TSV or xlsx"),
    optional_name("sheet", "the sheet of a workbook that holds the table (default: a guess)"),
    _line("header_line", "the line of the table's header, or 0 if it has none (default: a guess)"),
    choice("decimal", choices.DECIMALS, "the table's decimal mark"),
    column("id_column", "the column that names the genes or terms (default: a guess)"),
)
_MEASUREMENTS = (
    *_TABLE,
    _table("area_data", "a second table, from which --area is taken"),
    *(option(f"area_{option.name}", f"the same as {option.flag}, for --area-data") for option in _TABLE[1:]),
    column("area", "the column that gives the areas; a leaf without a value takes no room"),
    column("color", "the column that gives the colours, or none (default: a guess, unless there is --area)"),
    column("saturation", "a column of uncertainty, such as a p-value; larger values are greyer"),
    _fading("saturation_range", "the values of --saturation that give full colour and grey"),
    listing(
        "samples", "A,B|A..Z|all", "columns to step through, of which --color or --area is the one shown"
    ),
    column(
        "group_by", "the column that divides a table into clusters or contrasts, or none (default: a guess)"
    ),
    switch("multiples", "draw a small map for each sample"),
    _transform("transform", "change the values before they become colours"),
    choice(
        "aggregate", choices.AGGREGATES, "how a category's value is made from those of its distinct genes"
    ),
    choice("color_scale", choices.COLOR_SCALES, "the kind of colour scale; auto suits it to the values"),
    _ends("color_range", "the values at the ends of the colour scale"),
    choice("palette", choices.PALETTES, "the colours of the scale"),
    _conditions(
        "filter", "keep only the rows that meet this, such as 'padj<0.05' or 'cluster=B'; may be repeated"
    ),
)
_FINDINGS = (
    _files("findings", "a table, list or result whose findings are drawn; may be repeated"),
    listing(
        "findings_genes",
        "ID,ID",
        "a list of genes whose findings are drawn, in place of the file of --findings",
    ),
    choice("show", choices.SHOWINGS, "show the findings as a map, as a dot plot, or on the whole hierarchy"),
    choice(
        "test",
        ("auto", "list", "ranked"),
        "'list' tests the hits, and 'ranked' is GSEA; 'auto' tests the hits if there are 20 or more",
    ),
    _conditions(
        "hits", "what makes a gene a hit, such as 'padj<0.01'; may be repeated (default: adjusted p < 0.05)"
    ),
    column(
        "rank", "the column that ranks the genes (default: the statistic, signed -log10 p or the fold change)"
    ),
    optional_name(
        "namespace", "the part of the ontology to test, or all (default: biological_process in GO)"
    ),
    Option(values.sizes_in, "LEAST,MOST", values.joined)(
        "term_size", "test only the terms that hold so many genes of the background"
    ),
    Option(number_between(1e-300, 1), "X")("fdr", "a term below this false discovery rate is a finding"),
    Option(values.or_auto(number_between(1, 1000, whole=True)), "N")(
        "themes", "draw at most so many themes for a group (default: as many as can be read)"
    ),
    choice("area_by", ("significance", "genes"), "a finding's area follows -log10 FDR, or its hits"),
    Option(values.optional_text, "ID")("theme", "fill the picture with this finding's theme"),
    Option(values.optional_text, "ID")("genes_of", "fill the picture with this finding's genes"),
)
_OVERLAYS = (
    _files("overlay", "a pathway (KGML), a network (SIF) or operons to draw on the map; may be repeated"),
    _table(
        "overlay_data", "a table of genes or compounds that colours the overlays (default: that of --data)"
    ),
    column("overlay_id_column", "the column of --overlay-data that names the genes or compounds"),
    column("overlay_color", "the column that gives the colours of links and metabolites, or none"),
    _ends("overlay_range", "the values at the ends of the overlays' colour scale"),
    choice("overlay_palette", choices.PALETTES, "the colours of the overlays' scale"),
    file("compound_names", "KEGG's list of compounds, or any ids with names, for the metabolites"),
    _penalties(
        "penalty", "what the arrangement of an overlay's genes avoids, such as metro-map or crossings"
    ),
    switch("own_category", "draw a pathway only in the category of its name, if there is one"),
    choice("pick", PICKS, "which gene the exact search places next"),
    count("steps", 0, 10**6, "how many steps the search takes for each gene of an overlay"),
)
_PANELS = (
    choice(
        "panel",
        (*choices.PANELS, "network"),
        "export this panel, for the terms of --select, in place of the map",
    ),
    choice("beside", ("none", *choices.PANELS), "export this side panel at the right of the map"),
    listing("unfold", "ID,ID", "open the 'N more' of these terms, to show four times as much"),
    choice(
        "order",
        ("auto", "name"),
        "the order of a panel's terms; auto is by the colour's value, if there is one",
    ),
    switch("children", "also show the children in the Ancestors panel"),
    choice(
        "members",
        ("genes", "children"),
        "what the lower layer of the Members panel shows; children, where there are no genes",
    ),
    choice("fixed", ("members", "terms"), "which layer of the Members panel is kept in order"),
    choice("objective", choices.OBJECTIVES, "what the other layer of the Members panel is placed for"),
    count("layers", 2, 6, "how many layers the Branches panel has, with the roots and the leaves"),
    count("rings", 1, 4, "how many steps from the term the Neighbourhood panel reaches"),
    choice(
        "edge_style", choices.EDGE_STYLES, "how the edges of the Neighbourhood panel follow rings and spokes"
    ),
    switch("concentric", "draw straight edges within the inner circle of the Neighbourhood panel"),
    switch("fisheye", "draw the outer rings of the Neighbourhood panel closer together"),
)
_STYLE = (
    choice("color_by", choices.COLORINGS, "what the colours mean, where no column gives them"),
    _named_colors("relation_colors", "the colours for --color-by relation, such as is_a=#eeeeee"),
    _color("select_color", "the colour of the selected region"),
    _color("copy_color", "the colour of the selected term's other copies"),
    _color("background", "the colour behind the map and its legend"),
    _color_or_auto("line_color", "the colour of outlines; auto is a shade of each region"),
    Option(number_between(0, 10), "PX")("line_width", "the width of outlines"),
    choice("labels", choices.LABEL_TEXTS, "what is written on the regions"),
    Option(str, "FAMILY")("font", "the typeface of labels (default: the bundled Source Sans 3)"),
    Option(number_between(5, 96, whole=True), "PX")(
        "font_size", "the size of labels; with a size on paper it is in points, and 7 unless given"
    ),
    _color_or_auto("text_color", "the colour of labels; auto is black or white, whichever contrasts"),
    switch("legend", "show the key that explains the colours"),
)
GROUPS = {
    "the map": _MAP,
    "its arrangement": _ARRANGEMENT,
    "genes": _GENES,
    "measurements": _MEASUREMENTS,
    "findings": _FINDINGS,
    "overlays": _OVERLAYS,
    "side panels": _PANELS,
    "colours and text": _STYLE,
    **NETWORK_GROUPS,
}
OPTIONS = {option.name: option for group in GROUPS.values() for option in group}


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
    is_on_paper = isinstance(parsed.get("size", view.canvas.size), PaperSize)
    if is_on_paper != view.canvas.is_paper:
        parsed.setdefault("font_size", USUAL_POINTS if is_on_paper else View().style.font_size)
    return view.changed(**parsed)


def changed_options(view: View) -> dict[str, str]:
    """The options, as text, that turn the default view into this one."""
    default = View().changed(font_size=with_options(View(), {"size": view.canvas.size}).style.font_size)
    return {
        name: option.format(view.setting(name))
        for name, option in OPTIONS.items()
        if view.setting(name) != default.setting(name)
    }

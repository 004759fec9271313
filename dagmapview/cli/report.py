"""What the command line says to people: the output of `info`, warnings and errors."""

import sys
from collections.abc import Iterator
from typing import Any

from dagmapview.base.phrases import counted, number, one_line, saving, some_of
from dagmapview.model.genes.gene_graphs import Tally
from dagmapview.pipeline.outputs.quality_text import quality_tables


def report_lines(facts: dict[str, Any]) -> Iterator[str]:
    for label, value in _rows(facts):
        yield f"{label:<11}{one_line(value)}"
    for table in quality_tables(facts["quality"]) if "quality" in facts else ():
        width = max(40, *(len(row[0]) for row in table))
        yield ""
        yield from (
            f"{one_line(caption):<{width}}" + "".join(f"{v:>10}" for v in values)
            for caption, *values in table
        )


def _rows(facts: dict[str, Any]) -> Iterator[tuple[str, str]]:
    if facts["release"]:
        yield "release", facts["release"]
    for count in ("terms", "obsolete", "edges", "depth"):
        yield count, number(facts[count])
    yield "class", facts["class"]
    saved = saving(facts["regions"], facts["regions_as_tree"])
    yield "regions", number(facts["regions"]) + (f" ({saved})" if saved else "")
    yield "roots", some_of(facts["roots"], 10)
    drawn = set(facts["relations"])
    for label, wanted in (("relations", True), ("not drawn", False)):
        uses = facts["relations_in_file"].items()
        if named := [f"{name} ({count:,})" for name, count in uses if (name in drawn) == wanted]:
            yield label, some_of(named, 20)
    if "genes" in facts:
        yield "genes", f"{facts['genes']:,} in {counted(facts['gene_places'], 'place')}"
    yield from ((key.partition("_")[0], facts[key]) for key in ("species", "annotated_on") if key in facts)
    if "subsets" in facts:
        yield "subsets", some_of(facts["subsets"], 30)
    if data := facts.get("data"):
        if data["tool"]:
            yield "table", f"This looks like {data['tool']}"
        yield "data", f"{data['matched']:,} of {counted(data['ids'], 'id')} matched in {data['id_column']}"
        yield "columns", some_of(data["columns"], 60)
        if data["color"]:
            yield "colour", data["color"] + f", of {len(data['samples'])} samples" * bool(data["samples"])
    for each in facts.get("overlays", ()):
        yield "overlay", f"{each['title']}: {Tally(**each)}"
    if chosen := facts.get("selection"):
        counts = f"{counted(chosen['copies'], 'copy', 'copies')}, {counted(chosen['ancestors'], 'ancestor')}"
        yield "selection", f"{chosen['id']} {chosen['name']}: {counts}"
    for statement in facts["set_aside"]:
        yield "set aside", " ".join(statement)
    if facts.get("hits") == []:
        yield "found", "nothing"
    for hit in facts.get("hits", ()):
        yield "found", f"{hit['id']} {hit['name']}"


def tell(kind: str, message: object) -> None:
    print(f"dagmapview: {kind}: {one_line(str(message))}", file=sys.stderr)

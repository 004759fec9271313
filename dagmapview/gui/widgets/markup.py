"""Names from files as rich text, in which they must stay text."""

import html
from collections.abc import Sequence

import numpy as np

from dagmapview.base.phrases import counted, one_line, shortened, some_of
from dagmapview.model.graph.dag import Dag, TermPath
from dagmapview.model.graph.relations import CONTAINS

Numbers = Sequence[tuple[str, str]]  # captions and values


def escaped(text: str, most: int = 300) -> str:
    return html.escape(shortened(one_line(text), most))


def tooltip(text: str) -> str:
    """Qt guesses whether a tooltip is rich text, so make it so."""
    return f"<qt>{escaped(text, 1000)}</qt>"


def button_text(text: str, most: int = 40) -> str:
    return shortened(one_line(text), most).replace("&", "&&")


def telling(relations: Sequence[str]) -> list[str]:
    """The map shows that a term contains its children."""
    return [name for name in relations if name != CONTAINS]


def region_tooltip(dag: Dag, path: TermPath, parents: Sequence[int], numbers: Numbers = ()) -> str:
    """`parents` are those that the region lies across."""
    if len(path) == 1:
        return term_tooltip(dag, path[0], numbers=numbers)
    edge = dag.edges_between(np.array(path[-2]), np.array(path[-1]))
    others = [dag.name(parent) for parent in parents if parent != path[-2]]
    return term_tooltip(dag, path[-1], dag.relations_of(int(edge)), path[:-1], others, numbers)


def term_tooltip(
    dag: Dag,
    term: int,
    relations: Sequence[str] = (),
    ancestors: TermPath = (),
    also_in: Sequence[str] = (),
    numbers: Numbers = (),
) -> str:
    name, identifier = dag.name(term), dag.hierarchy.ids[term]
    facts = [identifier] if identifier != name else []
    if relations := telling(relations):
        facts.append(" and ".join(relations))
    if children := len(dag.edges_to_terms(term)):
        facts.append(counted(children, "child", "children"))
    lines = [f"<b>{escaped(name)}</b>", escaped(" · ".join(facts))]
    if dag.hierarchy.is_gene[term]:
        lines.append(escaped(dag.hierarchy.descriptions.of(term).definition, 120))
    lines += [f"{escaped(caption, 60)}: <b>{escaped(value)}</b>" for caption, value in numbers]
    names = [dag.name(above) for above in ancestors if above != dag.added_root]
    if len(names) > 14:
        names[3:-9] = [f"({len(names) - 12:,} more)"]
    lines.append(" › ".join(escaped(name, 80) for name in names))
    width = ' width="360"' if len(lines[-1]) > 55 or len(name) > 50 else ""
    if also_in:
        lines.append(f"<i>Also lies in</i> {escaped(some_of(also_in, 4))}")
    wrap = "" if width else ' style="white-space: pre"'
    return f"<table{width}><tr><td{wrap}>{'<br>'.join(filter(None, lines))}</td></tr></table>"

"""A report to send: one HTML file with the figure, a table that sorts and searches, and the methods."""

import math
from collections.abc import Sequence
from html import escape
from pathlib import Path
from string import Template
from typing import Any

import numpy as np

from dagmapview.base.errors import Notice
from dagmapview.base.folders import resource
from dagmapview.base.phrases import one_line
from dagmapview.model.findings import RANKED
from dagmapview.model.result_table import ResultTable
from dagmapview.pipeline.inputs.findings import Study

_MOST_ROWS = 5000


def findings_report(study: Study, table: ResultTable, svg: str, title: str) -> bytes:
    findings = study.findings
    table = table.take(np.flatnonzero(table.columns["theme"] != ""))
    names = dict(zip(table.columns["id"], table.columns["name"], strict=True))
    columns = {
        "Group": table.columns["group"],
        "Direction": table.columns["direction"],
        "Term": table.columns["name"],
        "id": table.columns["id"],
        "Theme": np.array(
            ["; ".join(names.get(h, h) for h in own.split("|")) for own in table.columns["theme"]], object
        ),
        "Hits": table.columns["hits"],
        "Size": table.columns["size"],
        "NES" if findings.test == RANKED else "Effect": table.columns["effect"],
        "p": table.columns["p_value"],
        "FDR": table.columns["fdr"],
        "Genes": np.array([own.replace(",", ", ") for own in table.columns["genes"]], object),
    }
    title = title or f"Findings in {Path(findings.source).name}"
    return report(
        svg,
        title,
        ResultTable(table.terms, columns),
        "Findings",
        study.methods,
        study.notices,
        findings.source,
    )


def report(
    svg: str,
    title: str,
    table: ResultTable,
    caption: str,
    methods: str,
    notices: Sequence[Notice],
    source: str,
) -> bytes:
    """The table has a column `id`. Empty columns are left out, and so is the folder of `source`."""
    cells = {name: column[:_MOST_ROWS].tolist() for name, column in table.columns.items()}
    shown = {name: own for name, own in cells.items() if any(each != "" and each == each for each in own)}
    rows = (
        f'<tr data-id="{_text(identifier)}">'
        f"{''.join(_cell(name, own[at]) for name, own in shown.items())}</tr>"
        for at, identifier in enumerate(cells["id"])
    )
    warnings = "".join(
        f"<li>{_text(str(notice).replace(source, Path(source).name))}</li>" for notice in notices
    )
    page = Template(resource("report.html").read_text(encoding="utf-8")).substitute(
        title=_text(title),
        figure=svg,
        methods=_text(methods),
        warnings=f"<details><summary>Warnings</summary><ul>{warnings}</ul></details>" * bool(notices),
        caption=f"{caption} ({f'the first {_MOST_ROWS:,} of ' * (len(table) > _MOST_ROWS)}{len(table):,})",
        headings="".join(f"<th>{_text(name)}</th>" for name in shown),
        rows="\n".join(rows),
    )
    return page.encode(errors="replace")


def _cell(column: str, value: Any) -> str:
    if isinstance(value, str):
        return (
            ('<td class="genes">' if column == "Genes" else "<td>") + f"{_text(value)} </td>"
            if value
            else "<td></td>"
        )
    if not math.isfinite(value):
        return "<td></td>"
    return f'<td data-number="{value!r}">{f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"} </td>'


def _text(text: str) -> str:
    return escape(one_line(text))

"""What is said of a table before it is used."""

from dagmapview.model.view import View
from dagmapview.model.view.parts import TableFile
from dagmapview.pipeline.maps.table_preview import preview_of
from dagmapview.pipeline.steps import Steps
from tests.support import CELL, hierarchy_of


def test_repeated_rows_are_told_of_for_findings_too_if_the_table_has_any(write):
    def said(headings):
        table = TableFile(str(write(f"id,{headings}\nT:3,1,0.1\nT:3,2,0.2\nT:4,1,0.01\n", "t.csv")))
        preview = preview_of(hierarchy_of(CELL), View().genes, View().graph, table, Steps())
        return next(each.summary for each in preview.measurements.notices if "several rows" in each.summary)

    assert "for findings the strongest row counts; on the map" in said("log2FoldChange,padj")
    assert "averaged" in said("a,b") and "findings" not in said("a,b").partition("several rows")[2]

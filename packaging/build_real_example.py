"""Renews the real example: python packaging/build_real_example.py human_macrophage_ifng_deseq2.csv.gz"""

import csv
import gzip
import lzma
import sys
from pathlib import Path

from dagmapview.base.folders import resource
from dagmapview.model.view import View
from dagmapview.model.view.options import with_options
from dagmapview.pipeline.inputs.saved_views import view_json
from dagmapview.pipeline.inputs.sources import open_hierarchy

CREDIT = (
    "# Human macrophages with interferon gamma against naive ones (Alasoo et al. 2018). "
    "DESeq2's result as in GeneTonic by Federico Marini (MIT licence)"
)
NUMBERS = "baseMean", "log2FoldChange", "stat", "pvalue", "padj"


def _short(cell: str) -> str:
    return cell if cell in ("", "NA") else f"{float(cell):.4g}"


def main(source: Path) -> None:
    with gzip.open(source, "rt", newline="") as file:
        rows = [
            [row[""], row["SYMBOL"], *(_short(row[name]) for name in NUMBERS)] for row in csv.DictReader(file)
        ]
    lines = [CREDIT, *map("\t".join, [["gene_id", "symbol", *NUMBERS], *rows]), ""]
    table, saved = resource("macrophage-ifng.tsv.xz"), resource("macrophage.dagmap")
    table.write_bytes(lzma.compress("\n".join(lines).encode()))
    options = {"findings": table, "data": table, "color": "log2FoldChange", "hide": "unmeasured"}
    saved.write_bytes(view_json(open_hierarchy(None), with_options(View(), options), saved))


if __name__ == "__main__":
    main(Path(sys.argv[1]))

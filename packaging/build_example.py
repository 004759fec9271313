"""Builds the example: python packaging/build_example.py org.Hs.eg.sqlite

The database is in Debian's r-bioc-org.hs.eg.db, under usr/lib/R/site-library/org.Hs.eg.db/extdata.
From it come the human annotations. The time series is invented here.
"""

import argparse
import lzma
import sqlite3
from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing
from datetime import datetime
from pathlib import Path

import numpy as np

from dagmapview.base.files import write_whole
from dagmapview.base.folders import resource
from dagmapview.model.view import View
from dagmapview.model.view.options import with_options
from dagmapview.pipeline.inputs.saved_views import view_json
from dagmapview.pipeline.inputs.sources import open_hierarchy
from dagmapview.pipeline.maps.map import Map, build_map

ANNOTATIONS, SERIES, VIEW = "human.gaf.xz", "invented-series.tsv", "example.dagmap"
HOURS = (0, 1, 2, 4, 8, 12, 24, 48)
# The story that the invented numbers tell: a term, its genes' greatest log2 change, and when.
WAVES = (
    ("GO:0006954", 2.6, 2),  # inflammatory response
    ("GO:0051607", 3.0, 6),  # defense response to virus
    ("GO:0006915", 1.6, 14),  # apoptotic process
    ("GO:0000278", -2.4, 12),  # mitotic cell cycle
    ("GO:0006412", -2.0, 6),  # translation
    ("GO:0006091", -1.8, 24),  # generation of precursor metabolites and energy
    ("GO:0006629", -1.2, 10),  # lipid metabolic process
)
_GENES_OF_A_WAVE, _BYSTANDERS = 130, 500


def gaf_lines(database: sqlite3.Connection) -> Iterator[str]:
    """A gene's name and synonyms stand only in its first row, which keeps the file small."""
    facts = dict(database.execute("select name, value from metadata"))
    dated = datetime.strptime(facts["GOEGSOURCEDATE"], "%Y-%b%d").date()
    yield "!gaf-version: 2.1"
    yield f"!date-generated: {dated}"
    origin = "NCBI Gene and the GO Consortium, by way of Bioconductor's org.Hs.eg.db"
    yield f"!credit: Human annotations of {dated}, from {origin}"
    yield "!Converted for DAGmap View from org.Hs.eg.db, by Marc Carlson, under the Artistic License 2.0."
    synonyms = defaultdict[int, list[str]](list)
    # In a table, the official symbol of a gene without annotations means that gene, and not one with them.
    official = {symbol for (symbol,) in database.execute("select symbol from gene_info")}
    annotated = database.execute("select symbol from gene_info where _id in (select _id from go)")
    taken = official.difference(symbol for (symbol,) in annotated)
    for table, column in (("alias", "alias_symbol"), ("ensembl", "ensembl_id"), ("uniprot", "uniprot_id")):
        for key, synonym in database.execute(f"select distinct _id, {column} from {table} order by 1, 2"):
            synonyms[key] += [synonym] * (synonym not in taken)
    rows = database.execute(
        "select distinct _id, gene_id, symbol, gene_name, go_id, evidence, ontology "
        "from go join genes using (_id) join gene_info using (_id) order by _id, go_id, evidence"
    )
    for key, gene, symbol, name, term, evidence, ontology in rows:
        about = [name, "|".join(s for s in synonyms.pop(key) if s != symbol)] if key in synonyms else ["", ""]
        fields = ["NCBIGene", gene, symbol, "", term, "", evidence, "", ontology[1], *about]
        yield "\t".join([*fields, "gene", "taxon:9606", "", ""])


def series_lines(map_: Map) -> Iterator[str]:
    random, hierarchy, genes = np.random.default_rng(1), map_.hierarchy, map_.subject.membership.genes
    symbols, uses = np.unique([hierarchy.names[gene] for gene in genes.tolist()], return_counts=True)
    genes = genes[np.isin([hierarchy.names[gene] for gene in genes.tolist()], symbols[uses == 1])]
    hours = np.array(HOURS, float)
    curves = {
        gene: np.zeros(len(hours)) for gene in random.choice(genes, _BYSTANDERS, replace=False).tolist()
    }
    for identifier, height, peak in WAVES:
        members = genes[map_.dag.levels_below(hierarchy.live_term(identifier))[genes] >= 0]
        for gene in random.choice(members, _GENES_OF_A_WAVE, replace=False).tolist():
            phase = hours / (peak * random.lognormal(0, 0.25))
            curves[gene] = height * random.uniform(0.5, 1.3) * phase * np.exp(1 - phase)
    yield "# Invented data: log2 changes in a made-up infection. Nothing here was measured."
    yield "\tInvented log2 change"
    yield "\t".join(["gene", *(f"{hour} h" for hour in HOURS)])
    for gene in sorted(curves, key=hierarchy.names.__getitem__):
        values = curves[gene] + random.normal(0, 0.25, len(hours))
        yield "\t".join([hierarchy.names[gene], *(f"{value:.2f}" for value in values)])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("database", type=Path, help="org.Hs.eg.sqlite")
    parser.add_argument("-o", "--output", type=Path, default=resource(""), help="a folder")
    arguments = parser.parse_args()
    folder = arguments.output.resolve()
    with closing(sqlite3.connect(f"{arguments.database.resolve().as_uri()}?mode=ro", uri=True)) as database:
        gaf = "\n".join(gaf_lines(database)) + "\n"
    write_whole(folder / ANNOTATIONS, [lzma.compress(gaf.encode(), preset=9 | lzma.PRESET_EXTREME)])

    go, view = open_hierarchy(None), with_options(View(), {"annotations": folder / ANNOTATIONS})
    series = "\n".join(series_lines(build_map(go, with_options(view, {"duplication": "tree"})))) + "\n"
    write_whole(folder / SERIES, [series.encode()])
    shown = {"root": "GO:0008150", "hide": "unmeasured"}
    colored = {"data": folder / SERIES, "samples": "all", "color": "8 h"}
    write_whole(folder / VIEW, [view_json(go, with_options(view, shown | colored), folder / VIEW)])


if __name__ == "__main__":
    main()

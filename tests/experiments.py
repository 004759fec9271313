"""An invented experiment on 900 genes, whose first 60 go up and whose last 40 go down."""

import warnings

import numpy as np
import pandas as pd
from scipy import stats

import dagmapview

GENES = [f"G{number}" for number in range(900)]
_chance = np.random.default_rng(5)
SETS = {
    "rise": GENES[:30],
    "early rise": GENES[:22] + GENES[200:204],
    "late rise": GENES[30:60],
    "very late rise": GENES[38:60] + GENES[210:214],
    "long rise": GENES[12:48],
    "fall": GENES[-40:-10],
    "steep fall": GENES[-30:] + GENES[300:305],
    **{f"chance {n}": _chance.choice(GENES[:-50], 12 + 5 * n, replace=False).tolist() for n in range(20)},
}
GMT = "".join(f"{name}\tna\t" + "\t".join(genes) + "\n" for name, genes in SETS.items())
ANNOTATED = {gene for genes in SETS.values() for gene in genes}


def deseq2(seed=0, shift=6):
    stat = np.random.default_rng(seed).normal(size=900) + np.repeat([shift, 0, -shift], [60, 800, 40])
    p = 2 * stats.norm.sf(abs(stat))
    columns = {"baseMean": 50.0, "log2FoldChange": stat / 3, "stat": stat, "pvalue": p}
    return pd.DataFrame(columns | {"padj": stats.false_discovery_control(p)}, index=GENES)


def found_in(table, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", dagmapview.InputWarning)
        return dagmapview.findings(table, **options)


def rows_of(found):
    return pd.DataFrame(found.table)


def warned(found, words):
    return sum(words in text for text in found.summary["warnings"])

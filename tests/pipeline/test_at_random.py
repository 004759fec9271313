"""Seeded mixtures of options: each gives a file or a refusal. DAGMAPVIEW_TEST_SEEDS asks for more of them."""

import random

import pytest

import dagmapview
from dagmapview.model.view.options import OPTIONS
from tests.support import CATEGORIES, CELL, GENES, MATRIX, PATHWAY, SEEDS, SERIES

MIXTURES = 40
EXTREMES = {
    "size": ["16x16", "16x900", "900x16", "200x120", "640x400"],
    "aspect": [0.001, 1, 1000],
    "depth": [0, 1, "all"],
    "border": [0, 50],
    "zoom": [1, 3, 1e9],
    "center": ["0,0", "1,1"],
    "font_size": [6, 96],
    "line_width": [0, 10],
    "background": ["#000"],
    "line_color": ["#f00"],
    "color_range": ["1,0", "-1e300,1e300", "1e-300,2e-300"],
    "rings": [1, 4],
    "layers": [2, 6],
    "steps": [0, 50],
    "threshold": [0, 0.5, 1],
    "top": [2, 5],
    "min_importance": [0.1],
    "vertex_size": ["none", "katz"],
    "vertex_color": ["none", "eigenvector"],
    "search": ["c", "zzz"],
}
# Any value but the usual one is refused for these files.
SPARED = ("format", "signals", "compare", "convert")
CHOICES = {
    name: option.metavar.split("|")
    for name, option in OPTIONS.items()
    if "|" in option.metavar and option.metavar.islower() and name not in SPARED
}


def subjects(write):
    """A file, the options that it needs, and values that suit it."""
    long = "a long name " * 9
    levels = write(
        f"id,{long},b,c\n" + "".join(f"g{i},{i},{i * i % 7},{4 - i}\n" for i in range(1, 9)), "levels.csv"
    )
    terms, columns = ["T:1", "T:3", "T:5", "T:9", "g1"], ["t1", "t2", "mass", "padj"]
    of_terms = dict.fromkeys(("focus", "root", "also_select", "together"), terms)
    of_columns = dict.fromkeys(("color", "area", "saturation"), columns)
    more = {"filter": ["padj<0.05", "t1>9"], "samples": ["t1..t3", "all"], "study_genes": ["ABC1,ABC2"]}
    of_levels = {name: [long, "b", "c"] for name in ("color", "area", "saturation", "overlay_color")}
    return [
        (CELL, {"select": "T:3"}, of_terms | {"relations": ["all"], "matrix": [write(MATRIX, "m.csv")]}),
        (CELL, {"annotations": GENES, "data": SERIES, "select": "T:5"}, of_terms | of_columns | more),
        (CATEGORIES, {"overlay": PATHWAY, "data": levels, "select": "g1"}, of_levels | {"samples": ["all"]}),
    ]


@pytest.mark.filterwarnings("ignore::dagmapview.InputWarning", "error::RuntimeWarning")
@pytest.mark.parametrize("seed", range(SEEDS))
def test_any_mixture_is_drawn_or_refused(qapp, write, tmp_path, seed):
    chance, offered, saved = random.Random(seed), subjects(write), 0
    for count in range(MIXTURES):
        file, needed, own = chance.choice(offered)
        options = {"size": "480x300", "steps": 20, "layout": chance.choice(CHOICES["layout"]), **needed}
        for values, share in ((CHOICES, 0.15), (EXTREMES, 0.15), (own, 0.3)):
            options |= {name: chance.choice(each) for name, each in values.items() if chance.random() < share}
        out = (
            tmp_path
            / f"{count}.{chance.choice(['png', 'png', 'svg', 'pdf', 'json', 'tsv', 'gif', 'dagmap'])}"
        )
        try:
            dagmapview.draw(file, **options).save(out)
            saved += out.stat().st_size > 0
        except dagmapview.InputError:
            assert not out.exists()
        except Exception as fault:
            raise AssertionError(f"{file.name} {out.suffix} {options}") from fault
    assert saved > MIXTURES / 4

"""Makes the gallery's figures, from the bundled GO and the real example: python packaging/gallery.py"""

import warnings
from pathlib import Path
from typing import Any

import dagmapview
from dagmapview.model.view.choices import REAL_EXAMPLE

GALLERY = Path(__file__).parents[1] / "docs/gallery"
MACROPHAGES = {"data": "bundled:macrophage-ifng.tsv.xz", "hide": "unmeasured"}
FIGURES: dict[str, dict[str, Any]] = {
    "voronoi": {
        "layout": "voronoi",
        "root": "biological_process",
        "title": "The biological processes of the Gene Ontology",
    },
    "changes": {
        "root": "biological_process",
        "subset": "goslim_generic",
        "depth": 1,
        "layout": "voronoi",
        **MACROPHAGES,
        "title": "Macrophages given interferon gamma: mean change in each category of the GO slim",
    },
    "genes": {
        "root": "response to virus",
        "layout": "voronoi",
        **MACROPHAGES,
        "title": "Macrophages given interferon gamma: the genes of the response to virus",
    },
    "ancestors": {"select": "mitochondrial translation", "panel": "ancestors", "labels": "both"},
    "network": {"findings": MACROPHAGES["data"], "source": "enriched", "top": 24, "panel": "network"},
}


def main() -> None:
    warnings.simplefilter("ignore", dagmapview.InputWarning)
    paper = {"size": "180x120mm", "dpi": 200}
    for name, options in FIGURES.items():
        dagmapview.draw(dagmapview.load(), **paper, **options).save(GALLERY / f"{name}.png")
    for name, layout in (("findings", "squarified"), ("findings-voronoi", "voronoi")):
        found = dagmapview.findings(
            REAL_EXAMPLE, layout=layout, title="Macrophages given interferon gamma", **paper
        )
        found.save(GALLERY / f"{name}.png")


if __name__ == "__main__":
    main()

"""What can be downloaded, from where, and on what terms."""

import os
import re
from typing import NamedTuple

from dagmapview.base.errors import InputError

KEGG_TERMS = (
    "KEGG is not a public database. It is © Kanehisa Laboratories, and its API is only for academic use by "
    "members of academic institutions; any other use needs a licence. See https://www.kegg.jp/kegg/legal.html."
)
_KEGG_PAUSE = 0.4  # seconds; KEGG allows 3 requests a second

# The GO Consortium renamed its files in 2026. Mirrors and archived releases have the older names.
SPECIES = {
    "human": ("Homo sapiens", "HUMAN-uniprot", "goa_human"),
    "mouse": ("Mus musculus", "MOUSE-mod", "mgi"),
    "rat": ("Rattus norvegicus", "RAT-mod", "rgd"),
    "zebrafish": ("Danio rerio", "DANRE-mod", "zfin"),
    "fly": ("Drosophila melanogaster", "DROME-mod", "fb"),
    "worm": ("Caenorhabditis elegans", "CAEEL-mod", "wb"),
    "yeast": ("Saccharomyces cerevisiae", "YEAST-mod", "sgd"),
    "pombe": ("Schizosaccharomyces pombe", "SCHPO-mod", "pombase"),
    "arabidopsis": ("Arabidopsis thaliana", "ARATH-mod", "tair"),
    "dictyostelium": ("Dictyostelium discoideum", "DICDI-mod", "dictybase"),
    "ecoli": ("Escherichia coli", "ECOLI-uniprot", "ecocyc"),
}


class Offer(NamedTuple):
    title: str
    file_name: str
    format: str
    addresses: tuple[str, ...]  # the next is tried if one is not found
    terms: str = ""  # to be shown first
    pause: float = 0.0  # between requests


def offer(what: str, name: str = "") -> Offer:
    """`what` is go, gaf with a species, or kegg with an organism's code."""
    go = os.environ.get("DAGMAPVIEW_GO_URL", "https://current.geneontology.org").rstrip("/")
    kegg = os.environ.get("DAGMAPVIEW_KEGG_URL", "https://rest.kegg.jp").rstrip("/")
    name = name.strip().lower()
    if what == "go":
        return Offer("the Gene Ontology", "go-basic.obo", "obo", (f"{go}/ontology/go-basic.obo",))
    if what == "gaf":
        if name not in SPECIES:
            raise InputError(f"there is no species {name!r}; choose from {', '.join(SPECIES)}")
        latin, new, old = SPECIES[name]
        addresses = f"{go}/annotations/gaf/{new}.gaf.gz", f"{go}/annotations/{old}.gaf.gz"
        return Offer(f"the annotations of {latin}", f"{name}.gaf.gz", "gaf", addresses)
    if not re.fullmatch("[a-z]{2,4}", name):
        raise InputError(f"{name!r} is no KEGG organism code; those have 3 or 4 letters, such as eco or hsa")
    address = f"{kegg}/get/br:{name}00001"
    return Offer(
        f"KEGG's hierarchy for {name}", f"{name}00001.keg", "keg", (address,), KEGG_TERMS, _KEGG_PAUSE
    )

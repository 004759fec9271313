"""Reads an overlay of any format."""

from pathlib import Path

from dagmapview.model.errors import InputError
from dagmapview.model.overlays import GeneNetwork, Link
from dagmapview.readers import detect
from dagmapview.readers.kgml import read_kgml
from dagmapview.readers.operons import Match, read_operons
from dagmapview.readers.sif import read_sif
from dagmapview.readers.text import read_text


def read_overlay(path: Path, match: Match) -> GeneNetwork:
    text = read_text(path)
    kind = detect.detect_format(text, path)
    if kind in (*detect.DOCUMENTS, "gaf", "gene2go"):
        raise InputError(f"{path}: an overlay is KGML, SIF or a table of operons, and this is {kind.upper()}")
    if kind == detect.KGML:
        return read_kgml(text, path)
    if kind != "sif":
        return read_operons(path, match)
    graph = read_sif(text, path)
    ends = zip(graph.links.source.tolist(), graph.links.target.tolist(), strict=True)
    links = dict.fromkeys(Link((graph.ids[a],), (graph.ids[b],)) for a, b in ends if a != b)
    return GeneNetwork(str(path), path.name, graph.ids, list(links), notices=graph.notices)

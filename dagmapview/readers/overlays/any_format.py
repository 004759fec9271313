"""Reads an overlay of any format."""

from pathlib import Path

from dagmapview.base.errors import InputError
from dagmapview.model.genes.gene_graphs import GeneGraph, Link
from dagmapview.readers import detect
from dagmapview.readers.hierarchies.sif import read_sif
from dagmapview.readers.overlays.kgml import read_kgml
from dagmapview.readers.overlays.operons import Match, read_operons
from dagmapview.readers.text.decoding import read_text


def read_overlay(path: Path, match: Match) -> GeneGraph:
    text = read_text(path)
    kind = detect.detect_format(text, path)
    if kind in (*detect.DOCUMENTS, "gaf", "gpad", "gene2go"):
        raise InputError(f"{path}: an overlay is KGML, SIF or a table of operons, and this is {kind.upper()}")
    if kind == detect.KGML:
        return read_kgml(text, path)
    if kind != "sif":
        return read_operons(path, match)
    graph = read_sif(text, path)
    ends = zip(graph.links.source.tolist(), graph.links.target.tolist(), strict=True)
    links = dict.fromkeys(Link((graph.ids[a],), (graph.ids[b],)) for a, b in ends if a != b)
    return GeneGraph(str(path), path.name, graph.ids, list(links), notices=graph.notices)

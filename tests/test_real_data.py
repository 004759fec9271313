"""The real files, which are not part of the project."""

import contextlib
import csv
import gzip
import io
import json
import logging

import numpy as np
import pytest

from dagmapview.base.errors import InputError
from dagmapview.model.view.choices import POLYGONS
from dagmapview.pipeline.outputs.summary import summarize
from dagmapview.readers import read_hierarchy
from dagmapview.readers.overlays.any_format import read_overlay
from dagmapview.readers.text.table import read_table
from tests.support import (
    checked_polygons,
    children_in,
    circle_ratios,
    crossings_and_chance,
    displacement_between,
    geometry_of,
    map_of,
    shares_of,
    statements,
)

ECO, SGD = "kegg_brite/eco00001.keg", "annotations/gene_association.sgd.gz"


@pytest.mark.parametrize(
    ("name", "genes", "places"),
    [
        (ECO, 3273, 5433),
        ("kegg_brite/ko00001.keg", 24_889, 57_549),
        ("kegg_brite/old_2012/cel00001.keg", None, None),
        ("kegg_brite/old_2012/cel01000.keg", None, None),
        ("proteomaps/KO_gene_hierarchy_general.tms", None, None),
    ],
)
def test_kegg_hierarchies_have_each_entry_once_and_in_all_its_places(data, name, genes, places):
    facts = summarize(map_of(data / name))
    leaf = "\t\t\t\t" if name.endswith(".tms") else "E " if "01000" in name else "D "
    rows = [
        line[len(leaf) :].split()[0]
        for line in (data / name).read_text().splitlines()
        if line.startswith(leaf) and line[len(leaf) :].strip()
    ]
    assert facts["genes"] == len(set(rows)) == (genes or len(set(rows)))
    assert facts["gene_places"] == places if places else len(set(rows)) < facts["gene_places"] <= len(rows)


@pytest.mark.parametrize(
    ("name", "terms"),
    [
        ("kegg_brite/br08901.json", 638),
        ("networks/atted.graphml", 41),
        ("networks/galFiltered_old.gml", 331),
        ("networks/ddot_test2.ont", 36),
        ("newick/pythonidae.mle.newick", 64),
        ("path_tables/krona_input.txt", 9),
        ("gmt/test_PathwayCommons12.kegg.hgnc.gmt", 949),
    ],
)
def test_the_other_hierarchies_open_unaided(data, name, terms):
    assert map_of(data / name).dag.term_count == terms


def test_the_three_forms_of_an_ontology_give_the_same_go_terms_and_edges(data):
    def go_part(name):
        read = read_hierarchy(data / name)
        terms = {pair for pair in zip(read.ids, read.names, strict=True) if pair[0].startswith("GO:")}
        alt_ids = {alt_id: read.ids[term] for alt_id, term in read.alt_ids.items()}
        return terms, {s for s in statements(read) if s[0][:3] == s[2][:3] == "GO:"}, alt_ids

    obo = go_part("go/go-nucleus.obo")
    assert obo == go_part("owl/go-nucleus.owl") == go_part("obographs/go-nucleus.json")
    assert (len(obo[0]), len(obo[1]) > 100) == (78, True)


@pytest.mark.parametrize("mode", ["auto", "tree", "merge"])
def test_each_genes_copies_add_up_to_its_share_of_the_abundance(data, mode):
    table = data / "expression/eco_abundance.tsv"
    listed = {line.split()[1] for line in (data / ECO).read_text().splitlines() if line.startswith("D ")}
    rows = list(csv.reader(table.read_text().splitlines(), delimiter="\t"))[1:]
    values = {gene: float(value) for gene, value in rows if gene in listed and float(value)}
    shares = shares_of(geometry_of(data / ECO, data=table, area="glucose", duplication=mode))
    total = sum(values.values())
    expected = pytest.approx({gene: value / total for gene, value in values.items()}, rel=1e-9, abs=0)
    assert {gene: share for gene, share in shares.items() if gene in listed} == expected


@pytest.mark.parametrize(
    ("name", "on", "ids", "color", "samples", "least"),
    [
        (
            "expression/K12_SQ_vs_gluc_results_padj0.05_DAVID_operonMapper.tsv",
            ECO,
            "locus_tag",
            "log2FoldChange",
            0,
            853,
        ),
        (
            "expression/Ecoli_19_Conditions_Proteomics.csv",
            ECO,
            "Gene",
            "Protein copies/cell: glucose",
            19,
            1580,
        ),
        ("operons/biocyc_operon_annotations.txt", ECO, "Accession-1", "Left-End-Position", 0, 3200),
        ("expression/galExpData.csv", "networks/galFiltered.sif", "GENE", "gal1RGexp", 3, 325),
        ("expression/Spellman.csv", SGD, "time", "40", 23, 4000),
        ("enrichment/REVIGO.csv", None, "term_ID", "log10 p-value", 0, 320),
        ("enrichment/clusterProfiler_GO_a.csv", None, "ID", "p.adjust", 0, 60),
        ("enrichment/david_output_chart_BPonly_ifng_vs_naive.txt", None, "Term", "Benjamini", 0, 220),
        ("enrichment/topgotable_res_IFNg_vs_naive.txt", None, "GO.ID", "p.value_elim", 0, 470),
    ],
)
def test_each_table_opens_unaided(data, go, name, on, ids, color, samples, least):
    hierarchy, genes = (go, {"annotations": data / on}) if on == SGD else (data / on if on else go, {})
    found = summarize(map_of(hierarchy, data=data / name, duplication="tree", **genes))["data"]
    assert (found["id_column"], found["color"], len(found["samples"])) == (ids, color, samples)
    assert least <= found["matched"] <= found["ids"]


def test_a_table_of_other_genes_names_the_download(data, go):
    path = data / "expression/deseq2_condition_treated_results.csv"
    assert read_table(path).names[:3] == ["column 1", "baseMean", "log2FoldChange"]
    with pytest.raises(InputError, match=r"look like fly genes.*download gaf fly"):
        map_of(go, data=path)


@pytest.mark.parametrize(
    ("name", "genes"),
    [("geneid2go.map", 100), ("goa_human_head_gaf22.gaf", 3), ("test-qualifiers-2.2.gaf", 5)],
)
def test_annotations_open_unaided(data, go, name, genes):
    assert len(map_of(go, annotations=data / "annotations" / name, hide="empty").hierarchy.genes) == genes


def test_p_values_equal_those_of_goatools(data, go, tmp_path):
    from goatools.go_enrichment import GOEnrichmentStudy
    from goatools.obo_parser import GODag

    files = {name: data / "goatools" / name for name in ("association", "study", "population")}
    (obo := tmp_path / "go.obo").write_bytes(gzip.decompress((data / "go/go.obo.gz").read_bytes()))

    def live(identifier):  # goatools would test an alt id as a term of its own
        term = theirs.get(identifier)
        return term and (live(term.replaced_by) if term.is_obsolete else term.item_id)

    with contextlib.redirect_stdout(io.StringIO()), contextlib.ExitStack() as stack:
        logging.disable()
        stack.callback(logging.disable, logging.NOTSET)
        theirs = GODag(str(obo), {"relationship", "replaced_by"}, load_obsolete=True, prt=None)
        rows = (line.split("\t") for line in files["association"].read_text().splitlines())
        annotations = {gene: set(filter(None, map(live, terms.split(";")))) for gene, terms in rows}
        study, population = (set(files[name].read_text().split()) for name in ("study", "population"))
        same = {"relationships": {"part_of"}, "methods": ["fdr_bh"], "alternative": "greater", "log": None}
        results = GOEnrichmentStudy(population, annotations, theirs, **same).run_study(study)

    files["annotations"] = files.pop("association")
    ours = map_of(go, duplication="tree", **files).data.enrichment.table.columns
    for column, field in (("p_value", "p_uncorrected"), ("fdr", "p_fdr_bh")):
        expected = pytest.approx({row.GO: getattr(row, field) for row in results}, rel=1e-9, abs=0)
        assert dict(zip(ours["id"], ours[column], strict=True)) == expected


K12 = "expression/K12_SQ_vs_gluc_results_padj0.05_DAVID_operonMapper.tsv"


def polygon_facts(geometry, tolerance):
    polygons = checked_polygons(geometry, tolerance)
    return len(polygons), circle_ratios(np.delete(polygons, list(children_in(geometry)))).mean()


def test_voronoi_cells_of_kegg_are_exact_and_round_and_follow_a_template(data, tmp_path):
    eco, ko = data / "kegg_brite/eco00001.keg", data / "kegg_brite/ko00001.keg"
    free, model = geometry_of(eco, layout="voronoi"), geometry_of(ko, layout="voronoi")
    assert polygon_facts(free, 1e-6) == (5649, pytest.approx(1.4, abs=0.1))
    assert polygon_facts(model, 1e-6)[1] <= 1.5
    (template := tmp_path / "ko.json").write_text(json.dumps(model))
    near = displacement_between(geometry_of(eco, layout="voronoi", template=template), model)
    assert (np.divide(near, displacement_between(free, model)) <= 0.5).all()


@pytest.mark.parametrize("layout", POLYGONS)
def test_every_polygon_has_the_area_of_its_abundance(data, layout):
    table = {"data": data / "expression/eco_abundance.tsv", "area": "glucose"}
    assert (
        polygon_facts(geometry_of(data / "kegg_brite/eco00001.keg", layout=layout, **table), 1e-4)[0] == 3237
    )


@pytest.mark.parametrize("layout", ["voronoi", "squarified"])
def test_three_pathways_have_far_fewer_crossings_than_by_chance(data, layout):
    pathways = [data / f"kgml/eco000{number}.xml" for number in (10, 20, 30)]
    geometry = geometry_of(data / "kegg_brite/eco00001.keg", layout=layout, overlay=pathways, weight="copies")
    actual, by_chance = crossings_and_chance(geometry)
    assert actual <= 0.2 * by_chance > 100


def test_real_operons_and_a_pathway_of_relations(data):
    eco = data / "kegg_brite/eco00001.keg"
    for name, lac in (
        ("operons/biocyc_operon_annotations.txt", "b0342 b0343 b0344"),
        (K12, "b1264 b1263 b1262"),
    ):
        map_ = map_of(eco, layout="voronoi", overlay=data / name)
        first, second, third = map(map_.hierarchy.find, lac.split())
        assert {(first,), (third,)} == set(map_.overlay.wiring.partners(second))
        assert (first in map_.overlay.wiring.firsts) == (name == K12)  # BioCyc's table has no strands
    cycle = read_overlay(data / "kgml/hsa04110.xml", None)
    assert len(cycle.links) > 60 and not cycle.compounds

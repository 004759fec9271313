"""Small inputs in the shape of real files, each of which once gave a wrong result."""

import csv

import pytest

from dagmapview.base.errors import InputError
from dagmapview.pipeline.inputs.sources import open_hierarchy
from dagmapview.pipeline.outputs.summary import summarize
from dagmapview.pipeline.outputs.term_table import term_table
from dagmapview.readers import read_annotations
from tests.support import FILES, edges_of, geometry_of, map_of, run, shares_of, statements

pytestmark = pytest.mark.filterwarnings("ignore::dagmapview.InputWarning")
CASES = FILES / "cases"
APOPTOSIS, CYCLE, TRANSLATION, MEMBRANE = "GO:0006915", "GO:0007049", "GO:0006412", "GO:0016020"
ORTHOLOGS = {
    "00010 Glycolysis": "K00844 K01810 K00850 K00134 K00927 K00001",
    "03010 Ribosome": "K02863 K02886 K02981 K02967 K02358 K02864",
    "00020 Citrate cycle": "K01647 K01681",
}


@pytest.fixture(params=["invented", "real"])
def ko(request, write):
    if request.param == "real":
        return request.getfixturevalue("data") / "kegg_brite/ko00001.keg"
    rows = [
        f"B  {name}\n" + "".join(f"C    {k}  x{k}; about\n" for k in ks.split())
        for name, ks in ORTHOLOGS.items()
    ]
    return write("+C\tKO\nA09100 Metabolism\n" + "".join(rows), "ko.keg")


def colors(map_):
    names, values = map_.hierarchy.label, map_.shading.values
    return {names(term): values[term] for term in range(len(values)) if values[term] == values[term]}


def weights(map_):
    table = term_table(map_).columns
    return dict(zip(table["name"], table["weight"], strict=True))


def warnings_of(map_):
    return "\n".join(map(str, map_.notices))


class TestWhichGene:
    def test_an_own_row_beats_a_synonyms_and_na_is_no_id(self, on_human):
        found = colors(on_human(data=CASES / "synonyms_and_NA.csv"))
        assert [found[name] for name in ("CEP290", "XK", "COX1", "ND1", "TP53")] == [2, -2, 1.5, 1.4, 1]
        assert "PTGS1" not in found

    def test_a_synonym_counts_only_while_the_gene_has_no_row_of_its_own(self, on_human, write):
        assert colors(on_human(data=write("gene,v\nP53,-9\nTP53,1\n")))["TP53"] == 1
        assert colors(on_human(data=write("gene,v\nP53,-9\nCDK1,1\n", "b.csv")))["TP53"] == -9

    def test_a_terms_own_row_beats_an_alt_ids(self, on_go, write):
        assert colors(on_go(data=write("id,v\nGO:0006915,2\nGO:0006917,-9\n")))[APOPTOSIS] == 2

    def test_maxquant_has_its_intensities_as_samples(self, on_human):
        facts = summarize(on_human(data=CASES / "proteinGroups.txt"))["data"]
        assert (facts["tool"], facts["id_column"], facts["matched"]) == (
            "MaxQuant",
            "Majority protein IDs",
            8,
        )
        assert facts["samples"] == [f"LFQ intensity {name}" for name in ("A1", "A2", "B1", "B2")]
        assert facts["color"] == "LFQ intensity A1"

    def test_maxquants_reverse_hits_contaminants_and_zeros_are_left_out(self, on_human, write):
        rows = [
            "P04637\t5\t\t",
            "P06493\t6\t+\t",
            "P24941\t7\t\t+",
            "CON__P02768;P02768\t8\t\t",
            "P60709\t0\t\t",
        ]
        text = "\n".join(["Protein IDs\tLFQ intensity A\tReverse\tPotential contaminant", *rows])
        map_ = on_human(data=write(text))
        assert {name for name in colors(map_) if not name.startswith("GO:")} == {"TP53"}
        assert "3 rows of reverse hits and contaminants" in warnings_of(map_)

    def test_p_values_are_no_ids(self, on_human):
        with pytest.raises(InputError, match=r"none of its ids in gene \(gene_0"):
            on_human(data=CASES / "numbers_as_ids.csv")

    def test_a_list_finds_its_ids_as_a_table_does(self, on_human):
        result = on_human(study=CASES / "pandas300.csv").data.enrichment
        assert result.study_size > 290 and (result.table.columns["fdr"] < 0.05).sum() == 0

    def test_a_protein_group_is_one_gene(self, on_human):
        assert on_human(study=CASES / "groups.txt").data.enrichment.study_size == 4

    def test_two_proteins_of_one_symbol_are_one_gene(self, on_go):
        map_ = on_go(annotations=CASES / "dup.gaf", study_genes="ABC1,ABC2")
        assert (map_.data.enrichment.study_size, map_.data.enrichment.population_size) == (2, 3)
        assert map_.hierarchy.find("A0A000001") == map_.hierarchy.find("P00001")

    def test_mouse_symbols_do_not_pass_as_human_unnoticed(self, on_human):
        assert "these look like mouse symbols" in warnings_of(on_human(study=CASES / "mouse.txt"))


class TestBackground:
    @pytest.mark.parametrize(
        ("study", "size"), [("ABC1,ABC2,ABC3", 10), ("ABC1,URS0000000001_9606", 20), ("ABC1,abc_complex", 10)]
    )
    def test_it_has_the_kinds_of_the_study_and_no_complex(self, on_go, study, size):
        map_ = on_go(annotations=CASES / "with_rna.gaf", study_genes=study)
        assert map_.data.enrichment.population_size == size
        assert f"the background is the {size} annotated genes of the study's kinds" in warnings_of(map_)

    def test_on_kegg_it_is_the_annotated_genes(self, ko):
        result = map_of(ko, annotations=CASES / "ko.tsv", study=CASES / "ko_study.txt").data.enrichment
        assert (result.population_size, result.table.columns["p_value"][0]) == (5, pytest.approx(0.1))

    def test_only_the_categories_above_the_users_genes_stay(self, ko):
        map_ = map_of(ko, annotations=CASES / "user_ko.txt", hide="empty")
        leaves = {map_.hierarchy.ids[term] for term in map_.dag.order if map_.dag.is_leaf[term]}
        assert (leaves, summarize(map_)["genes"], map_.notices) == ({"gene2", "gene3", "gene5"}, 3, ())

    def test_a_whole_table_as_the_study_is_warned_of(self, on_human, write):
        table = write("gene,log2FC,pvalue\nTP53,1,0.001\nCDK1,0.1,0.8\nCDK2,0,0.5\n")
        assert "dagmapview findings" in warnings_of(on_human(study=table))
        assert "findings" not in warnings_of(on_human(study=CASES / "pandas300.csv"))

    def test_the_real_whole_table_is_too(self, on_human, data):
        map_ = on_human(study=data / "de/human_airway_dex_deseq2_ensembl_only.csv.gz")
        assert warnings_of(map_).count("whole table") == 1


class TestResultsOfOtherTools:
    def test_a_keyword_is_not_the_term_of_its_name(self, on_go):
        assert colors(on_go(data=CASES / "david_keywords.txt")) == {MEMBRANE: 0.6, CYCLE: 0.02}

    def test_beside_ids_a_name_counts_in_no_table(self, on_go, write):
        assert set(colors(on_go(data=write("what,padj\nGO:0007049,0.01\nSynapse,0.02\n")))) == {CYCLE}

    @pytest.mark.parametrize(("name", "samples"), [("id_and_p.txt", None), ("lists.tsv", "all")])
    def test_p_values_are_known_by_their_range(self, on_go, name, samples):
        map_ = on_go(data=CASES / name, samples=samples)
        assert colors(map_) == {APOPTOSIS: 0.04, CYCLE: 1e-5, TRANSLATION: 1e-20}
        scale = map_.shading.scale
        assert scale.is_log and scale.start > scale.end and "taken as p-values" in warnings_of(map_)

    def test_shares_are_no_p_values(self, on_go, write):
        assert not on_go(data=write("GO:0006915\t0.9999\nGO:0007049\t0.0001\n")).data.color.is_p_value

    def test_the_strongest_is_largest(self, on_go):
        found = weights(on_go(data=CASES / "score.tsv", area="p.adjust", transform="neg-log10"))
        assert [found[name] for name in ("translation", "cell cycle")] == pytest.approx([20, 5])
        assert "makes the weakest largest" in warnings_of(on_go(data=CASES / "score.tsv", area="p.adjust"))

    def test_revigos_value_is_a_log_p(self, on_go):
        map_ = on_go(data=CASES / "revigo.tsv")
        assert (map_.data.color.name, map_.data.samples, len(colors(map_))) == ("Value", (), 6)

    def test_metascapes_result_is_in_its_second_sheet(self, on_go):
        map_ = on_go(data=CASES / "metascape_result.xlsx")
        assert (map_.data.color.name, colors(map_)[CYCLE], len(colors(map_))) == ("Log(q-value)", -6, 6)

    def test_msigdbs_names_are_terms(self, on_go):
        assert colors(on_go(data=CASES / "msigdb.tsv")) == {APOPTOSIS: 0.001, CYCLE: 0.01}

    def test_a_cluster_is_a_sample(self, on_go):
        map_ = on_go(data=CASES / "compare.csv")
        assert [sample.name for sample in map_.data.samples] == ["down", "up"]
        assert colors(map_) == {APOPTOSIS: 0.6, CYCLE: 1e-5}
        assert colors(on_go(data=CASES / "compare.csv", color="up")) == {APOPTOSIS: 1e-8}
        assert colors(on_go(data=CASES / "compare.csv", color="Count: up"))[APOPTOSIS] == 9

    def test_text_can_be_filtered(self, on_go):
        assert colors(on_go(data=CASES / "compare.csv", filter="Cluster=up")) == {APOPTOSIS: 1e-8}
        assert colors(on_go(data=CASES / "compare.csv", filter="cluster = DOWN & p.adjust<0.05")) == {
            CYCLE: 1e-5
        }
        with pytest.raises(InputError, match="no 'sideways' in Cluster, which has down; up"):
            on_go(data=CASES / "compare.csv", filter="Cluster=sideways")


def pairs_in(map_):
    names, is_gene = map_.hierarchy.names, map_.hierarchy.is_gene
    edges = zip(map_.dag.parent, map_.dag.child, strict=True)
    return {(names[gene], map_.hierarchy.ids[term]) for term, gene in edges if is_gene[gene]}


class TestAnnotations:
    def test_quickgo(self, on_go):
        map_ = on_go(annotations=CASES / "quickgo.tsv")
        assert pairs_in(map_) == {("TP53", "GO:0003677"), ("BRCA1", "GO:0005515")}
        assert map_.subject.genes.annotations.evidence_counts == {"IDA": 1, "IPI": 1}

    def test_bingo(self, on_go):
        expected = {("gene1", TRANSLATION), ("gene2", TRANSLATION), ("gene3", "GO:0006096")}
        assert pairs_in(on_go(annotations=CASES / "bingo.txt")) == expected

    @pytest.mark.parametrize("order", [1, -1])
    def test_pairs_in_either_order_of_sets_that_no_hierarchy_has(self, on_go, write, order):
        rows = [tuple(line.split("\t")) for line in (CASES / "custom.tsv").read_text().splitlines()]
        assert pairs_in(on_go(annotations=write("\n".join("\t".join(row[::order]) for row in rows)))) == set(
            rows
        )

    def test_orthologs_may_come_first(self, ko, write):
        assert pairs_in(map_of(ko, annotations=write("K00844\tg1\nK01810\tg1\n"))) == {
            ("g1", "K00844"),
            ("g1", "K01810"),
        }

    def test_a_further_column_names_the_genes(self, ko):
        map_ = map_of(ko, annotations=CASES / "mapping.tsv")
        assert (pairs_in(map_), map_.notices) == (
            {("tufA", "K02358"), ("gapA", "K00134"), ("rpsB", "K02967")},
            (),
        )

    def test_gpad(self):
        read = read_annotations(CASES / "gpad2late.gpad")
        assert ([gene.id for gene in read.genes], read.terms, read.codes) == (["P1"], ["GO:0003674"], ["IDA"])


class TestHierarchies:
    def test_a_restriction_may_stand_apart(self):
        assert list(statements(open_hierarchy(CASES / "nodeid.owl"))) == [
            ("http://e.test/o#B", "part_of", "http://e.test/o#A")
        ]

    def test_the_english_label_is_taken(self):
        assert open_hierarchy(CASES / "lang.owl").names == ["cell"]

    @pytest.mark.parametrize(
        ("name", "edge"), [("part_of.json", ("XO:0000001", "XO:0000002")), ("typedef.obo", ("X:1", "X:2"))]
    )
    def test_part_of_is_known_under_any_id(self, name, edge):
        assert edge in edges_of(map_of(CASES / name).dag)

    def test_a_relation_is_still_chosen_by_its_own_id(self):
        assert edges_of(map_of(CASES / "typedef.obo", relations="R:7").dag) == {("X:1", "X:2")}

    def test_conditional_and_denied_edges_are_counted_and_not_drawn(self):
        map_ = map_of(CASES / "gci.obo")
        assert (map_.dag.edge_count, len(map_.notices[0].cases)) == (0, 2)

    def test_a_name_that_a_comment_cuts_short_is_warned_of(self):
        assert list(map_of(CASES / "bang.obo").notices[0].cases) == [
            "line 9: QS1!open",
            "line 14: QS1!capped",
        ]

    @pytest.mark.parametrize("options", [{}, {"layout": "voronoi"}, {"duplication": "merge"}])
    def test_a_weight_belongs_to_its_edge(self, options):
        map_ = map_of(CASES / "two_parents.tsv", **options)
        shares = shares_of(geometry_of(CASES / "two_parents.tsv", **options))
        assert [weights(map_)[name] for name in ("Plants", "Animals")] == pytest.approx([3, 7])
        assert [shares[name] for name in ("Plants", "Animals", "Other")] == pytest.approx([0.3, 0.7, 0.8])
        assert weights(map_of(CASES / "two_parents.tsv", root="Plants"))["Plants"] == pytest.approx(3)

    @pytest.mark.parametrize("kind", ["auto", "paths"])
    def test_reports_of_taxa_are_one_tree_with_the_right_weights(self, kind):
        found = weights(map_of(open_hierarchy(CASES / "metaphlan.txt", kind)))
        assert found == pytest.approx({"Bacteria": 100, "Alpha": 60, "Gamma": 60, "Beta": 40, "Delta": 40})
        found = weights(map_of(open_hierarchy(CASES / "kraken2.report.txt", kind)))
        assert found == pytest.approx(
            {"root": 900, "Bacteria": 900, "Alpha": 550, "Beta": 300, "unclassified": 100}
        )

    def test_extended_sif_is_a_network(self):
        assert edges_of(map_of(CASES / "extended_sif.txt").dag) == {("AAA1", "BBB1"), ("AAA1", "CCC1")}

    def test_a_pathway_keeps_its_relations_beside_its_reactions(self):
        map_ = map_of("top has " + " ".join(map(str, range(1, 13))), overlay=CASES / "mixed_kgml.xml")
        assert map_.overlay.wiring.tallies[0].within == 10


def test_the_command_line_gives_the_same_and_enrich_ends_with_the_symbols(capsys, tmp_path):
    status, _, errors = run(capsys, "enrich", "--study", CASES / "groups.txt", "-o", tmp_path / "x.tsv")
    with (tmp_path / "x.tsv").open() as file:
        rows = {row["id"]: row for row in csv.DictReader(file, delimiter="\t")}
    assert (status, "annotations of 2022-09-12" in errors, list(rows[CYCLE])[-1]) == (0, True, "symbols")
    assert rows[CYCLE]["symbols"] == "CCNA2,CCNB1,CDK1,PLK1"

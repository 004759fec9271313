import gzip
import json

import pytest

from dagmapview.base.errors import ChoiceNeeded, DownloadNeeded, InputError
from dagmapview.model.genes.matching import matcher_for
from dagmapview.pipeline.outputs.summary import summarize
from tests.support import FILES, FLY_FILES, FLY_TABLE, map_of, run

pytestmark = pytest.mark.filterwarnings("ignore::dagmapview.InputWarning")
CYCLE = "GO:0007049"


def table_of(write, ids):
    return write("id,v\n" + "".join(f"{name},{at}\n" for at, name in enumerate(ids.split())), "t.csv")


def symbols_on(map_):
    return {map_.hierarchy.names[gene] for gene in map_.hierarchy.genes if map_.dag.in_use[gene]}


@pytest.mark.parametrize(
    "ids", ["TP53 CDK1", "ENSG00000141510.9 ENSG00000170312", "P04637 P06493", "7157 983"]
)
def test_human_ids_of_any_kind_bring_the_bundled_annotations(on_go, write, ids):
    map_ = on_go(data=table_of(write, ids))
    assert symbols_on(map_) == {"TP53", "CDK1"}
    assert "look like human genes, so the bundled human annotations of 2022-09-12" in str(map_.notices[0])


@pytest.mark.parametrize(
    ("ids", "species"),
    [
        ("FBgn0039155 FBgn0025111", "fly"),
        ("ENSMUSG00000059552 ENSMUSG00000019942", "mouse"),
        ("Cdk1 Ccnb1 Trp53 Plk1", "mouse"),
        ("Cdk1 Ccnb1 Tp53 Plk1", "rat"),
        ("YAL001C YBR160W", "yeast"),
        ("AT1G01010.1 AT5G67640", "arabidopsis"),
        ("WBGene00000001 WBGene00000002", "worm"),
        ("sp|P0A8V2|RPOB_ECOLI sp|P0CE47|EFTU1_ECOLI", "ecoli"),
    ],
)
def test_another_species_needs_its_download_and_nothing_is_fetched_unasked(
    on_go, write, server, ids, species
):
    with pytest.raises(
        DownloadNeeded, match=f"run: dagmapview download gaf {species} && dagmapview download ids"
    ):
        on_go(data=table_of(write, ids))
    assert server.requests == []


@pytest.mark.parametrize(
    ("ids", "first"), [("Cdk1 Ccnb1 Plk1 Bub1", ["mouse", "rat"]), ("zzq1 zzq2", ["human", "mouse"])]
)
def test_where_the_ids_cannot_tell_it_asks(on_go, write, server, ids, first):
    with pytest.raises(ChoiceNeeded) as asked:
        on_go(data=table_of(write, ids))
    assert (asked.value.option, asked.value.choices[:2]) == ("species", first)


def test_a_species_that_is_not_on_offer_is_not_taken_for_human(on_go, write):
    with pytest.raises(InputError, match="no species on offer"):
        on_go(data=write("id,symbol,v\nENSSSCG00000017950,TP53,1\nENSSSCG00000010214,CDK1,2\n"))


def test_a_table_of_terms_gets_no_genes(on_go):
    assert not len(on_go(data=FILES / "cases/score.tsv").hierarchy.genes)


@pytest.mark.parametrize(
    "ids", ["FBgn0000001 FBgn0000002", "101 102", "aaa bbb", "Q00001 Q00002", "old1 CG0002"]
)
def test_after_the_two_downloads_every_kind_of_id_works(on_go, write, server, capsys, ids):
    server.files |= FLY_FILES
    assert [run(capsys, "download", what, "fly")[0] for what in ("gaf", "ids")] == [0, 0]
    requests = len(server.requests)
    map_ = on_go(data=table_of(write, ids), species="fly" if ids.startswith(("old", "101")) else None)
    assert (symbols_on(map_), len(server.requests)) == ({"aaa", "bbb"}, requests)
    assert "downloaded fly annotations of 2026-10-01" in str(map_.notices[0])


def test_with_the_annotations_alone_other_ids_ask_for_the_second_download(on_go, write, server, capsys):
    server.files |= FLY_FILES
    run(capsys, "download", "gaf", "fly")
    assert symbols_on(on_go(data=write(FLY_TABLE))) == {"aaa", "bbb"}
    with pytest.raises(DownloadNeeded, match="have other ids"):
        on_go(data=table_of(write, "101 102"), species="fly")


def test_a_table_opens_by_its_name_alone_and_is_saved_as_a_view(write, capsys, tmp_path):
    table = write(",baseMean,log2FoldChange,padj\nTP53,9,2,0.01\nCDK1,8,-1,0.2\n", "t.csv")
    assert run(capsys, "export", table, "-o", tmp_path / "x.dagmap")[0] == 0
    facts = json.loads(run(capsys, "info", tmp_path / "x.dagmap", "--json")[1])
    assert (facts["species"], facts["genes"], facts["data"]["color"]) == ("human", 2, "log2FoldChange")


def test_a_view_from_before_the_guesses_draws_what_it_drew(write, capsys):
    options = {"data": str(FILES / "cases/compare.csv"), "hide": "unmeasured"}
    view = write(
        json.dumps({"format": "dagmapview-view", "version": 1, "hierarchy": None, "options": options}),
        "x.dagmap",
    )
    assert json.loads(run(capsys, "info", view, "--json")[1])["data"]["samples"] == []


ENTREZ = f"101\t{CYCLE}\n102\t{CYCLE}\n"
ID_MAPS = {
    "gene_info": gzip.decompress(
        FLY_FILES["/gene/DATA/GENE_INFO/Invertebrates/Drosophila_melanogaster.gene_info.gz"]
    ),
    "GPI 1.2": "!gpi-version: 1.2\n"
    + "".join(
        f"FB\tFBgn000000{n}\t{s}\t\t\tgene\ttaxon:7227\t\tNCBI_Gene:10{n}\t\n"
        for n, s in ((1, "aaa"), (2, "bbb"))
    ),
    "GPI 2.0": "!gpi-version: 2.0\n"
    + "".join(
        f"FB:FBgn000000{n}\t{s}\t\t\tSO:1\tNCBITaxon:7227\t\t\t\tNCBIGene:10{n}\t\n"
        for n, s in ((1, "aaa"), (2, "bbb"))
    ),
    "BioMart": "Gene stable ID,Gene type,Gene name,NCBI gene (formerly Entrezgene) ID\n"
    "FBgn0000001,coding,aaa,101\nFBgn0000002,coding,bbb,102\n",
    "UniProt": "From\tEntry\tEntry Name\tGene Names\tGeneID\nFBgn0000001\tQ00001\tA_DROME\taaa old1\t101;\n"
    "FBgn0000002\tQ00002\tB_DROME\tbbb\t102;\n",
    "three columns": "101 FBgn0000001 aaa\n102 FBgn0000002 bbb\n",
}


@pytest.mark.parametrize("kind", ID_MAPS)
def test_each_kind_of_id_map_finds_the_genes_and_gives_their_symbols(on_go, write, kind):
    files = {"annotations": write(ENTREZ, "a.tsv"), "id_map": write(ID_MAPS[kind], "ids.txt")}
    assert symbols_on(on_go(**files, data=write(FLY_TABLE))) == {"aaa", "bbb"}


@pytest.mark.parametrize("order", [1, -1])
def test_id_maps_lead_on_from_one_another_in_any_order(on_go, write, order):
    id_maps = [
        write("From\tTo\nP11111\taaa\nP22222\tbbb\n", "one.tsv"),
        write("aaa,101\nbbb,102\n", "two.csv"),
    ]
    map_ = on_go(annotations=write(ENTREZ, "a.tsv"), id_map=id_maps[::order], study_genes="P22222")
    assert map_.data.enrichment.table.columns["symbols"][0] == "bbb"


def test_an_official_symbol_is_no_synonym_and_an_id_of_two_genes_is_neither(on_go, write):
    rows = [("101", "aaa", "ccc|old", "E:X1"), ("102", "bbb", "-", "E:X1"), ("103", "ccc", "-", "-")]
    info = "#tax_id\tGeneID\tSymbol\n" + "".join(f"7227\t{a}\t{b}\t-\t{c}\t{d}\n" for a, b, c, d in rows)
    hierarchy = on_go(annotations=write(ENTREZ, "a.tsv"), id_map=write(info, "info")).hierarchy
    assert (matcher_for(hierarchy).terms(["old", "ccc", "X1"]) >= 0).tolist() == [True, False, False]


def test_the_rats_own_numbers_are_not_taken_for_ncbis(on_go, write):
    gaf = "".join(
        f"RGD\t{n}\t{s}\t\t{CYCLE}\tR\tIDA\t\tP\t\t\tgene\ttaxon:10116\t1\tX\n"
        for n, s in ((2001, "Aa"), (2002, "Bb"))
    )
    info = "#tax_id\tGeneID\tSymbol\n10116\t2002\tAa\t-\t-\tRGD:2001\n"
    info += "10116\t7\tBb\t-\t-\tRGD:2002\n10116\t2001\tCc\t-\t-\t-\n"
    hierarchy = on_go(annotations=write(gaf, "a.gaf"), id_map=write(info, "info")).hierarchy
    terms = matcher_for(hierarchy).terms(["2002", "7", "2001", "RGD:2002"])
    assert [hierarchy.names[term] if term >= 0 else None for term in terms] == ["Aa", "Bb", None, "Bb"]


def test_an_id_map_of_other_genes_is_refused(write):
    with pytest.raises(InputError, match=r"its ids \(x1; x2\) are not those of the map"):
        map_of(FILES / "cell.obo", annotations=FILES / "genes.gaf", id_map=write("x1\ty1\nx2\ty2\n"))


def test_genes_that_have_only_numbers_take_the_tables_symbols(on_go, write):
    table = write("ENTREZID,SYMBOL,v\n101,aaa,1\n102,NA,2\n")
    assert symbols_on(on_go(annotations=write(ENTREZ, "a.tsv"), data=table)) == {"aaa", "102"}


@pytest.mark.parametrize(
    ("name", "tool", "ids", "color", "groups"),
    [
        ("airway_dex_deseq2_ensembl_only.csv.gz", "DESeq2", "column 1", "log2FoldChange", 0),
        ("macrophage_ifng_deseq2.csv.gz", "DESeq2", "column 1", "log2FoldChange", 0),
        ("pbmc3k_seurat_markers.csv", "Seurat", "gene", "avg_log2FC", 10),
        ("pbmc3k_scanpy_markers.csv.gz", "scanpy", "names", "scores", 8),
    ],
)
def test_each_real_human_table_opens_on_the_right_columns(on_go, data, name, tool, ids, color, groups):
    map_ = on_go(data=data / f"de/human_{name}")
    facts, shown = summarize(map_)["data"], map_.data.color
    assert (facts["tool"], facts["id_column"], shown.whole or shown.name, len(facts["samples"])) == (
        tool,
        ids,
        color,
        groups,
    )
    assert facts["matched"] > 0.75 * facts["ids"]


@pytest.mark.parametrize(
    ("species", "table", "go_name", "ncbi_name", "gene", "value"),
    [
        (
            "mouse",
            "de/mouse_mammary_basal_preg_vs_lact_limma.csv.gz",
            "MOUSE",
            "Mammalia/Mus_musculus",
            "Wif1",
            1.81994,
        ),
        (
            "fly",
            "expression/deseq2_condition_treated_results.csv",
            "DROME",
            "Invertebrates/Drosophila_melanogaster",
            "Kal1",
            -4.61901,
        ),
    ],
)
def test_real_tables_of_other_species_open_with_their_files_and_through_a_mirror(
    on_go, data, server, capsys, species, table, go_name, ncbi_name, gene, value
):
    annotations = data / f"annotations/{species}_entrez_go_2018.tsv.gz"
    ids = data / f"ids/{ncbi_name.partition('/')[2]}.gene_info.gz"
    given = on_go(data=data / table, annotations=annotations, id_map=ids)
    server.files[f"/annotations/gaf/{go_name}-mod.gaf.gz"] = annotations.read_bytes()
    server.files[f"/gene/DATA/GENE_INFO/{ncbi_name}.gene_info.gz"] = ids.read_bytes()
    assert [run(capsys, "download", what, species)[0] for what in ("gaf", "ids")] == [0, 0]
    for map_ in (given, on_go(data=data / table)):
        assert map_.shading.values[map_.hierarchy.live_term(gene)] == pytest.approx(value, abs=1e-5)
        assert map_.data.table.matched == given.data.table.matched > 8000

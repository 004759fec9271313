"""Each tool's headings as its own documentation or source gives them, above invented numbers."""

import numpy as np
import pytest

from dagmapview.readers import read_annotations
from dagmapview.readers.text.table import read_table

GENES = ["TP53", "CDK1", "ACTB"]
TERMS = ["GO:0006915", "GO:0007049", "GO:0006412"]
PANTHER = "Analysis Type:\tPANTHER Overrepresentation Test\n"
PANTHER += "Analyzed List:\tupload_1 (Homo sapiens)\nTest Type:\tFISHER\n"

# The tool, its headings, and the columns of the ids, the colour and the adjusted p-value.
OF_GENES = [
    ("DESeq2", ",baseMean,log2FoldChange,lfcSE,stat,pvalue,padj", "", "log2FoldChange", "padj"),
    ("DESeq2", "row,baseMean,log2FoldChange,lfcSE,svalue", "row", "log2FoldChange", "svalue"),
    ("edgeR", "genes,logFC,logCPM,F,PValue,FDR", "genes", "logFC", "FDR"),
    ("edgeR", ",logFC,unshrunk.logFC,logCPM,PValue,FWER", "", "logFC", "FWER"),
    ("limma", "ID,logFC,CI.L,CI.R,AveExpr,t,P.Value,adj.P.Val,B", "ID", "logFC", "adj.P.Val"),
    ("limma", "ID,a,b,AveExpr,F,P.Value,adj.P.Val", "ID", "adj.P.Val", "adj.P.Val"),
    (
        "Cuffdiff",
        "test_id,gene_id,gene,locus,sample_1,sample_2,value_1,value_2,log2(fold_change),test_stat,p_value,q_value",
        "gene",
        "log2(fold_change)",
        "q_value",
    ),
    ("Seurat", ",p_val,avg_logFC,pct.1,pct.2,p_val_adj", "", "avg_logFC", "p_val_adj"),
    ("scanpy", "names,scores,logfoldchanges,pvals,pvals_adj", "names", "logfoldchanges", "pvals_adj"),
    (
        "MaxQuant",
        "Gene names,Protein IDs,Q-value,Intensity,Intensity A,Intensity B",
        "Gene names",
        "Intensity A",
        None,
    ),
    (
        "Perseus",
        "A1,N: -Log Student's T-test p-value A_B,N: Student's T-test q-value A_B,"
        "N: Student's T-test Difference A_B,T: Gene names",
        "T: Gene names",
        "N: Student's T-test Difference A_B",
        "N: Student's T-test q-value A_B",
    ),
    ("DIA-NN", "Protein.Group,Genes,N.Sequences,N.Proteotypic.Sequences,a.raw,b.raw", "Genes", "a.raw", None),
    ("DIA-NN", "Run,Protein.Group,Genes,PG.Quantity,PG.MaxLFQ,Q.Value", "Genes", "PG.MaxLFQ", None),
]
OF_TERMS = [
    ("clusterProfiler", "ID,setSize,enrichmentScore,NES,pvalue,p.adjust,qvalues,rank", "ID", "p.adjust"),
    ("fgsea", "pathway,pval,padj,log2err,ES,NES,size", "pathway", "padj"),
    ("GSEA", "NAME,SIZE,ES,NES,NOM p-val,FDR q-val,FWER p-val,RANK AT MAX", "NAME", "FDR q-val"),
    ("GSEA", "Name,Term,ES,NES,NOM p-val,FDR q-val,FWER p-val", "Term", "FDR q-val"),
    (
        "topGO",
        "GO.ID,Annotated,Significant,Expected,Rank in classicFisher,classicFisher",
        "GO.ID",
        "classicFisher",
    ),
    (
        "goatools",
        "# GO,ratio_in_study,ratio_in_pop,p_uncorrected,depth,p_bonferroni,p_fdr_bh",
        "GO",
        "p_fdr_bh",
    ),
    (
        "g:Profiler",
        "term_id,adjusted_p_value,negative_log10_of_adjusted_p_value,term_size",
        "term_id",
        "adjusted_p_value",
    ),
    (
        "Enrichr",
        "Term,Overlap,P-value,Adjusted P-value,Old Adjusted P-value,Combined Score",
        "Term",
        "Adjusted P-value",
    ),
    ("DAVID", "Category,Term,Count,%,PValue,Bonferroni,FDR,Benjamini", "Term", "Benjamini"),
    ("Metascape", "GO,Description,LogP,Enrichment,Z-score,#GeneInHitList,Log(q-value)", "GO", "Log(q-value)"),
    (
        "PANTHER",
        "GO biological process complete,Homo sapiens - REFLIST (20580),upload_1 (90),upload_1 (expected),"
        "upload_1 (fold Enrichment),upload_1 (raw P-value),upload_1 (FDR)",
        "GO biological process complete",
        "upload_1 (FDR)",
    ),
    ("REVIGO", "TermID,LogSize,Value,Frequency,Uniqueness,Dispensability,PC_0,PC_1", "TermID", "Value"),
]


def table_text(header, id_heading, ids):
    """Each column has numbers of its own, so that a wrong one shows."""
    headings, words = header.split(","), "test_id gene_id locus sample_1 sample_2 Protein.Group Run Name"
    rows = [
        [
            own
            if heading.lstrip("# ") == id_heading
            else "x"
            if heading in [*words.split(), "Protein IDs"]
            else f"0.{at + 1:02}{row}"
            for at, heading in enumerate(headings)
        ]
        for row, own in enumerate(ids)
    ]
    return "".join("\t".join(row) + "\n" for row in (headings, *rows))


@pytest.mark.parametrize(("tool", "header", "ids", "color", "adjusted"), OF_GENES)
def test_a_table_of_genes(on_human, write, tool, header, ids, color, adjusted):
    first, rest = table_text(header, ids, GENES).split("\n", 1)
    types = "#!{Type}E\tN\tN\tN\tT\n#!{C:Group}A\t\t\t\t\n" * (tool == "Perseus")
    data = on_human(data=write(f"{first}\n{types}{rest}", "x.txt")).data
    table = data.table.table
    assert (table.tool.profile.tool, table.headings[data.table.id_column], data.color.name) == (
        tool,
        ids,
        color,
    )
    assert (data.table.tally, len(table.body)) == ("3 of 3 ids matched", 3)
    assert [column.name for column in data.columns if column.role == "adjusted"] == [adjusted] * bool(
        adjusted
    )


@pytest.mark.parametrize(("tool", "header", "ids", "color"), OF_TERMS)
def test_a_table_of_terms(on_go, write, tool, header, ids, color):
    data = on_go(data=write(PANTHER * (tool == "PANTHER") + table_text(header, ids, TERMS), "x.txt")).data
    table = data.table.table
    assert (table.tool.profile.tool, table.headings[data.table.id_column], data.color.name) == (
        tool,
        ids,
        color,
    )
    assert data.color.is_significance and data.table.matched == 3 and not data.samples


@pytest.mark.parametrize("header", ["", "# ranked\n", "Name\tRank\n"])
def test_a_ranked_list_is_known_by_its_ending(on_human, write, header):
    data = on_human(data=write(f"{header}7157\t-2.5\n983\t0.5\n60\t3\n", "x.rnk")).data
    assert (data.color.role, data.color.values.tolist(), data.table.matched) == (
        "statistic",
        [-2.5, 0.5, 3],
        3,
    )


def test_cuffdiffs_contrasts_are_samples(on_human, write):
    rows = [
        f"X{at}\t{gene}\tctl\t{other}\t1\t{at}\n"
        for at, (gene, other) in enumerate([("TP53", "a"), ("TP53", "b")])
    ]
    data = on_human(
        data=write("test_id\tgene\tsample_1\tsample_2\tvalue_1\tlog2(fold_change)\n" + "".join(rows))
    ).data
    assert [(each.name, np.nanmax(each.by_term())) for each in data.samples] == [
        ("a vs ctl", 0),
        ("b vs ctl", 1),
    ]


def test_a_table_of_ones_own_has_no_tool(write):
    assert read_table(write("gene,log2FC,padj\na,1,0.1\n")).tool is None


MD5 = "14086411a2cdf1c4cba63020e1622579"
ANNOTATIONS = {
    "eggNOG-mapper 2": "## emapper-2.1.12\n#query\tseed_ortholog\tevalue\tPreferred_name\tGOs\tEC\tKEGG_ko\n"
    "a\tx.1\t1e-9\trpoB\tGO:0000001,GO:0000002\t1.1.1.1\t-\n"
    "b\tx.2\t1e-5\t-\tGO:0000002\t-\t-\nc\tx.3\t1\t-\t-\t-\t-\n## 3 queries\n",
    "eggNOG-mapper 1": "# emapper version: 1.0.3\n"
    "#query_name\tseed_eggNOG_ortholog\tpredicted_gene_name\tGO_terms\tKEGG_KOs\n"
    "a\tx.1\tRPOB\tGO:0000001,GO:0000002\t\nb\tx.2\t\tGO:0000002\t\n",
    "InterProScan": "".join(
        f"{gene}\t{MD5}\t90\tPfam\tPF1\tabout\t1\t9\t1e-5\tT\t01-01-2024{more}\n"
        for gene, more in [
            ("a", "\tIPR1\tx\tGO:0000001(InterPro)|GO:0000002(InterPro,PANTHER)\tReactome:R-HSA-1"),
            ("b", "\tIPR1\tx\tGO:0000002\t-"),
            ("c", ""),
        ]
    ),
    "BioMart": "Gene stable ID,Gene name,GO term name,GO term accession,GO term evidence code\n"
    'a,A,"x, y",GO:0000001,IDA\na,A,z,GO:0000002,IEA\nb,B,z,GO:0000002,IEA\nc,C,,,\n',
    "QuickGO": "GENE PRODUCT DB\tGENE PRODUCT ID\tSYMBOL\tQUALIFIER\tGO TERM\tWITH/FROM\n"
    "X\ta\tA\tenables\tGO:0000001\tGO:0000009\nX\ta\tA\tenables\tGO:0000002\t\nX\tb\tB\tenables\tGO:0000002\t\n"
    "X\tb\tB\tNOT|enables\tGO:0000001\t\n",
    "GPAD 1.1": "!gpa-version: 1.1\n"
    + "".join(
        f"DB\t{gene}\t{how}\tGO:000000{term}\tR:1\tECO:0000314\tGO:0000009\t\t20200101\tX\t\t\n"
        for gene, how, term in [
            ("a", "enables", 1),
            ("a", "enables", 2),
            ("b", "enables", 2),
            ("b", "enables|NOT", 1),
        ]
    ),
    "GPAD 2.0": "!gpad-version: 2.0\n"
    + "".join(
        f"DB:{gene}\t{how}\tRO:0002331\tGO:000000{term}\tR:1\tECO:0007669\t\t\t2020-01-01\tX\t\t\n"
        for gene, how, term in [("a", "", 1), ("a", "", 2), ("b", "", 2), ("b", "NOT", 1)]
    ),
}


@pytest.mark.parametrize("tool", ANNOTATIONS)
def test_annotations(write, tool):
    read = read_annotations(write(ANNOTATIONS[tool], "x.txt"))
    pairs = sorted(
        (read.genes[gene].id, read.terms[term][-1]) for gene, term in zip(read.gene, read.term, strict=True)
    )
    assert pairs == [("a", "1"), ("a", "2"), ("b", "2")]
    assert not any("cannot be read" in str(notice) for notice in read.notices)


def test_eggnog_serves_go_without_a_word_about_its_orthologs(on_go, write):
    text = "#query\tseed_ortholog\tGOs\tKEGG_ko\na\tx\tGO:0006412\tko:K02863\n"
    assert on_go(annotations=write(text, "x.annotations")).notices == ()

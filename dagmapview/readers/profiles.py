"""The tables that well-known tools write, known by their headings.

A heading is compared in lower case, by its letters and digits alone, because R and spreadsheets change the
rest. Each field holds patterns between spaces, the preferred first; `$` is an empty heading.
"""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

GENES, TERMS, ANNOTATIONS, IDS = "genes", "terms", "annotations", "ids"  # what the rows are


class Profile(NamedTuple):
    tool: str
    rows: str
    marks: str  # each must be there
    id: str = ""
    effect: str = ""
    statistic: str = ""
    p: str = ""
    adjusted: str = ""
    log_p: str = ""
    log_adjusted: str = ""
    group: str = ""  # contrasts or clusters in a long table
    genes: str = ""  # a term's hits
    sample: str = ""
    symbol: str = ""
    terms: str = ""
    evidence: str = ""
    synonyms: str = ""


_IDS = "$ row rownames x unnamed0 v1 .*geneid ensembl.* entrez.* id gene genes .*symbol genename"
_PROTEINS = "majorityproteinids proteinids genenames"
_ENSEMBL, _NAME = "(genestable|ensemblgene)id(version)? geneid", "(associated)?genename (hgnc|mgi)symbol"
_TEST = "(students|welchs)?ttest"
_NO_RUN = "(?!protein|genes$|firstprotein|nsequences|nproteotypic).+"

# fmt: off
PROFILES = (
    Profile("DESeq2", GENES, "basemean log2foldchange", _IDS, "log2foldchange", "stat", "pvalue",
            "padj svalue"),
    Profile("edgeR", GENES, "logfc.* logcpm pvalue", _IDS, "logfc.*", "f lr", "pvalue", "fdr fwer"),
    Profile("limma", GENES, "pvalue adjpval t|f|aveexpr", _IDS, "logfc", "t f", "pvalue", "adjpval"),
    # The sign of its test_stat was turned round between versions.
    Profile("Cuffdiff", GENES, "testid sample1 value1", "geneid gene testid", "(log2|ln)foldchange", "",
            "pvalue", "qvalue", group="sample1 sample2"),
    Profile("Seurat", GENES, "pct1 pct2 avg.+", f"gene {_IDS}", "avglog2?fc avgdiff", "", "pval", "pvaladj",
            group="cluster"),
    Profile("scanpy", GENES, "names scores", "names", "logfoldchanges", "scores", "pvals", "pvalsadj",
            group="group"),
    Profile("Perseus", GENES, f"{_TEST}difference.*", _PROTEINS, f"{_TEST}difference.*",
            f"{_TEST}teststatistic.*", f"{_TEST}pvalue.*", f"{_TEST}qvalue.*", f"log{_TEST}pvalue.*"),
    # Q-values of MaxQuant and DIA-NN are about identifying a protein, and not about a change.
    Profile("MaxQuant", GENES, "(majority)?proteinids (lfq|reporter)?intensity.*|ibaq.*", _PROTEINS,
            sample="lfqintensity.+ reporterintensitycorrected.+ ratio..normalized.* intensity.+ intensity"),
    Profile("Proteome Discoverer", GENES, "accession|genesymbol abundanceratio.*", "accession genesymbol",
            "abundanceratio(?!adjpvalue|pvalue|variability|weight).*", "", "abundanceratiopvalue.*",
            "abundanceratioadjpvalue.*"),
    Profile("DIA-NN", GENES, "run proteingroup pgmaxlfq", "proteingroup genes", "pgmaxlfq", group="run"),
    Profile("DIA-NN", GENES, "proteingroup|nsequences genes", "proteingroup genes", sample=_NO_RUN),

    Profile("clusterProfiler", TERMS, "id padjust", "id", "nes foldenrichment richfactor", "", "pvalue",
            "padjust", group="cluster", genes="geneid coreenrichment"),
    Profile("fgsea", TERMS, "pathway padj nes", "pathway", "nes", "", "pval", "padj", genes="leadingedge"),
    Profile("GSEA", TERMS, "nes nompval|pval fdr(qval)?", "term name", "nes", "", "nompval pval",
            "fdr(qval)?",
            genes="leadgenes ledgegenes"),
    # Its user names the columns of p-values.
    Profile("topGO", TERMS, "goid annotated significant expected", "goid",
            p="(?!rank).*(elim|weight).* (?!rank).*(fisher|ks|classic|pval|result).*",
            adjusted=".*(adj|fdr).*",
            genes="genes"),
    Profile("goatools", TERMS, "go ratioinstudy", "go", p="puncorrected",
            adjusted="pfdrbh pfdr.* p(bonf|sid|holm).*",
            genes="studyitems"),
    # The p_value of gprofiler2 is adjusted already.
    Profile("g:Profiler", TERMS, "termid termsize", "termid", adjusted="adjustedpvalue.* pvalue",
            group="query",
            genes="intersections?"),
    Profile("Enrichr", TERMS, "term adjustedpvalue combinedscore|overlap", "term", "oddsratio", "", "pvalue",
            "adjustedpvalue", genes="genes"),
    # Its FDR was a percentage in older versions.
    Profile("DAVID", TERMS, "category term benjamini", "term", "foldenrichment", "", "pvalue", "benjamini",
            genes="userids genes"),
    Profile("Metascape", TERMS, "description logp groupid|geneinhitlist|logqvalue", "go term", "enrichment",
            log_p="logp", log_adjusted="logqvalue", group="genelist", genes="symbols hits"),
    Profile("PANTHER", TERMS, r".*reflist\d* .*expected", "go.* panther.* reactome.*", ".*foldenrichment", "",
            ".*pvalue", ".*fdr"),
    Profile("REVIGO", TERMS, "termid uniqueness dispensability", "termid", log_p="log10pvalue value"),

    Profile("QuickGO", ANNOTATIONS, "geneproductid goterm", "geneproductid", symbol="symbol", terms="goterm",
            evidence="goevidencecode ecoid"),
    Profile("BioMart", ANNOTATIONS, "go(term|slimgoa)accessions?", f"{_ENSEMBL} {_NAME} .+id", symbol=_NAME,
            terms="gotermaccession goslimgoaaccessions?", evidence="gotermevidencecode"),
    Profile("eggNOG-mapper", ANNOTATIONS, "query(name)? seed(eggnog)?ortholog", "query(name)?",
            symbol="preferredname predictedgenename", terms="gos goterms keggkos?"),

    Profile("BioMart", IDS, "(gene|transcript|protein)stableid(version)?|ensembl(gene|transcript)id",
            f"{_ENSEMBL} .*(id|accession|idversion)", symbol=_NAME, synonyms="genesynonym"),
    Profile("UniProt", IDS, "entry entryname|genenames.*|from",
            "entry from yourlist.* entryname .*geneid ensembl",
            symbol="genenamesprimary genenames", synonyms="genenames.*"),
)
# fmt: on
RANKED = Profile("a ranked list (.rnk)", GENES, "")  # it has no headings, and is known by its ending


class Recognised(NamedTuple):
    profile: Profile
    columns: Mapping[str, Sequence[int]]  # for each field of the profile, the preferred first

    def first(self, field: str) -> int | None:
        return next(iter(self.columns.get(field, ())), None)


def plain_heading(heading: str) -> str:
    """Perseus puts a column's type before its name."""
    return re.sub(r"^[CEMNT]: |[\W_]", "", heading).lower()


def recognised(headings: Sequence[str], rows: Sequence[str] = (GENES, TERMS)) -> Recognised | None:
    plain = list(map(plain_heading, headings))

    def matching(pattern: str) -> list[int]:
        return [at for at, heading in enumerate(plain) if re.fullmatch(pattern, heading)]

    for profile in PROFILES:
        if profile.rows in rows and all(map(matching, profile.marks.split())):
            columns = {}
            for field in Profile._fields[2:]:
                found = list(filter(None, map(matching, getattr(profile, field).split())))
                found = found[:1] if field == "sample" else found  # LFQ intensities, or else plain ones
                columns[field] = list(dict.fromkeys(at for each in found for at in each))
            return Recognised(profile, columns)
    return None

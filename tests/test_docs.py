"""The manual's links lead somewhere, and with `pytest -m slow`, its commands run."""

import re
import shlex

import pytest

from tests.support import CHECKOUT, MATRIX, run

PAGES = [CHECKOUT / "README.md", *sorted(CHECKOUT.glob("docs/*.md"))]
STAND_INS = {
    "eco00001.keg": "kegg_brite/eco00001.keg",
    "ko00001.keg": "kegg_brite/ko00001.keg",
    "eco00010.xml": "kgml/eco00010.xml",
    "proteins.tsv": "expression/eco_abundance.tsv",
    "deseq2.csv": "expression/K12_SQ_vs_gluc_results_padj0.05_DAVID_operonMapper.tsv",
    "operons.tsv": "operons/biocyc_operon_annotations.txt",
    "sgd.gaf.gz": "annotations/gene_association.sgd.gz",
    "david.txt": "enrichment/david_output_chart_BPonly_ifng_vs_naive.txt",
    "eeg.csv": "eeg/uci_eeg_sample.csv",
}
INVENTED = {
    "matrix.csv": MATRIX,
    "hits.txt": "CDC28\nCLN1\nCLN2\nCLN3\nCLB1\nCLB2\nCLB5\nSIC1\n",
    "yeast.csv": "gene,log2FoldChange,padj\nCDC28,1.5,0.01\nCLN1,-2,0.2\n",
    "series.tsv": "id\t0h\t1h\nb0002\t1\t2\nb0003\t2\t1\nb0004\t3\t3\n",
}


def blocks(page, language):
    return re.findall(
        rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE
    )


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_to_a_file_and_a_heading(page):
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / name if name else page
        assert target.is_file()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::dagmapview.InputWarning")
@pytest.mark.parametrize(
    "page", [p for p in PAGES if "dagmapview" in "".join(blocks(p, "(?:sh|python)"))], ids=lambda p: p.name
)
def test_every_command_that_needs_no_window_runs(page, data, tmp_path, monkeypatch, capsys, qapp):
    monkeypatch.chdir(tmp_path)
    for name, source in STAND_INS.items():
        (tmp_path / name).symlink_to(data / source)
    for name, text in INVENTED.items():
        (tmp_path / name).write_text(text)
    lines = (
        "".join(blocks(page, "sh"))
        .replace("\\\n", "")
        .replace("python3 packaging/bootstrap.py", "dagmapview")
    )
    for words in (shlex.split(line, comments=True) for line in lines.splitlines()):
        if words[:1] == ["dagmapview"] and {"export", "info", "enrich", "network"} & set(words[1:2]):
            status, output, errors = run(capsys, *words[1:])
            assert status == 0 and (output or (tmp_path / words[words.index("-o") + 1]).stat().st_size), (
                errors
            )
    for program in blocks(page, "python"):
        exec(program, {})

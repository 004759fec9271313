"""Checks that a rearrangement changed no export: python benchmarks/same_exports.py OTHER_CHECKOUT

Both checkouts run the same commands on real files. Their files, output and warnings must agree byte for byte.
"""

import os
import re
import shlex
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from measure import data_file

_ECO, _PROTEINS = "kegg_brite/eco00001.keg", "expression/eco_abundance.tsv"
_DESEQ = "expression/K12_SQ_vs_gluc_results_padj0.05_DAVID_operonMapper.tsv"
_YEAST = "--annotations annotations/gene_association.sgd.gz --study-genes CDC28,CLN1,CLN2,CLN3,CLB1,CLB2,SIC1"
_EEG = "network eeg/uci_eeg_sample.csv --signals coherence --rate 256 --band alpha"
COMMANDS = {
    "go.png": "export",
    "merged.svg": "export go/go.obo.gz --duplication merge --relations all --select nucleus --search kinase",
    "zoomed.jpg": "export --layout strip --focus GO:0007049 --zoom 3 --center 0.3,0.6 --color-by relation",
    "geometry.json": "export go/go-nucleus.obo --duplication dominators --layout ordered --weight copies",
    "together.pdf": "export go/go-nucleus.obo --root GO:0005575 --together organelle --also-select nucleus",
    "bars.png": "export newick/pythonidae.mle.newick --layout one-dimensional --bars yes --duplication none",
    "proteome.pdf": f"export {_ECO} --layout voronoi --data {_PROTEINS} --area glucose --pseudo-regions yes",
    "swarm.png": f"export {_ECO} --layout swarm --root 09101 --start spiral --seed 3",
    "convex.png": f"export {_ECO} --layout orthoconvex --data {_DESEQ} --saturation padj --hide unmeasured",
    "view.dagmap": f"export {_ECO} --layout voronoi --sides curved --root 09101 --data {_DESEQ}",
    "alike.png": "export kegg_brite/ko00001.keg --root 09101 --layout voronoi --template out/view.dagmap",
    "pathway.svg": f"export {_ECO} --layout voronoi --area-data {_PROTEINS} --area glucose --data {_DESEQ} "
    "--overlay kgml/eco00010.xml --own-category yes --focus 00010",
    "operons.png": f"export {_ECO} --root 09101 --overlay operons/biocyc_operon_annotations.txt "
    f"--overlay-data {_DESEQ} --overlay-palette plasma --steps 500",
    "terms.tsv": "export --data enrichment/david_output_chart_BPonly_ifng_vs_naive.txt --hide unmeasured",
    "hits.png": f"export {_YEAST} --filter fdr<0.05 --hide unmeasured --without-evidence IEA",
    "slim.png": f"export {_YEAST} --subset goslim_generic --palette viridis",
    "enriched.tsv": f"enrich {_YEAST}",
    "samples.png": "export --example --multiples yes --transform z-score",
    "film.gif": "export --example --size 400x300 --focus GO:0007049",
    "ancestors.pdf": "export --select GO:0006915 --beside ancestors --children yes",
    "around.svg": "export --select nucleus --panel neighbourhood --edge-style octo-radial --rings 3",
    "members.png": "export --example --select GO:0006915 --panel members --objective window-sum",
    "branches.png": "export --select GO:0006915 --also-select GO:0006914 --panel branches --layers 4",
    "shared.png": f"network {_YEAST} --source enriched --top 20",
    "genes.json": "network --example --source coexpression --select GO:0007049 --threshold 0.9",
    "head.png": f"{_EEG} --topography yes --compare clustering --surrogates 5",
    "info": f"info {_ECO} --data {_DESEQ} --overlay kgml/eco00020.xml --select 00020 --quality --json",
}
_TIME_STAMPS = re.compile(
    rb"\(D:\d{14}[^)]*\)|<xmp:\w+Date>[^<]*|xmp:\w+Date=\"[^\"]*|uuid:[\w-]+|/ID \[.*?\]"
)


def main() -> int:
    checkouts = Path(__file__).resolve().parents[1], Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as folder:
        for entry in data_file("").iterdir():
            Path(folder, entry.name).symlink_to(entry.resolve())
        Path(folder, "out").mkdir()
        differing = 0
        for name, command in COMMANDS.items():
            outcomes, times = [], []
            for checkout in checkouts:
                start = time.perf_counter()
                outcomes.append(_outcome(checkout, name, command, Path(folder)))
                times.append(time.perf_counter() - start)
            ours, theirs = outcomes
            differing += ours != theirs
            verdict = "same" if ours == theirs else "DIFFERENT"
            print(f"{name:<16}{len(ours[0]):>12,} bytes  {verdict}, in {times[0]:.1f} s for {times[1]:.1f} s")
    return int(differing > 0)


def _outcome(checkout: Path, name: str, command: str, folder: Path) -> tuple[bytes, bytes]:
    """What was written or printed, and the warnings. A PDF's date and random id are left out."""
    output = Path("out", name) if "." in name else None
    words = [sys.executable, "-m", "dagmapview", *shlex.split(command), *(["-o", str(output)] * bool(output))]
    # Without a seed, Qt writes a PDF's fonts in another order each time.
    settings = os.environ | {"PYTHONPATH": str(checkout), "QT_HASH_SEED": "0"}
    done = subprocess.run(words, cwd=folder, env=settings, capture_output=True)
    if done.returncode:
        sys.exit(f"{name} failed in {checkout}: {done.stderr.decode()}")
    written = (folder / output).read_bytes() if output else b""
    written = _TIME_STAMPS.sub(b"", written) if name.endswith(".pdf") else written
    return written + done.stdout, done.stderr.replace(os.fsencode(checkout), b"")


if __name__ == "__main__":
    sys.exit(main())

"""What a request takes with an empty cache, while the compiler runs beside it, against a later start."""

import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from measure import Result, data_file, run_process

from dagmapview.base.kernel_store import end_compilers
from dagmapview.model.view.choices import BUNDLED

_RUNS = 3
_TABLE = f"{BUNDLED}macrophage-ifng.tsv.xz"


def run(_: Path, scratch: Path) -> Iterator[Result]:
    command, output = [sys.executable, "-m", "dagmapview"], ["-o", str(scratch / "picture.png")]
    window = [sys.executable, str(Path(__file__).with_name("first_picture.py"))]
    pathway = [str(data_file("kegg_brite/eco00001.keg")), "--root", "00010"]
    pathway += ["--overlay", str(data_file("kgml/eco00010.xml"))]
    cases = {
        "The example's findings to PNG": [*command, "findings", _TABLE, *output],
        "The same by a ranked test": [*command, "findings", _TABLE, "--test", "ranked", *output],
        "GO with all human genes to PNG": [*command, "export", "--data", _TABLE, *output],
        "Glycolysis to PNG": [*command, "export", *pathway, *output],
        "The window's findings": [*window, "--findings", _TABLE],
        "The window's first draft of GO with all human genes": [*window, "--data", _TABLE],
        "The window's first draft of glycolysis": [*window, *pathway],
    }
    os.environ["XDG_CONFIG_HOME"] = str(scratch)
    subprocess.run([sys.executable, "-m", "dagmapview.pipeline.warm"], check=True)
    for what, words in cases.items():
        run_process(words, is_quiet=True)
        turns = [
            (run_without_kernels(words, scratch)[0], run_process(words, is_quiet=True)[0])
            for _ in range(_RUNS)
        ]
        first, later = map(statistics.median, zip(*turns, strict=True))
        yield Result(what, f"{first:.1f} s, {first / later:.1f} times the {later:.1f} s of a later start")


def run_without_kernels(command: list[str], scratch: Path) -> tuple[float, float]:
    """With an empty cache. The compiler that it starts would disturb the next run, and is ended."""
    cache = Path(tempfile.mkdtemp(dir=scratch))
    measured = run_process(command, {"NUMBA_CACHE_DIR": str(cache)}, is_quiet=True)
    end_compilers(cache)
    return measured

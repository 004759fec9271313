"""From an unpacked OBO file to a PNG, as a whole process, against pronto only loading the file."""

import statistics
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from measure import Result, run_process

_RUNS = 5
_PRONTO = """
import sys, time, pronto
with open(sys.argv[1], "rb") as file:
    start = time.perf_counter()
    ontology = pronto.Ontology(file, import_depth=0)
    print(time.perf_counter() - start)
"""


def run(obo: Path, scratch: Path) -> Iterator[Result]:
    export = [sys.executable, "-m", "dagmapview", "export", str(obo), "-o", str(scratch / "map.png")]
    run_process(export)
    ours, theirs = [], []
    for _ in range(_RUNS):  # in turns, so that a busy moment hits both
        ours.append(run_process(export))
        theirs.append(float(subprocess.check_output([sys.executable, "-c", _PRONTO, str(obo)])))
    time, peer = statistics.median(run[0] for run in ours), statistics.median(theirs)
    memory = max(run[1] for run in ours)
    figure = f"{time:.2f} s, {time / peer:.2f} of pronto's {peer:.1f} s"
    yield Result("OBO to PNG, whole process", figure, "0.4", time / peer <= 0.4)
    yield Result("Its peak memory", f"{memory:.0f} MB", "400 MB", memory < 400)
    cold, cold_memory = run_process(export, {"NUMBA_CACHE_DIR": str(scratch / "cold")})
    yield Result("The same with no compiled kernels", f"{cold:.1f} s, {cold_memory:.0f} MB")

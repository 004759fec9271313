"""Whole processes that end in a picture of GO, against pronto only loading the unpacked file."""

import os
import statistics
import subprocess
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

from first_start import run_without_kernels
from measure import Result, run_process

_RUNS = 5
_IMPORTS = "import os, PySide6.QtWidgets, numpy, numba; os._exit(0)"
_PRONTO = """
import sys, time, pronto
with open(sys.argv[1], "rb") as file:
    start = time.perf_counter()
    ontology = pronto.Ontology(file, import_depth=0)
    print(time.perf_counter() - start)
"""


def run(obo: Path, scratch: Path) -> Iterator[Result]:
    export = [sys.executable, "-m", "dagmapview", "export", str(obo), "-o", str(scratch / "map.png")]
    window = [sys.executable, str(Path(__file__).with_name("first_picture.py"))]
    os.environ["XDG_CONFIG_HOME"] = str(scratch)
    subprocess.run([sys.executable, "-m", "dagmapview.pipeline.warm"], check=True)
    run_process(export)
    run_process(window)
    cases: dict[str, Callable[[], tuple[float, float]]] = {
        "OBO to PNG, on a first start": lambda: run_without_kernels(export, scratch),
        "The window's first map, on a first start": lambda: run_without_kernels(window, scratch),
        "The same with Voronoi cells": lambda: run_without_kernels([*window, "--layout", "voronoi"], scratch),
        "OBO to PNG, with a file that is new": lambda: _with_new_file(export, obo),
        "OBO to PNG, again": lambda: run_process(export),
        "The window's first map, again": lambda: run_process(window),
        "Only importing Qt, numpy and numba": lambda: run_process([sys.executable, "-c", _IMPORTS]),
    }
    ours: dict[str, list[tuple[float, float]]] = {what: [] for what in cases}
    theirs = []
    for _ in range(_RUNS):  # in turns, so that a busy moment hits both
        for what, case in cases.items():
            ours[what].append(case())
        theirs.append(float(subprocess.check_output([sys.executable, "-c", _PRONTO, str(obo)])))
    peer = statistics.median(theirs)
    for what, runs in ours.items():
        time, memory = map(statistics.median, zip(*runs, strict=True))
        yield Result(what, f"{time:.2f} s, {time / peer:.2f} of pronto's {peer:.1f} s; {memory:.0f} MB")


def _with_new_file(command: list[str], obo: Path) -> tuple[float, float]:
    with obo.open("a") as file:
        file.write("\n")
    return run_process(command)

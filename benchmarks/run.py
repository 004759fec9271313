"""Runs the benchmarks and prints a Markdown table: python benchmarks/run.py go.obo.gz [NAME ...]"""

import argparse
import compileall
import gzip
import importlib
import multiprocessing
import os
import shutil
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from measure import Result

BENCHMARKS = (
    "opening",
    "first_start",
    "rectangles",
    "frames",
    "links",
    "window",
    "modes",
    "enrichment",
    "findings",
    "tables",
    "polygons",
    "overlays",
    "panels",
    "networks",
)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("go", type=Path, help="the full go.obo, plain or gzipped")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"some of: {', '.join(BENCHMARKS)}")
    arguments = parser.parse_args()
    if unknown := set(arguments.names).difference(BENCHMARKS):
        parser.error(f"there is no benchmark {unknown.pop()}")
    if not os.environ.get("DISPLAY"):
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

    # As pip does for the peers. An editable install may not have been allowed to.
    compileall.compile_dir(Path(__file__).parents[1] / "dagmapview", quiet=1)

    print("| what | measured |\n|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        obo = Path(folder, "go.obo")
        opener = gzip.open if arguments.go.suffix == ".gz" else open
        with opener(arguments.go, "rb") as packed, obo.open("wb") as plain:
            shutil.copyfileobj(packed, plain)
        for name in arguments.names or BENCHMARKS:
            # A process each, so that none profits from another's imports and caches.
            with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
                for what, figure in pool.submit(_results, name, obo).result():
                    print(f"| {what} | {figure} |", flush=True)


def _results(name: str, obo: Path) -> list[Result]:
    return list(importlib.import_module(name).run(obo, obo.parent))


if __name__ == "__main__":
    main()

"""Every rectangle of GO's tree, against d3-hierarchy building and laying out the same tree."""

import json
import shutil
import statistics
import subprocess
from collections.abc import Iterator
from pathlib import Path

from measure import Result, median_seconds

from dagmapview.layout.dagmap.unfolding import Regions, follow, plan_tree, unfold
from dagmapview.model.choosing import choose_dag
from dagmapview.model.weights import weigh
from dagmapview.readers import read_hierarchy

_RUNS = 7


def run(obo: Path, scratch: Path) -> Iterator[Result]:
    dag = choose_dag(read_hierarchy(obo))

    def lay_out() -> Regions:
        vars(dag).pop("region_count", None)  # counting is part of the work
        tree = plan_tree(dag, weigh(dag, "copies"), "squarified", 1.6)  # d3 gives each copy its full weight
        return unfold(
            tree, follow(tree, (dag.top,))[0], (0.0, 0.0, 1600.0, 1000.0), dag.depth + 1, dag.region_count + 1
        )

    children = [dag.children(term) for term in range(dag.added_root + 1)]
    (scratch / "dag.json").write_text(json.dumps({"top": dag.top, "children": children, "runs": _RUNS}))
    shutil.copy(Path(__file__).with_name("d3_layout.mjs"), scratch)
    subprocess.run(["npm", "install", "--silent", "--prefix", str(scratch), "d3-hierarchy@3"], check=True)
    d3 = json.loads(subprocess.check_output(["node", "d3_layout.mjs", "dag.json"], cwd=scratch))
    if d3["regions"] != len(lay_out().term):
        raise RuntimeError("d3 laid out another tree")
    time, peer = median_seconds(lay_out, _RUNS), statistics.median(d3["seconds"])
    figure = f"{time * 1000:.0f} ms, {peer / time:.1f} times as fast as d3's {peer * 1000:.0f} ms"
    yield Result(f"All {dag.region_count:,} rectangles", figure, "5 times", peer / time >= 5)

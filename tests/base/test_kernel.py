"""A first start, on which Python stands in for kernels while another process compiles them."""

import importlib
import os
import pkgutil
import subprocess
import sys
import time
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given

import dagmapview
from dagmapview.analysis.membership import Membership
from dagmapview.base import kernel_store
from dagmapview.base.kernel import Kernel, stand_in
from dagmapview.gui.state.view_edits import drafted
from dagmapview.layout.camera import Camera
from dagmapview.layout.embedding.skeleton import METABOLITE
from dagmapview.layout.nodelink.algorithms import clashes
from dagmapview.layout.polygons.voronoi.transport import relax
from dagmapview.model.graph import traversal
from dagmapview.pipeline.frames.building import build_frame
from dagmapview.pipeline.maps.map import build_map
from tests.support import CATEGORIES, CELL, GENES, PATHWAY, SERIES, dags, map_of


@pytest.fixture(scope="module")
def kernels():
    names = [module.name for module in pkgutil.walk_packages(dagmapview.__path__, "dagmapview.")]
    modules = [importlib.import_module(name) for name in names if not name.endswith("__main__")]
    return {value for module in modules for value in vars(module).values() if isinstance(value, Kernel)}


@pytest.fixture
def lose_kernels(kernels, monkeypatch):
    """Once it has been called, a kernel that is waited for fails the test."""

    def lose():
        monkeypatch.setattr(Kernel, "is_at_hand", False)
        monkeypatch.setattr(kernel_store, "hurry", lambda *_: None)
        monkeypatch.setattr(Kernel, "compiled", property(lambda own: pytest.fail(f"it waits for {own.name}")))
        for each in kernels:
            monkeypatch.setattr(each, "_run", each._run_somehow)

    return lose


@pytest.fixture
def store(tmp_path, monkeypatch):
    """An empty one. Gives the compilers that were started, which do nothing."""
    started = []
    monkeypatch.setattr(kernel_store, "folder", lambda: tmp_path / "dagmapview/kernels-new")
    monkeypatch.delenv(kernel_store.POLICY)
    monkeypatch.setattr(
        "subprocess.Popen", lambda words, **_: started.append(words) or SimpleNamespace(pid=0)
    )
    return started


@pytest.mark.filterwarnings("ignore::dagmapview.InputWarning")
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"duplication": "merge", "annotations": GENES},
        {"layout": "strip", "select": "T:6", "beside": "ancestors"},
        {"layout": "voronoi", "depth": 2, "annotations": GENES, "data": SERIES},
        {"duplication": "tree", "select": "T:7", "link_copies": True, "beside": "neighbourhood"},
        {"select": "T:1", "beside": "branches", "annotations": GENES, "order": "name"},
    ],
)
def test_the_first_picture_needs_no_kernel_and_is_the_same(lose_kernels, options, tmp_path, qapp):
    def files():
        picture = dagmapview.draw(dagmapview.load(CELL), size="500x400", **options)
        picture.save(tmp_path / "x.png")
        picture.save(tmp_path / "x.json")
        return [(tmp_path / name).read_bytes() for name in ("x.png", "x.json")]

    compiled = files()
    lose_kernels()
    assert files() == compiled


def test_cycles_are_broken_alike_without_a_kernel(lose_kernels):
    def edges():
        dag = map_of("top has a\na has b c\nb has c a\nc has a d\nd has b").dag
        return dag.parent.tolist(), dag.child.tolist()

    compiled = edges()
    lose_kernels()
    assert edges() == compiled


def test_python_climbs_from_a_list_of_genes_but_not_from_all_of_a_species(lose_kernels):
    dag = map_of("top has a b\na has gene\nb has gene").dag
    membership, gene = Membership(dag), np.flatnonzero(dag.is_leaf[:-1])
    lose_kernels()
    assert sum(len(terms) for terms, _ in membership.pairs(gene.repeat(1_000))) == 4_000
    with pytest.raises(pytest.fail.Exception, match=r"waits for .*_climb"):
        next(membership.pairs(gene.repeat(60_000)))


@pytest.mark.parametrize("layout", ["squarified", "voronoi"])
@pytest.mark.parametrize("weight", ["auto", "shared"])
def test_the_first_draft_of_a_pathway_needs_no_kernel(lose_kernels, layout, weight, qapp):
    finished = map_of(CATEGORIES, overlay=PATHWAY, layout=layout, weight=weight, depth="all")

    def kinds(map_):
        return set(build_frame(map_, Camera(), (900, 600)).overlay.strands.pieces["kind"].tolist())

    wanted = kinds(finished)
    lose_kernels()
    assert kinds(build_map(finished.subject.file, drafted(finished.view))) == wanted > {METABOLITE}


@given(dags())
def test_numpy_and_python_walk_a_graph_as_the_kernel_does(graph):
    dag = map_of(graph).dag

    def walks():
        order = traversal.topological_order(dag.first_child, dag.child)
        return np.concatenate(
            [*order, traversal.distances(dag.first_child, dag.child, dag.order[:2])]
        ).tolist()

    compiled = walks()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(traversal, "_breadth_first", traversal._breadth_first.function)
        patch.setattr(traversal, "is_compiler_loaded", lambda: False)
        patch.setattr(traversal, "_MANY_EDGES", 0)
        for levels in (0, 2, 40):
            patch.setattr(traversal, "_FEW_LEVELS", levels)
            assert walks() == compiled


def test_one_compiler_is_started_and_another_only_if_that_has_died(store):
    assert kernel_store.compile_in_background() and kernel_store.compile_in_background()
    assert store == [[sys.executable, "-m", "dagmapview.pipeline.warm", "--background"]]
    os.utime(kernel_store.folder() / "compiling", (time.time() - 3600,) * 2)
    assert kernel_store.compile_in_background() and len(store) == 2
    kernel_store.finish()
    assert not kernel_store.compile_in_background() and len(store) == 2


def test_the_compiler_removes_old_folders_when_it_is_done(store, tmp_path):
    (old := tmp_path / "dagmapview/kernels-old").mkdir(parents=True)
    os.utime(old, (0, 0))
    kernel_store.compile_in_background()
    kernel_store.finish()
    assert [path.name for path in old.parent.iterdir()] == ["kernels-new"]


def test_a_kernel_is_kept_and_compiled_again_if_it_is_damaged(store, monkeypatch):
    def double(number):
        return 2 * number

    monkeypatch.setenv(kernel_store.POLICY, "now")
    compilations = []
    monkeypatch.setattr("dagmapview.base.progress.announce", compilations.append)
    assert (Kernel(double)(2), Kernel(double)(3), len(compilations)) == (4, 6, 1)
    (entry,) = kernel_store.folder().iterdir()
    entry.write_bytes(entry.read_bytes()[:-9])
    assert (Kernel(double)(4), Kernel(double)(5), len(compilations)) == (8, 10, 2)


@pytest.mark.skipif(not kernel_store.is_complete(), reason="python -m dagmapview.pipeline.warm has not run")
def test_warming_compiles_every_kernel(kernels):
    done = (kernel_store.folder() / "complete").stat().st_mtime
    warmed = {
        path.name.split("-")[0] for path in kernel_store.folder().iterdir() if path.stat().st_mtime <= done
    }
    assert {each.name for each in kernels} - warmed == set()


def test_a_slow_stand_in_has_its_kernel_compiled_ahead_of_its_turn_and_once(store, monkeypatch):
    slow, points = Kernel(clashes._is_clear.function), np.array([[0, 0], [9, 9.0]])
    stand_in(is_slow=True)(slow)
    monkeypatch.setattr("dagmapview.base.kernel._LONGEST_UNHURRIED", 0.0)
    assert all(slow(points, 0, 1, np.zeros((0, 5)), np.zeros((0, 6))) for _ in range(4))
    assert [words[3:] for words in store] == [["--background"], ["--hurry", slow.name]]

    monkeypatch.setenv(kernel_store.POLICY, "now")
    monkeypatch.setattr(clashes, "_is_clear", Kernel(slow.function))
    kernel_store.compile_hurried(slow.name)
    assert sorted(path.name.split("-")[0] for path in kernel_store.folder().iterdir()) == [
        "compiling",
        slow.name,
    ]


def test_a_frame_leaves_large_voronoi_regions_to_the_kernel_that_is_coming(store, qapp, monkeypatch):
    monkeypatch.setenv(kernel_store.POLICY, "now")
    genes = " ".join(f"g{n}" for n in range(50))
    map_ = map_of(f"top has a b\na has x y\nb has {genes}", layout="voronoi", depth="all")
    kernel_store.hurry(clashes._is_clear.name, ())  # which no tiler calls
    kernel_store.hurry(relax.name, ())
    first = build_frame(map_, Camera(), (900, 600), patience=60)
    assert (len(first.cells), first.is_complete) == (5, False)
    (kernel_store.folder() / f"compiling-{relax.name}").unlink()
    assert len(build_frame(map_, Camera(), (900, 600), first, patience=60).cells) == 55


def test_a_kernel_that_was_loaded_serves_to_compile_one_that_calls_it(tmp_path):
    (tmp_path / "loops.py").write_text(
        "import numpy as np\n"
        "from dagmapview.base.kernel import kernel\n"
        "@kernel\ndef ramp(count):\n    return np.cumsum(np.ones(count))\n"
        "@kernel\ndef total(count):\n    return ramp(count).sum()\n"
    )

    def printed(expression):
        words = [sys.executable, "-c", f"import sys, loops; print({expression})"]
        variables = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
        return subprocess.check_output(words, cwd=tmp_path, env=variables, text=True).strip()

    ramp = "loops.ramp(3), 'numba.np.arraymath' in sys.modules"
    assert printed(ramp) == "[1. 2. 3.] True"
    assert printed(f"{ramp}, loops.total(4)") == "[1. 2. 3.] False 10.0"
    assert printed("loops.total(4)") == "10.0"  # so it holds the other's code

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dagmapview import InputError
from dagmapview.model.view.choices import RECTANGLES
from tests.checker import check_dagmap
from tests.layout.dagmap.test_dagmaps import SIX_PAIRS, checked_copies, copies_in
from tests.support import MODES, geometry_of, graph_of, map_of, mixed_dags


@settings(max_examples=200)
@given(mixed_dags(), st.sampled_from(MODES), st.sampled_from(RECTANGLES), st.data())
def test_groups_have_no_copies_unless_that_is_said(graph, mode, layout, data):
    group = st.lists(st.sampled_from(sorted(graph)), min_size=1, max_size=4)
    options = {
        "duplication": mode,
        "layout": layout,
        "together": data.draw(st.lists(group, min_size=1, max_size=2)),
    }
    try:
        geometry = geometry_of(graph, **options)
    except InputError:
        with pytest.raises(InputError):  # then the whole graph cannot be drawn without copies either
            map_of(graph, duplication="none", layout=layout)
        return
    check_dagmap(geometry, graph)
    copied = {node for group in options["together"] for node in group if copies_in(geometry)[node] > 1}
    assert copied == {case.split()[0] for notice in map_of(graph, **options).notices for case in notice.cases}


def test_only_the_group_loses_its_copies():
    copies = checked_copies(SIX_PAIRS, duplication="tree", together=[["a", "b", "ab"], ["cd"]])
    assert [copies[node] for node in ("ab", "cd", "ac", "bd")] == [1, 1, 2, 2]


@pytest.mark.parametrize("mode", MODES)
def test_a_group_that_cannot_be_drawn_is_refused_with_the_reason(mode):
    with pytest.raises(InputError, match=r"cannot be drawn without copies: .* parents of (\w\w; )+"):
        map_of(SIX_PAIRS, duplication=mode, together=sorted(SIX_PAIRS))


def test_groups_that_exclude_one_another_are_refused():
    with pytest.raises(InputError, match="ac cannot be drawn without copies along with the other groups"):
        map_of(SIX_PAIRS, together=[["ab"], ["bc"], ["ac"]])


def test_below_a_tangle_a_group_is_drawn_together_in_each_copy_of_its_parent():
    graph = nx.compose(SIX_PAIRS, graph_of("p>uv u>wx v>wy"))
    graph.add_edges_from((pair, "p") for pair in ("ab", "bc", "ac"))
    options = {"duplication": "tree", "together": "u,v,w"}
    copies = checked_copies(graph, **options)
    assert copies["w"] == copies["p"] == 6
    assert "w has 6 copies" in map_of(graph, **options).notices[0].cases


def test_the_papers_example_on_go(go):
    group = ["metabolic process", "cellular process", "cellular metabolic process"]
    counts = [
        map_of(go, duplication="tree", select=group[2], together=together).selection.copies.count
        for together in ([], group)
    ]
    assert counts == [2, 1]

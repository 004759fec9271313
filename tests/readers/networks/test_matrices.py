import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dagmapview import InputError
from dagmapview.base.errors import ChoiceNeeded
from dagmapview.readers.networks.matrix import read_labelled
from dagmapview.readers.networks.matrix_conversions import in_range, squared
from dagmapview.readers.networks.signals import signals_in

EXPECTED = [[0, 0.5, 0.25], [0.5, 0, 0.75], [0.25, 0.75, 0]]


def matrix(path, *convert):
    cells = squared(read_labelled(path), convert)
    return list(cells.rows), (
        np.nan_to_num(in_range(cells, convert, "it")) * (1 - np.eye(len(cells.rows)))
    ).tolist()


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        (",a,b,c\na,1,.5,.25\nb,.5,1,.75\nc,.25,.75,1\n", "abc"),
        ('"a" "b" "c"\n"a" 1 0.5 0.25\n"b" 0.5 1 0.75\n"c" 0.25 0.75 1\n', "abc"),
        ("id;c;a;b\na;0,25;7;0,5\nb;0,75;0,5;7\nc;7;0,25;0,75\n", "abc"),
        ("a\tb\tc\n0\t.5\t.25\n.5\t0\t.75\n.25\t.75\t0\n", "abc"),
        ("a,1,.5,.25\nb,.5,1,.75\nc,.25,.75,1\n", "abc"),
        (",a,b,c\na,1,,\nb,.5,1,\nc,.25,.75,1\n", "abc"),
        (",a,b,c\na,,.5,.25\nb,,,.75\nc,,,\n", "abc"),
        ("A,B,C,id,remarks\n1,.5,.25,a,fine\n.5,1,.75,b,fine\n.25,.75,1,c,odd\n", "abc"),
        ("1 .5 .25\n.5 1 .75\n.25 .75 1\n", "123"),
        (",7,8,9\n7,1,.5,.25\n8,.5,1,.75\n9,.25,.75,1\n", "789"),
        (",0,1,2\n0,1,.5,.25\n1,.5,1,.75\n2,.25,.75,1\n", "012"),
    ],
)
def test_a_matrix_in_each_form(write, text, labels):
    assert matrix(write(text, "m.txt")) == ([*labels], EXPECTED)


@given(st.integers(2, 6), st.integers(0, 99), st.sampled_from(",\t;"))
def test_what_is_written_is_read(tmp_path_factory, n, seed, mark):
    w, labels = np.random.default_rng(seed).random((n, n)) * (1 - np.eye(n)), [f"v{i}" for i in range(n)]
    rows = [["", *labels], *([label, *map(repr, row)] for label, row in zip(labels, w.tolist(), strict=True))]
    (path := tmp_path_factory.mktemp("m") / "m.txt").write_text("\n".join(map(mark.join, rows)))
    assert matrix(path) == (labels, w.tolist())


@pytest.mark.parametrize(
    ("text", "cell", "step"),
    [
        (
            ",a,b,c\na,1,-.5,.25\nb,-.5,1,.75\nc,.25,.75,1\n",
            "line 2, row a, column b: -0.5 is not",
            "absolute",
        ),
        (
            ",a,b,c,d\na,1,.5,.25,0\nb,.5,1,.75,0\nc,.25,.75,1,0\n",
            "line 1: the column d has no row",
            "common",
        ),
        ("from,to,w\na,b,.5\na,c,.25\nb,c,.75\n", "a list of pairs", "pairs"),
        ('"","Var1","Var2","value"\n"1","a","b",.5\n"2","a","c",.25\n"3","b","c",.75\n', "pairs", "pairs"),
        (",V1,V2,V3\na,1,.5,.25\nb,.5,1,.75\nc,.25,.75,1\n", "the row a has no column;", "in-order"),
    ],
)
def test_a_message_names_the_cell_and_its_first_offer_works(write, text, cell, step):
    with pytest.raises(ChoiceNeeded, match=cell) as raised:
        matrix(path := write(text, "m.csv"))
    assert raised.value.choices[0] == step and matrix(path, step) == ([*"abc"], EXPECTED)


def test_the_other_conversions(write):
    path = write(",a,b,c\na,0,2,4\nb,2,0,1\nc,4,1,0\n", "m.csv")
    assert [matrix(path, step)[1][1] for step in ("rescale", "distance", "clip")] == [
        [0.5, 0, 0.25],
        [0.5, 0, 0.75],
        [1, 0, 1],
    ]
    assert matrix(write(",x\na,.5\nb,.25\n", "m.csv"), "pad") == (
        [*"abx"],
        [[0, 0, 0.5], [0, 0, 0.25], [0.5, 0.25, 0]],
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (",a,b,c\na,1,.5,oops\nb,.5,1,0\nc,0,0,1\n", "line 2, column c: 'oops' is no number"),
        (",a,b\na,1,inf\nb,.5,1\n", "column b: inf is not from 0 to 1"),
        (",a,a\na,1,1\na,1,1\n", "2 rows are labelled a"),
        (",a\na,1\n", "at least two vertices"),
        (
            "a,b,w\n" + "".join(f"n{i},n{i + 1},1\n" for i in range(1001)),
            "over a network's limit of 1,000; cut",
        ),
    ],
    ids=["word", "infinite", "twice", "one", "large"],
)
def test_what_cannot_be_converted_says_why(write, text, cause):
    with pytest.raises(InputError, match=cause):
        matrix(write(text, "m.csv"), *["pairs"] * text.startswith("a,b,w"))


X = np.random.default_rng(0).normal(size=(4, 3, 40)).round(3)  # trials, channels, samples


def signals(write, rows, **options):
    text = "\n".join(",".join(map(str, row)) for row in rows)
    options = {"channel_column": None, "trial_columns": (), "group_column": None} | options
    return signals_in(read_labelled(write(text, "s.csv")), **options)


def by_rows():
    rows = [[3 * t + c, t, "ab"[t // 2], name, c, *X[t, c]] for t in range(4) for c, name in enumerate("xyz")]
    return [["", "trial", "kind", "sensor", "number", *(f"s{i}" for i in range(40))], *rows]


def by_columns():
    rows = [[4 * i, "ab"[t // 2], t, *X[t, :, i]] for t in range(4) for i in range(40)]
    return [["time (ms)", "group", "trial", *"xyz"], *rows]


@pytest.mark.parametrize(
    "rows", [by_rows(), by_columns(), by_rows()[:1] + sorted(by_rows()[1:], key=lambda row: row[3])]
)
def test_signals_with_a_row_or_a_column_a_channel(write, rows):
    found = signals(write, rows)
    assert (found.channels, found.groups) == ([*"xyz"], [*"aabb"]) and np.array_equal(found.trials, X)
    assert found.rate == (250 if rows[0][0] else None)


@pytest.mark.parametrize("rows", [X[0], X[0].T])
def test_bare_numbers_run_along_their_longer_side(write, rows):
    assert np.array_equal(signals(write, rows).trials, X[:1])


def test_a_gap_or_a_repeated_channel_is_named(write):
    rows = by_columns()
    rows[5][4] = "NA"
    with pytest.raises(InputError, match="line 6, column y: a sample is missing"):
        signals(write, rows)
    with pytest.raises(InputError, match="line 5: the channel x comes twice"):
        signals(write, by_rows(), trial_columns=["kind"])

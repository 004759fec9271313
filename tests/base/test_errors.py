"""Errors that name a cause."""

import pickle

import pytest

from dagmapview.base.errors import ChoiceNeeded, DownloadNeeded, InputError


@pytest.mark.parametrize(
    "error", [InputError("no"), ChoiceNeeded("which", "color", ["a", "b"]), DownloadNeeded("none", "mouse")]
)
def test_an_error_comes_back_whole_from_another_process(error):
    back = pickle.loads(pickle.dumps(error))
    assert (type(back), str(back), vars(back)) == (type(error), str(error), vars(error))

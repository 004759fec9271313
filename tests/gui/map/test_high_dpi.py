"""Qt reads the screen's scale once, so the dense screen gets a process of its own."""

import os
import subprocess
import sys

from tests.support import CHECKOUT


def test_the_map_has_the_screens_pixels_and_a_click_lands(user):
    scale = int(os.environ.get("QT_SCALE_FACTOR", "1"))
    path = ("T:1", "T:3", "T:4")
    user.click_region(*path)
    shot, (width, height) = user.view._source.latest, user.view.map_size
    assert shot.base.size().toTuple() == shot.highlights.size().toTuple() == (width * scale, height * scale)
    assert user.selection == path
    assert user.color_at(user.point(*path) * scale) == "#3ddc5a"


def test_the_same_holds_on_a_screen_of_twice_the_density():
    test = f"{__file__}::{test_the_map_has_the_screens_pixels_and_a_click_lands.__name__}"
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "-q", test],
        cwd=CHECKOUT,
        env=os.environ | {"QT_SCALE_FACTOR": "2"},
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert done.returncode == 0, done.stdout

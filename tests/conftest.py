import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from dagmapview.readers import read_hierarchy

os.environ["QT_QPA_PLATFORM"] = "offscreen"

# No deadline: an example may have to wait for the compiler.
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data():
    """The folder of real files, which may not be redistributed."""
    folder = os.environ.get("DAGMAPVIEW_TEST_DATA")
    if not folder:
        pytest.skip("DAGMAPVIEW_TEST_DATA is not set")
    return Path(folder)


@pytest.fixture(scope="session")
def go(data):
    return read_hierarchy(data / "go/go.obo.gz")


@pytest.fixture
def write(tmp_path):
    def write(content, name="file.obo"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write

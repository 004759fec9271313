"""Runs the tests with the oldest libraries that we allow: python packaging/check_lowest.py [TESTS ...]

Run it with the oldest Python that we allow, too, since old libraries have no wheels for a new one.
"""

import os
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[1]


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        venv.create(folder, with_pip=True, symlinks=os.name != "nt")
        python = str(Path(folder, "Scripts/python.exe" if os.name == "nt" else "bin/python"))
        subprocess.run([python, "-m", "pip", "install", "--quiet", "uv"], check=True)  # pip takes the newest
        install = [python, "-m", "uv", "pip", "install", "--system-certs", "--python", python]
        subprocess.run(
            [*install, "--resolution=lowest-direct", "--editable", ".[test]"], cwd=CHECKOUT, check=True
        )
        variables = os.environ | {"NUMBA_CACHE_DIR": folder}
        subprocess.run([python, "-m", "dagmapview.pipeline.warm"], env=variables, check=True)
        tests = [python, "-m", "pytest", "--numprocesses=auto", *sys.argv[1:]]
        return subprocess.call(tests, cwd=CHECKOUT, env=variables)


if __name__ == "__main__":
    sys.exit(main())

"""Checks an installation as a user gets it, on Linux: python packaging/check_install.py wheel|git|bundle

The wheel, or the checkout's last commit, goes into a clean environment; the bundle is copied from dist/.
That folder is made read-only. Then exports must work, and the window must open on the bundled GO.
It needs Xvfb and xdotool.
"""

import argparse
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[1]
PATIENCE = 300  # seconds, since the first run compiles
EXPORTS = {"go.png": b"\x89PNG", "go.pdf": b"%PDF", "go.svg": b"<?xml"}
# Root may write anywhere, unless it gives that right up.
AS_ANYONE = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"] * (os.geteuid() == 0)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", choices=("wheel", "git", "bundle"))
    source = parser.parse_args().source
    with tempfile.TemporaryDirectory() as name:
        home, folder = Path(name), Path(name, "installed here")
        program = [*AS_ANYONE, str(install(source, folder))]
        subprocess.run(["chmod", "-R", "a-w", folder], check=True)
        if subprocess.run([*AS_ANYONE, "touch", folder / "probe"], capture_output=True).returncode == 0:
            sys.exit("The folder could not be made read-only.")
        variables = {"HOME": name, "PATH": os.defpath, "LANG": "C.UTF-8"}
        for export, start in EXPORTS.items():
            subprocess.run(
                [*program, "export", "-o", export], cwd=home, env=variables, check=True, timeout=PATIENCE
            )
            if not (home / export).read_bytes().startswith(start):
                sys.exit(f"{export} is not what its name says.")
        if not list(home.glob(".cache/dagmapview/**/*.nbc")):
            sys.exit("The compiled kernels were not kept.")
        open_window(program, home, variables)
    print(f"From the {source}: exports work, and the window opens.")


def install(source: str, folder: Path) -> Path:
    if source == "bundle":
        shutil.copytree(CHECKOUT / "dist/dagmapview", folder, symlinks=True)
        return folder / "dagmapview"
    venv.create(folder, with_pip=True, symlinks=True)
    pip = [str(folder / "bin/python"), "-I", "-m", "pip", "--quiet", "--disable-pip-version-check"]
    wanted = f"git+{CHECKOUT.as_uri()}"
    if source == "wheel":
        subprocess.run([*pip, "wheel", "--no-deps", "--wheel-dir", folder.parent, CHECKOUT], check=True)
        wanted = str(next(folder.parent.glob("*.whl")))
    subprocess.run([*pip, "install", "--no-compile", wanted], check=True)
    return folder / "bin/dagmapview"


def open_window(program: list[str], home: Path, variables: dict[str, str]) -> None:
    with subprocess.Popen(
        ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset"], stdout=subprocess.PIPE
    ) as xvfb:
        assert xvfb.stdout is not None
        variables = variables | {"DISPLAY": f":{int(xvfb.stdout.readline())}"}
        window = subprocess.Popen(program, cwd=home, env=variables, stderr=subprocess.PIPE, text=True)
        try:
            search = ["xdotool", "search", "--sync", "--name", "^Gene Ontology"]
            subprocess.run(search, env=variables, check=True, timeout=PATIENCE, stdout=subprocess.DEVNULL)
            window.send_signal(signal.SIGINT)
            errors = window.communicate(timeout=PATIENCE)[1]
        finally:
            window.kill()
            xvfb.terminate()
    if window.returncode or "Traceback" in errors or list(home.glob(".cache/dagmapview/errors.log")):
        sys.exit(f"The window ended with status {window.returncode}.\n{errors}")


if __name__ == "__main__":
    main()

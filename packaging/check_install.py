"""Checks an installation as a user gets it, on Linux: python packaging/check_install.py wheel|git|bundle

The wheel, or the checkout's last commit, goes into a clean environment; the bundle is copied from dist/.
That folder is made read-only. Then the example must give its findings, exports must work, and the
window must open on the bundled GO. The bundle must compile nothing.
It needs Xvfb and xdotool.
"""

import argparse
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
import venv
from contextlib import suppress
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[1]
PATIENCE = 300  # seconds
EXAMPLE = "bundled:macrophage.dagmap"
COMMANDS = {"go.png": ["export"], "findings.pdf": ["findings", EXAMPLE]}
FOR_BUNDLE = {  # these need most of the other kernels
    "voronoi.svg": ["export", "--layout", "voronoi", "--depth", "2"],
    "links.png": ["export", "--select", "apoptotic process", "--link-copies", "yes"],
    "ranked.png": ["findings", EXAMPLE, "--test", "ranked", "--layout", "voronoi"],
}
STARTS = {".png": b"\x89PNG", ".pdf": b"%PDF", ".svg": b"<?xml"}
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
        try:
            run_commands(program, home, variables, source == "bundle")
            open_window(program, home, variables)
            if source != "bundle":
                await_a_kernel(home)
        finally:
            end_compiler(home)
    print(f"From the {source}: findings and exports work, and the window opens.")


def run_commands(program: list[str], home: Path, variables: dict[str, str], is_bundle: bool) -> None:
    def output_of(*words: str) -> str:
        telling = variables | {"NUMBA_DUMP_BYTECODE": "1"} if is_bundle else variables  # of all it compiles
        return subprocess.check_output([*program, *words], cwd=home, env=telling, timeout=PATIENCE, text=True)

    if "interferon" not in output_of("findings", EXAMPLE):
        sys.exit("The example's findings do not name interferon.")
    for name, words in (COMMANDS | FOR_BUNDLE if is_bundle else COMMANDS).items():
        if output_of(*words, "-o", name):
            sys.exit(f"A kernel was compiled for {name}.")
        if not (home / name).read_bytes().startswith(STARTS[Path(name).suffix]):
            sys.exit(f"{name} is not what its name says.")


def await_a_kernel(home: Path) -> None:
    deadline = time.monotonic() + PATIENCE
    while not list(home.glob(".cache/dagmapview/kernels-*/dagmapview.*")):
        if time.monotonic() > deadline:
            sys.exit("No kernel was compiled in the background.")
        time.sleep(1)


def end_compiler(home: Path) -> None:
    for note in home.glob(".cache/dagmapview/kernels-*/compiling*"):
        with suppress(OSError):
            os.killpg(int(note.read_text()), signal.SIGKILL)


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

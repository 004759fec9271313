"""Sets DAGmap View up in a virtual environment of its own, and runs it.

    python3 packaging/bootstrap.py [arguments for dagmapview]
    python3 packaging/bootstrap.py --test [arguments for pytest]

It needs only the standard library. The environment is .venv in the checkout, or the folder that
DAGMAPVIEW_VENV names. On Linux it also gets the system libraries that Qt lacks.
What has been done before is not done again.
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

import system_libraries

CHECKOUT = Path(__file__).resolve().parents[1]
ENVIRONMENT = Path(os.environ.get("DAGMAPVIEW_VENV") or CHECKOUT / ".venv").resolve()
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
LEAST_PYTHON = (3, 11)


def main(arguments: "list[str]") -> int:
    if sys.version_info < LEAST_PYTHON:
        sys.exit(f"DAGmap View needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    is_test = arguments[:1] == ["--test"]
    create_environment()
    system_libraries.provide(ENVIRONMENT / "system")
    os.environ.update(system_libraries.variables(ENVIRONMENT / "system"))
    install(with_tests=is_test)
    if is_test:
        if not {"-h", "--help", "--version"}.intersection(arguments):
            warm_kernels()  # once, where each process of the tests would otherwise do so
        workers = f"--numprocesses={min(os.cpu_count() or 1, 4)}"
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the workers already fill the cores
        return subprocess.call([PYTHON, "-m", "pytest", workers, *arguments[1:]], cwd=CHECKOUT)
    return subprocess.call([PYTHON, "-P", "-m", "dagmapview", *arguments])


def create_environment() -> None:
    if PYTHON.exists() and (ENVIRONMENT / "created.stamp").exists():
        return
    say(f"Making a virtual environment in {ENVIRONMENT}")
    try:
        if PYTHON.is_symlink():  # to a Python that may have been removed
            for link in PYTHON.parent.glob("python*"):
                link.unlink()
        venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    except OSError as error:
        sys.exit(f"That failed ({error}). Set DAGMAPVIEW_VENV to a folder that you can write to.")
    except (subprocess.CalledProcessError, SystemExit):
        sys.exit("This Python cannot set up pip. On Debian or Ubuntu: sudo apt install python3-venv")
    for stamp in ENVIRONMENT.glob("*.stamp"):
        stamp.unlink()
    (ENVIRONMENT / "created.stamp").touch()


def install(with_tests: bool) -> None:
    state = fingerprint([CHECKOUT / "pyproject.toml"])
    if is_done("tests" if with_tests else "install", state):
        return
    say("Installing DAGmap View and its libraries; the first time, this takes a few minutes")
    target = ".[test]" if with_tests else "."
    pip = [
        str(PYTHON),
        "-m",
        "pip",
        "install",
        "--quiet",
        "--disable-pip-version-check",
        "--no-compile",
        "--editable",
        target,
    ]
    if subprocess.call(pip, cwd=CHECKOUT, stdout=sys.stderr):
        sys.exit("The installation failed; pip says why above. It needs a network connection.")
    # pip would use one core, and spend most of it on the libraries' own tests.
    subprocess.call(
        [
            PYTHON,
            "-m",
            "compileall",
            "-qq",
            "-j0",
            "-x",
            r"site-packages.*[/\\]tests[/\\]",
            ENVIRONMENT / "lib",
        ]
    )
    for step in ("install", "tests") if with_tests else ("install",):
        mark_done(step, state)


def warm_kernels() -> None:
    say("Compiling the layout and drawing loops for this computer")
    subprocess.call([PYTHON, "-P", "-m", "dagmapview.pipeline.warm"])


def fingerprint(files: "list[Path]") -> str:
    return hashlib.sha256(b"".join([os.fsencode(CHECKOUT), *map(Path.read_bytes, files)])).hexdigest()


def is_done(step: str, state: str) -> bool:
    stamp = ENVIRONMENT / f"{step}.stamp"
    return stamp.exists() and stamp.read_text() == state


def mark_done(step: str, state: str) -> None:
    (ENVIRONMENT / f"{step}.stamp").write_text(state)


def say(message: str) -> None:
    print(f"{message} ...", file=sys.stderr, flush=True)  # standard output belongs to dagmapview


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)

"""Where compiled kernels are kept, and the process that compiles those that are missing."""

import hashlib
import importlib.util
import os
import pickle
import signal
import subprocess
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path

from dagmapview.base.folders import resource, user_cache
from dagmapview.base.kept import keep, kept, mark_used, remove_unused

POLICY = "DAGMAPVIEW_COMPILE"  # with the value "now", each kernel is compiled by whoever needs it
PORTABLE = {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}

_PACKAGE = Path(__file__).parents[1]
COMPILER = "dagmapview.pipeline.warm"
_BUSY, _COMPLETE, _WANTED = "compiling", "complete", "wanted"
_PATIENCE, _HURRY = 600, 60  # seconds, after which a compiler is taken to have died
_MOST_FOLDERS = 4


@cache
def folder() -> Path:
    """A bundle's own; or else one for exactly these sources, since a kernel holds its helpers' code."""
    if (shipped := resource("kernels")).is_dir():
        return shipped
    numba = importlib.util.find_spec("numba")
    digest = hashlib.sha256(sys.version.encode())
    with suppress(OSError):
        digest.update(Path(str(numba and numba.origin)).with_name("_version.py").read_bytes())
    for path in sorted(_PACKAGE.rglob("*.py")):
        if b"kernel import" in (source := path.read_bytes()) or path.name == "compiler.py":
            digest.update(source)
    mark_used(own := user_cache("NUMBA_CACHE_DIR") / f"kernels-{digest.hexdigest()[:16]}")
    return own


def choose_processor() -> None:
    if folder() == resource("kernels"):
        os.environ.update(PORTABLE)


def is_complete() -> bool:
    return (folder() / _COMPLETE).exists()


def has(name: str) -> bool:
    return is_complete() or any(folder().glob(f"{name}-*"))


def read(name: str, variant: str) -> bytes | None:
    return kept(folder() / f"{name}-{variant}")


def write(name: str, variant: str, data: bytes) -> None:
    keep(folder() / f"{name}-{variant}", data)


def compile_in_background() -> bool:
    """Whether a process is at it now. It outlives this one, or short commands would never get kernels."""
    if is_complete() or getattr(sys, "frozen", False) or os.environ.get(POLICY) == "now":
        return False
    return _start_once(_BUSY, "--background")


def hurry(name: str, arguments: Sequence[object]) -> None:
    """Has a kernel compiled now, for such arguments, by a process of the usual priority."""
    keep(folder() / f"{_WANTED}-{name}", pickle.dumps(tuple(arguments)))
    _start_once(f"{_BUSY}-{name}", "--hurry", name)


def is_hurrying(package: str) -> bool:
    """Whether a kernel of it that is wanted will come within seconds."""
    with suppress(OSError):
        notes = folder().glob(f"{_BUSY}-{package}.*")
        return any(time.time() - note.stat().st_mtime < _HURRY for note in notes)
    return False


def compile_hurried(name: str) -> None:
    """In that process."""
    module, _, function = name.rpartition(".")
    try:
        if data := kept(folder() / f"{_WANTED}-{name}"):
            getattr(importlib.import_module(module), function)(*pickle.loads(data))
    finally:
        for kind in (_WANTED, _BUSY):
            (folder() / f"{kind}-{name}").unlink(missing_ok=True)


def end_compilers(cache: Path) -> None:
    """All that work for a cache which is about to be thrown away. It needs POSIX."""
    for note in cache.glob(f"**/kernels-*/{_BUSY}*"):
        with suppress(OSError, ValueError):
            os.killpg(int(note.read_text()), signal.SIGKILL)


def _start_once(note_name: str, *words: str) -> bool:
    """The note holds the process's id while it works."""
    note = folder() / note_name
    with suppress(OSError):
        if time.time() - note.stat().st_mtime < _PATIENCE:
            return True
    try:
        folder().mkdir(parents=True, exist_ok=True)
        note.touch()
        process = subprocess.Popen(
            [sys.executable, "-m", COMPILER, *words],
            cwd=_PACKAGE.parent,
            env=os.environ | {"NUMBA_CACHE_DIR": str(folder().resolve().parents[1])},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            process_group=0,  # not a session, to which Linux gives a fair share whatever its priority
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0)
            | getattr(subprocess, "IDLE_PRIORITY_CLASS", 0) * (note_name == _BUSY),
        )
        note.write_text(str(process.pid))
    except OSError:
        return False
    process.returncode = 0  # nobody waits for it
    return True


def finish() -> None:
    """After the compiler's last kernel, or its failure: what is missing is then compiled where needed."""
    with suppress(OSError):
        (folder() / _COMPLETE).touch()
        (folder() / _BUSY).unlink()
    remove_unused(folder().parent.glob("kernels-*"), _MOST_FOLDERS)

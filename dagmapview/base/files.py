"""Writes a file whole or not at all."""

import os
import secrets
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from dagmapview.base import progress
from dagmapview.base.errors import InputError


def refuse_to_replace(output: Path, inputs: Iterable[Path]) -> None:
    for path in inputs:
        with suppress(OSError):
            if output.samefile(path):
                raise InputError(f"{output}: this is one of the input files; write to another")


@contextmanager
def draft_for(target: Path) -> Iterator[Path]:
    """A new name beside it. What is written there replaces it at once, unless the block fails."""
    draft = target.with_name(f".dagmapview-{secrets.token_hex(6)}.part")
    try:
        yield draft
        draft.replace(target)
    finally:
        with suppress(OSError):
            draft.unlink()


def write_whole(path: Path, chunks: Iterable[bytes]) -> None:
    target = Path(os.path.realpath(path))  # replace what a link points to, not the link
    try:
        with draft_for(target) as draft:
            with draft.open("xb") as file:
                for chunk in chunks:
                    file.write(chunk)
                file.flush()
                os.fsync(file.fileno())
            if target.is_file():
                shutil.copymode(target, draft)
            progress.checkpoint()
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}") from None

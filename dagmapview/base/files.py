"""Writes a file whole or not at all."""

import os
import secrets
import shutil
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from dagmapview.base import progress
from dagmapview.base.errors import InputError


def refuse_to_replace(output: Path, inputs: Iterable[Path]) -> None:
    for path in inputs:
        with suppress(OSError):
            if output.samefile(path):
                raise InputError(f"{output}: this is one of the input files; write to another")


def write_whole(path: Path, chunks: Iterable[bytes]) -> None:
    target = Path(os.path.realpath(path))  # replace what a link points to, not the link
    draft = target.with_name(f".dagmapview-{secrets.token_hex(6)}.part")
    try:
        with draft.open("xb") as file:
            for chunk in chunks:
                file.write(chunk)
            file.flush()
            os.fsync(file.fileno())
        if target.is_file():
            shutil.copymode(target, draft)
        progress.checkpoint()
        draft.replace(target)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}") from None
    finally:
        with suppress(OSError):
            draft.unlink()

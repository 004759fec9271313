"""The command line: arguments in, one call out."""

import atexit
import gc
import io
import os
import sys
import warnings
from collections.abc import Sequence

from dagmapview.base.errors import InputError, InputWarning
from dagmapview.base.faults import log_fault
from dagmapview.cli.arguments import parse_arguments
from dagmapview.cli.commands import COMMANDS
from dagmapview.cli.report import tell
from dagmapview.render.startup import QtUnavailable


def main(words: Sequence[str] | None = None) -> int:
    arguments = parse_arguments(sys.argv[1:] if words is None else words)
    if words is None:
        # Millions of objects and few cycles: collecting often only costs time. The window changes this.
        gc.set_threshold(0 if arguments.command == "enrich" else 400_000)  # the compiler does make cycles
        atexit.register(gc.freeze)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", InputWarning)
            warnings.showwarning = lambda message, *_: tell("warning", message)
            return COMMANDS[arguments.command](arguments)
    except (InputError, QtUnavailable) as error:
        tell("error", error)
    except MemoryError:
        tell("error", "there is not enough memory")
    except BrokenPipeError:  # as with `| head`; Python would complain once more at exit
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130
    except Exception as error:
        if words is not None:  # called from Python
            raise
        tell("error", log_fault(error))
    return 1

"""All that knows numba, and some of its internals. `packaging/check_lowest.py` tries it on the oldest."""

import hashlib
import pickle
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

from dagmapview.base import kernel_store, progress

kernel_store.choose_processor()  # numba reads that as it is imported

import llvmlite.binding as llvm  # noqa: E402
import numba  # noqa: E402
from numba.core import caching, compiler, runtime, serialize  # noqa: E402
from numba.cpython.unsafe import numbers  # noqa: E402

trailing_zeros = numbers.trailing_zeros  # one instruction, for helpers only

Helpers = Mapping[Callable[..., Any], Callable[..., Any]]
_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}


def dispatcher_of(function: Callable[..., Any], name: str, helpers: Helpers) -> Any:
    dispatcher = numba.njit(nogil=True, **_OPTIONS)(function)
    dispatcher._cache = _Cache(name, helpers)
    return dispatcher


class _Cache(caching.NullCache):  # type: ignore[misc]
    """numba's own is tied to paths, sets up the whole compiler, and is unsafe with two writers."""

    def __init__(self, name: str, helpers: Helpers) -> None:
        self._name, self._helpers = name, helpers

    def load_overload(self, signature: Any, context: Any) -> Any:
        if (data := kernel_store.read(self._name, _variant(signature, context.codegen()))) is not None:
            return _loaded(data, context)
        progress.announce("Compiling this part for your computer, only once")
        for in_python, function in list(self._helpers.items()):
            if not hasattr(in_python, "_numba_type_"):
                vars(in_python).update(
                    _dispatcher=(own := _as_helper(function)), _numba_type_=own._numba_type_
                )
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        if not result.library.has_dynamic_globals:
            kernel_store.write(self._name, _variant(signature, result.codegen), _packed(result))


def _packed(result: Any) -> bytes:
    """As numba's own cache has it, but with the parts that running does not need set apart or left out."""
    (name, kind, (machine_code, bitcode)), *rest, environments = result._reduce()
    module = llvm.parse_bitcode(bitcode)
    symbols = [each.name for each in (*module.functions, *module.global_variables) if not each.is_declaration]
    library = name, kind, (machine_code, llvm.parse_assembly("").as_bitcode())
    needed = [each for each in environments if each.consts]  # the others would only import more of numba
    return bytes(serialize.dumps(((library, *rest, needed), symbols, bitcode)))


def _loaded(data: bytes, context: Any) -> Any:
    """The bitcode is slow to parse, and only serves to compile another kernel that calls this one."""
    parts, symbols, bitcode = pickle.loads(data)
    runtime.rtsys.initialize(context)
    context.codegen()._engine._defined_symbols.update(symbols)
    result = compiler.CompileResult._rebuild(context, *parts)
    result.library._get_module_for_linking = cache(lambda: llvm.parse_bitcode(bitcode))
    return result


def _variant(signature: Any, codegen: Any) -> str:
    return hashlib.sha256(f"{signature}{codegen.magic_tuple()}".encode()).hexdigest()[:16]


def _as_helper(function: Callable[..., Any]) -> Any:
    compiled = numba.njit(no_cpython_wrapper=True, _nrt=False, forceinline=True, **_OPTIONS)(function)
    # Or numba compiles it once more for each constant that it is called with.
    resolve = compiled.get_call_template
    compiled.get_call_template = lambda args, kws: resolve(tuple(map(numba.types.unliteral, args)), kws)
    return compiled

"""Compiling a kernel, and keeping it in the user's cache folder."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache

from simcore.base.caches import cache_root, stamp
from simcore.base.inputs import DATA

F = TypeVar("F", bound=Callable[..., Any])


def kernel(**options: Any) -> Callable[[F], F]:
    """Serial and free of the GIL. A `parallel` kernel can return zeros in a forked process."""

    options["nogil"] = True

    def compile_later(function: F) -> F:
        compiled: Any = numba.njit(**options)(function)
        config: Any = numba.config
        theirs = config.CACHE_DIR  # from NUMBA_CACHE_DIR, and for the user's own kernels too
        root = Path(theirs) if theirs else cache_root() / "kernels"
        config.CACHE_DIR = str(root / _stamp(Path(function.__code__.co_filename).parent))
        try:
            (folder := Path(config.CACHE_DIR)).mkdir(parents=True, exist_ok=True)
            (folder / "writable").touch()  # or numba would turn to the package's folder
            compiled._cache = _ForgivingCache(function)
        except (OSError, RuntimeError):
            pass  # so it is compiled afresh in each process
        finally:
            config.CACHE_DIR = theirs
        return cast(F, compiled)

    return compile_later


@cache
def _stamp(folder: Path) -> str:
    """numba notices a change in a kernel's own file, but not in those that it calls."""
    return stamp([*folder.glob("*.py"), *DATA.rglob("*.csv")])


class _ForgivingCache(FunctionCache):
    """A damaged file or a full disk costs a compilation, and no more."""

    def load_overload(self, *signature: Any) -> Any:
        try:
            return super().load_overload(*signature)
        except Exception:  # a damaged file can raise nearly anything
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, *compiled: Any) -> None:
        with suppress(OSError):
            super().save_overload(*compiled)

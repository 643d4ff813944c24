"""Hot loops that run as plain Python on small jobs, and compiled on large ones.

Importing numba and compiling take seconds, which a small model must never wait for. So a kernel is an ordinary
function until a job is large enough to pay for it. Compiled code is cached on disk. The cache follows changes to the
files in the kernel's own folder, so keep a kernel's subroutines in that folder.
"""

from collections.abc import Callable
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from threading import Lock
from typing import Any, Generic, ParamSpec, TypeVar

P = ParamSpec("P")
R = TypeVar("R")
F = TypeVar("F", bound=Callable[..., Any])

# Plain Python does about this many inner-loop steps in a tenth of a second.
PLAIN_STEPS = 200_000

_unregistered: list[Callable[..., Any]] = []
_compiling = Lock()


def subroutine(function: F) -> F:
    """Marks a function that kernels call. It is compiled with them."""
    _unregistered.append(function)
    return function


class Kernel(Generic[P, R]):
    """Decorates a function in numba's subset of Python. The compiled form releases the GIL."""

    def __init__(self, function: Callable[P, R]) -> None:
        self.plain = function
        self._compiled: Callable[P, R] | None = None

    def for_steps(self, steps: float) -> Callable[P, R]:
        """The better form for a job of about this many inner-loop steps."""
        return self.plain if self._compiled is None and steps <= PLAIN_STEPS else self.compiled

    @property
    def compiled(self) -> Callable[P, R]:
        with _compiling:
            if self._compiled is None:
                import numba
                from numba.extending import register_jitable

                while _unregistered:
                    register_jitable(error_model="numpy", no_cfunc_wrapper=True)(_unregistered.pop())
                compiled = numba.njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True)(self.plain)
                # With no folder to write to, each process compiles for itself.
                with suppress(RuntimeError):
                    compiled.enable_caching()
                _follow_folder(compiled, Path(self.plain.__code__.co_filename).parent)
                self._compiled = compiled
            return self._compiled


def _follow_folder(compiled: object, folder: Path) -> None:
    """Numba watches only the kernel's own file, and has no public way to add others."""
    index = getattr(getattr(compiled, "_cache", None), "_cache_file", None)
    if index is not None:
        sources = b"".join(path.read_bytes() for path in sorted(folder.glob("*.py")))
        index._source_stamp = sha256(sources).digest() if sources else index._source_stamp

"""The C library, its errors, and the lifetime of its objects."""

import functools
import importlib
import os
import sys
import warnings
import weakref
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import Any

NATIVE = Path(__file__).resolve().parent / "_native"
ffi: Any = importlib.import_module("._ffi", __package__).ffi


class Error(RuntimeError):
    """A plugin, a method or the system failed, or a solution did not verify."""


class InputError(Error, ValueError):
    """Bad data or options, or a method that does not suit the problem."""


@functools.cache
def load() -> Any:
    """The plugins find both libraries by name, once these are loaded."""
    os.environ.setdefault("MWU_PYTHON", sys.executable)
    library = ffi.dlopen(str(NATIVE / "libmwu.so.0"), ffi.RTLD_NOW | ffi.RTLD_NODELETE)
    ffi.dlopen(str(NATIVE / "libmwu-oracles.so.0"), ffi.RTLD_NOW | ffi.RTLD_NODELETE)
    return library


def read_text(pointer: Any) -> str:
    return str(ffi.string(pointer).decode(errors="replace")) if pointer else ""


class Session:
    """A context, and all that is made with it. That is freed in reverse order, with the session."""

    def __init__(self) -> None:
        self.lib = load()
        self.context = self.lib.mwu_context_create()
        if not self.context:
            raise MemoryError
        self.cleanup = ExitStack()
        self.cleanup.callback(self.lib.mwu_context_destroy, self.context)
        weakref.finalize(self, self.cleanup.close).atexit = False
        self.raised: list[BaseException] = []
        self.warnings: list[str] = []
        said, least = self.warnings, self.lib.MWU_LOG_WARNING

        def on_log(user: Any, level: int, message: Any) -> None:
            if level >= least:
                said.append(read_text(message))

        self.lib.mwu_context_on_log(self.context, self.wrap("mwu_log_handler", on_log), ffi.NULL)

    def keep(self, thing: Any) -> Any:
        self.cleanup.callback(id, thing)
        return thing

    def wrap(self, kind: Any, function: Callable[..., Any], failure: int | None = None) -> Any:
        """A C callback. An exception in it stops the work, and check() raises it again."""
        raised, context, cancel = self.raised, self.context, self.lib.mwu_context_cancel

        def on_error(kind: type, error: BaseException, traceback: Any) -> None:
            raised.append(error.with_traceback(traceback))
            cancel(context)

        return self.keep(ffi.callback(kind, function, error=failure, onerror=on_error))

    def check(self, status: int) -> None:
        while self.warnings:
            warnings.warn(self.warnings.pop(0), RuntimeWarning, stacklevel=2)
        if self.raised:
            self.lib.mwu_context_resume(self.context)
            del self.raised[1:]
            raise self.raised.pop()
        if status == self.lib.MWU_NO_MEMORY:
            raise MemoryError
        if status != self.lib.MWU_OK:
            is_input = status in (self.lib.MWU_BAD_INPUT, self.lib.MWU_UNSUITED)
            message = read_text(self.lib.mwu_context_message(self.context))
            raise (InputError if is_input else Error)(message)

    def call(self, function: str, *arguments: Any) -> None:
        self.check(getattr(self.lib, function)(self.context, *arguments))

    def make(self, kind: str, maker: str, destroyer: str, *arguments: Any) -> Any:
        """Calls mwu_MAKER(context, ..., &made), and mwu_DESTROYER(made) in the end."""
        made = ffi.new(f"{kind} **")
        status = getattr(self.lib, f"mwu_{maker}")(self.context, *arguments, made)
        self.cleanup.callback(getattr(self.lib, f"mwu_{destroyer}"), made[0])
        self.check(status)
        return made[0]

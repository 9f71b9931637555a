"""Runs foreign code in the caller's own thread, and ends it even if it swallows every exception."""

import contextvars
import os
import signal
import sys
import threading
import time
import warnings
from collections.abc import Callable
from contextlib import ExitStack, suppress
from typing import Any, NoReturn

from greenlet import getcurrent, greenlet

from .search import Finished

PATIENCE = 100  # stops that the code may swallow before it is abandoned
GRACE_SECONDS = 1.0  # for code that neither calls us nor returns
_WAKE = getattr(signal, "SIGURG", None)  # ignored by default, so a late one does no harm
_abandoned: list[greenlet] = []  # collecting one would resume it


def _present_settings() -> ExitStack:
    """Closing it puts back what an abandoned `redirect_stdout`, `catch_warnings` or `chdir` never will."""
    settings = ExitStack()
    settings.callback(vars(sys).update, stdout=sys.stdout, stderr=sys.stderr)
    settings.callback(vars(warnings).update, vars(warnings).copy(), filters=list(warnings.filters))
    with suppress(OSError):  # the working directory may have been deleted
        settings.callback(os.chdir, os.getcwd())
    return settings


class Leash:
    """The code gets a stack of its own, a greenlet, which the caller can leave behind. `ending` is why it must end.

    The `deadline`, of `time.monotonic`, does not interrupt the code while it is `busy`.
    """

    def __init__(self, deadline: float | None, busy: Callable[[], bool]) -> None:
        self.ending: BaseException | None = None
        self.abandoned = False
        self._deadline = deadline
        self._busy = busy
        self._refusals = 0
        self._home = getcurrent()
        self._thread = threading.get_ident()
        self._over = threading.Event()
        self._alarm: threading.Thread | None = None
        self._signals = threading.current_thread() is threading.main_thread()

    def pull(self) -> NoReturn:
        """Called from within the code, once `ending` is set."""
        self._refusals += 1
        if threading.get_ident() != self._thread:
            self._wake_at(time.monotonic() + GRACE_SECONDS)
        elif self._refusals > PATIENCE and not self._over.is_set():
            self._home.switch()
        raise Finished

    def run(self, code: Callable[[], Any]) -> None:
        """Until the code returns; else raises what ended it."""

        def interrupted(*_: Any) -> None:
            self.ending = KeyboardInterrupt()
            self._wake_at(time.monotonic() + GRACE_SECONDS)
            raise self.ending

        def woken(*_: Any) -> None:
            if self._alarm and getcurrent() is stack and self._may_interrupt():
                self.ending = self.ending or Finished()
                self._refusals += PATIENCE // 10
                self.pull()

        def whole() -> None:
            try:
                code()
            except BaseException as error:
                self.ending = self.ending or error

        settings = _present_settings()
        stack = greenlet(whole)
        context = contextvars.copy_context()  # holds np.errstate, among others
        stack.gr_context = context
        with ExitStack() as undo:
            for number, usual, handler in (
                (signal.SIGINT, signal.default_int_handler, interrupted),
                (_WAKE, signal.SIG_DFL, woken),
            ):
                if self._signals and number and signal.getsignal(number) == usual:
                    previous = signal.signal(number, handler)
                    undo.callback(signal.signal, number, previous)
            undo.callback(self._over.set)
            if self._deadline:
                self._wake_at(self._deadline)
            stack.switch()
        if stack.dead:
            for variable, value in context.items():  # as after a direct call
                variable.set(value)
        else:
            self.abandoned = True
            _abandoned.append(stack)
            settings.close()
        ending = self.ending
        self.ending = Finished()  # for any thread that the code has left running
        if ending is not None:
            raise ending

    def _may_interrupt(self) -> bool:
        return self.ending is not None or not self._busy()

    def _wake_at(self, moment: float) -> None:
        """Only a signal reaches code that waits for ever, and only in the main thread."""

        def ring() -> None:
            delay = moment - time.monotonic()
            while _WAKE and not self._over.wait(min(delay, threading.TIMEOUT_MAX)):
                if self._may_interrupt():  # a signal cuts short a wait in C code, whatever its handler does
                    signal.pthread_kill(self._thread, _WAKE)
                delay = GRACE_SECONDS / 10

        if self._signals and self._alarm is None:
            self._alarm = threading.Thread(target=ring, daemon=True)
            self._alarm.start()

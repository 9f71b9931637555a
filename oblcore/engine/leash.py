"""Runs foreign code in the caller's own thread, and ends it even if it swallows every exception."""

import contextvars
import signal
import threading
import time
from collections.abc import Callable
from contextlib import ExitStack
from typing import Any, NoReturn

from greenlet import getcurrent, greenlet

from .search import Finished

PATIENCE = 100  # stops that the code may swallow before it is abandoned
GRACE_SECONDS = 1.0  # for code that neither calls us nor returns
_WAKE = getattr(signal, "SIGURG", None)  # ignored by default, so a late one does no harm
_abandoned: list[greenlet] = []  # collecting one would resume it


class Leash:
    """The code gets a stack of its own, a greenlet, which the caller can leave behind. `ending` is why it must end."""

    def __init__(self, deadline: float | None) -> None:
        self.ending: BaseException | None = None
        self._deadline, self._refusals, self._home = deadline, 0, getcurrent()
        self._thread, self._over = threading.get_ident(), threading.Event()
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

    def run(self, code: Callable[[], Any], busy: Callable[[], bool]) -> None:
        """Until the code returns; else raises what ended it. The deadline does not interrupt it while it is `busy`."""

        def interrupted(*_: Any) -> None:
            self.ending = KeyboardInterrupt()
            self._wake_at(time.monotonic() + GRACE_SECONDS)
            raise self.ending

        def woken(*_: Any) -> None:
            if self._alarm and getcurrent() is stack and (self.ending or not busy()):
                self.ending, self._refusals = self.ending or Finished(), self._refusals + PATIENCE // 10
                self.pull()

        def whole() -> None:
            try:
                code()
            except BaseException as error:
                self.ending = self.ending or error

        stack = greenlet(whole)
        contextvars.copy_context()  # makes the caller's context, if it has none yet
        stack.gr_context = self._home.gr_context
        with ExitStack() as undo:
            for number, usual, handler in (
                (signal.SIGINT, signal.default_int_handler, interrupted),
                (_WAKE, signal.SIG_DFL, woken),
            ):
                if self._signals and number and signal.getsignal(number) == usual:
                    undo.callback(signal.signal, number, signal.signal(number, handler))
            undo.callback(self._over.set)
            if self._deadline:
                self._wake_at(self._deadline)
            stack.switch()
        if not stack.dead:
            _abandoned.append(stack)
        ending, self.ending = self.ending, Finished()
        if ending is not None:
            raise ending

    def _wake_at(self, moment: float) -> None:
        """Only a signal reaches code that waits for ever, and only in the main thread."""

        def ring() -> None:
            delay = moment - time.monotonic()
            while _WAKE and not self._over.wait(min(delay, threading.TIMEOUT_MAX)):
                signal.pthread_kill(self._thread, _WAKE)
                delay = GRACE_SECONDS / 10

        if self._signals and self._alarm is None:
            self._alarm = threading.Thread(target=ring, daemon=True)
            self._alarm.start()

"""The present state of a scene, which edits replace."""

import os
import threading
import weakref
from collections.abc import Callable

from . import _native


class State:
    """Readers take `native` without a lock, since no native scene ever changes."""

    def __init__(self, native: _native.Scene) -> None:
        self.native = native
        # A forked child gets a lock of its own, since the thread that held its parent's is not there.
        self._locks: dict[int, threading.Lock] = {}
        self._watchers: list[weakref.WeakMethod[Callable[[], None]]] = []

    def edit(self, change: Callable[[_native.Scene], _native.Scene]) -> None:
        """Edits take turns. If `change` raises, nothing changes."""
        with self._locks.setdefault(os.getpid(), threading.Lock()):
            self.native = change(self.native)
        for reference in self._watchers:
            if (watcher := reference()) is not None:
                watcher()

    def watch(self, method: Callable[[], None]) -> None:
        """Calls a bound method after each edit, for as long as its object lives."""
        self._watchers = [*(each for each in self._watchers if each() is not None), weakref.WeakMethod(method)]

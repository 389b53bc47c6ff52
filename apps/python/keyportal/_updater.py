"""Batch after batch of new lengths."""

import os
import threading
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Literal

from keyportal import _native
from keyportal._arguments import Directions
from keyportal._changes import Reading, changes_of
from keyportal._progress import Progress, showing

if TYPE_CHECKING:
    from keyportal._oracle import Oracle


class Updater:
    """From `Oracle.updater`. It computes again only what a batch of changes reaches.

    Any thread may use it; batches then take turns.
    """

    def __init__(
        self, oracle: "Oracle", options: _native.BuildOptions, reading: Reading, progress: Progress
    ) -> None:
        self._latest = oracle
        self._reading = reading
        self._progress = progress
        self._turn = threading.Lock()
        self._process = os.getpid()
        with showing(progress) as callback:
            self._native = _native.Updater(oracle._native, options, callback)

    def apply(
        self,
        changes: Any,
        *,
        weight: str | Literal[False] | None = None,
        columns: Sequence[str | int] = (),
        directions: Directions | None = None,
        speeds: bool = False,
    ) -> "Oracle":
        """The oracle with these changes on top of all earlier ones. See `Oracle.rebuild`.

        After an error or Ctrl-C, the batch does not count.
        """
        # In a forked child, the lock is still held by a thread that was left behind.
        if self._process != os.getpid() and self._turn.locked():
            _native.refuse_forked_child()
        self._process = os.getpid()
        with self._turn:
            latest = self._latest
            reading = self._reading._replace(speeds=speeds)
            edges = changes_of(latest._names, changes, reading, weight, columns, directions)
            with showing(self._progress) as callback:
                made = self._native.apply(latest._native, *edges, callback)
            self._latest = latest._followed_by(made)
            self._native.accepted()
            return self._latest

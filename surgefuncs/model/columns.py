"""Declares a dataclass field as a sheet column, once, for its reader, header, checks and reference page."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import MISSING, dataclass, field, fields
from functools import cache
from typing import Any, ClassVar, NamedTuple

from surgefuncs.errors import Problem, Subject, SurgeError
from surgefuncs.model.assumptions import Assumption
from surgefuncs.units import Dimension, UnitSystem, show_plain


class Assumed:
    """Marks a value as our default, so that the results can list it."""


class _AssumedNumber(Assumed, float):
    pass


class _AssumedText(Assumed, str):
    pass


class Limits(NamedTuple):
    """The SI values that a column can take, and the slip that usually lies behind a value outside them."""

    low: float = -math.inf
    high: float = math.inf
    hint: str = "Check the value and its unit."
    above_low: bool = False  # the low limit itself is excluded
    whole: bool = False

    def admit(self, value: float) -> bool:
        """Whether the value is a possible one."""
        inside = math.isfinite(value) and self.low <= value <= self.high
        return inside and not (self.above_low and value == self.low) and not (self.whole and value % 1)

    def wording(self, unit: str) -> str:
        """The rule, to follow "it must be"."""
        rules = []
        if self.low > -math.inf:
            rules.append(f"{'above' if self.above_low else 'at least'} {self.low:g}")
        if self.high < math.inf:
            rules.append(f"at most {self.high:g}")
        span = f"{' and '.join(rules)} {unit.replace('3', '³')}".strip() if rules else "a finite number"
        return f"a whole number, {span}" if self.whole else span

    def broken_by(self, value: float, dimension: Dimension, system: UnitSystem) -> str:
        """The one rule that an impossible value breaks, to follow "it must be"."""
        if not math.isfinite(value):
            return "a finite number"
        if value > self.high:
            return f"at most {show_plain(self.high, dimension, system)}"
        if value < self.low or (self.above_low and value == self.low):
            return f"{'above' if self.above_low else 'at least'} {show_plain(self.low, dimension, system)}"
        return "a whole number"


ANY = Limits()
POSITIVE = Limits(0.0, above_low=True)
NOT_NEGATIVE = Limits(0.0)
SHARE = Limits(0.0, 1.0, "For a percentage, put (%) in the header.")
BORE = Limits(0.0, 20.0, "If it is in millimetres, put (mm) in the header.", above_low=True)
BORE_OR_NONE = BORE._replace(above_low=False)
LEVEL = Limits(-2e4, 1e5)
COUNT = Limits(1, 100, "Type how many there are.", whole=True)
GAUGE = Limits(1e3, 1e9, "Put its unit in the header, such as (bar): a plain SI pressure is in Pa.")
YES_NO = ("yes", "no")
ON_OFF = ("on", "off")


@dataclass(frozen=True)
class Column:
    """One column of a table, or one row of the settings.

    A cell may hold a quantity if there is a ``dimension``, one of the ``choices``, the name of a curve that
    has the fields of one of the ``curves``, or, with ``free_text``, a name that the dataclass looks up.
    """

    header: str
    help: str
    dimension: Dimension | None = None
    limits: Limits = ANY
    choices: tuple[str, ...] = ()
    curves: tuple[tuple[str, ...], ...] = ()
    free_text: bool = False
    required: bool = False
    default: float | str | None = None
    blank: str = ""  # what a blank means, where that is not a fixed default
    used_with: tuple[str, ...] = ()  # the default matters only if one of these fields is given
    replaced_by: str = ""  # a field that takes its place when given
    listed: bool = True  # whether the results list the default when it is used
    unless: tuple[str, ...] = ()  # a required column may be blank if one of these fields is given
    assumes: Assumption | None = None  # what a blank rests on; a test requires it of each optional column


def column(header: str, dimension: Dimension | None, help: str, **options: Any) -> Any:
    """A dataclass field that is also a :class:`Column`."""
    declared = Column(header, help, dimension, **options)
    default: object = MISSING if declared.required and not declared.unless else None
    if isinstance(declared.default, str):
        default = _AssumedText(declared.default)
    elif declared.default is not None:
        default = _AssumedNumber(declared.default)
    return field(default=default, metadata={"column": declared})


def columns_of(table: Any) -> dict[str, Column]:
    """A dataclass's columns by field name, in their order on the sheet."""
    return _columns_of(table)


@cache
def _columns_of(table: Any) -> dict[str, Column]:
    return {each.name: each.metadata["column"] for each in fields(table) if "column" in each.metadata}


def assumed(value: float) -> float:
    """A number marked as our default, for one that depends on the row's other columns."""
    return _AssumedNumber(value)


def is_given(value: object) -> bool:
    """Whether the engineer supplied this value."""
    return value is not None and not isinstance(value, Assumed)


class Row:
    """A frozen dataclass of columns that checks itself when made, and raises every problem at once."""

    # The optional fields that most jobs fill in. A new workbook shows these, and may fold the rest away.
    usual: ClassVar[tuple[str, ...]] = ()

    def subject(self, field: str = "") -> Subject:
        """Names this row, or one field of it."""
        raise NotImplementedError

    def title(self) -> str:
        """What messages call this row."""
        raise NotImplementedError

    def conflicts(self) -> Iterator[Problem]:
        """Problems between columns. It is asked only once each column is sound by itself."""
        yield from ()

    def problem(self, field: str, cause: str, cure: str = "") -> Problem:
        """A problem with one of this row's fields."""
        return Problem(f"{self.title()}: {cause}", cure, subject=self.subject(field))

    def defaults_used(self) -> Iterator[tuple[Column, float | str]]:
        """Each default that stands in for a blank and has an effect."""
        for name, declared in columns_of(self.__class__).items():
            value = getattr(self, name)
            if (
                declared.listed
                and isinstance(value, (_AssumedNumber, _AssumedText))
                and self._matters(declared)
            ):
                yield declared, value

    def blanks(self) -> Iterator[tuple[str, Column]]:
        """Each field that was left blank where a value would have an effect."""
        for name, declared in columns_of(self.__class__).items():
            if not is_given(getattr(self, name)) and self._matters(declared):
                yield name, declared

    def _matters(self, declared: Column) -> bool:
        """Whether a value in this optional column would have an effect."""
        is_used = not declared.used_with or any(is_given(getattr(self, n)) for n in declared.used_with)
        replaced = declared.replaced_by and is_given(getattr(self, declared.replaced_by))
        return is_used and not replaced and not declared.required

    def __post_init__(self) -> None:
        problems = [
            self.problem(name, *fault)
            for name, declared in columns_of(self.__class__).items()
            if (fault := value_fault(declared, getattr(self, name)))
            and not (getattr(self, name) is None and any(getattr(self, each) for each in declared.unless))
        ]
        if problems := problems or list(self.conflicts()):
            raise SurgeError(*problems)


def value_fault(declared: Column, value: Any, system: UnitSystem = "SI") -> tuple[str, str] | None:
    """The cause and cure, if a value can't stand in a column."""
    if value is None:
        blank_allowed = not declared.required and declared.default is None
        return None if blank_allowed else (f"{declared.header} is blank.", "Fill it in.")
    if isinstance(value, str):
        if declared.free_text or value in declared.choices:
            return None
        return f"{declared.header} can't be '{value}'.", f"Use {_allowed(declared)}."
    if declared.curves and hasattr(value, "lacks"):
        return value.lacks(declared)  # type: ignore[no-any-return]
    if declared.dimension is None or isinstance(value, bool):
        return f"{declared.header} can't be {value}.", f"Use {_allowed(declared)}."
    if not declared.limits.admit(value):
        found = show_plain(value, declared.dimension, system)
        rule = declared.limits.broken_by(value, declared.dimension, system)
        return f"{declared.header} comes to {found}, and must be {rule}.", declared.limits.hint
    return None


def _allowed(declared: Column) -> str:
    kinds = [*declared.choices, *["a number"] * bool(declared.dimension)]
    return " or ".join(kinds + ["the name of a curve"] * bool(declared.curves)) or "a name"

"""The plain values of an import: where the table comes from, how it is read, and what it becomes."""

from dataclasses import dataclass, field
from pathlib import Path

from reldesk.model.kinds import Model
from reldesk.model.project import Project


@dataclass(frozen=True)
class Source:
    """A file, or pasted text."""

    path: Path | None = None
    text: str = ""

    @property
    def model_name(self) -> str:
        return "Pasted table" if self.path is None else self.path.name.partition(".")[0].strip() or "Table"


@dataclass(frozen=True)
class Column:
    # A key of ROLES, or "" for a column that is not read.
    role: str = ""
    # As it is written. Empty means the project's unit.
    unit: str = ""


@dataclass(frozen=True)
class Reading:
    """How a table is read. Whatever is None is worked out from the table."""

    encoding: str | None = None
    separator: str | None = None
    sheet: str | None = None
    # A key of TABLE_KINDS.
    kind: str | None = None
    # 0 if there are no headings.
    heading_row: int | None = None
    decimal_mark: str | None = None
    # In a matrix, whether an arrow leads from the row's item to the column's.
    from_rows: bool | None = None
    # By position from 0.
    columns: dict[int, Column] = field(default_factory=dict)


@dataclass(frozen=True)
class Destination:
    # None makes a new project.
    project: Project | None = None
    # The model to update; None adds one.
    into: str | None = None

    @property
    def model(self) -> Model | None:
        return None if self.project is None or self.into is None else self.project.model(self.into)


@dataclass(frozen=True)
class Imported:
    model: Model
    time_unit: str
    # What was made or changed, such as "4 blocks and 6 links".
    summary: str
    # All that was left out or assumed.
    notes: tuple[str, ...]

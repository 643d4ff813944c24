"""The functions that scripts call."""

import json
import os
import warnings
from collections.abc import Iterable, Mapping
from numbers import Integral, Real
from pathlib import Path
from typing import Any

import msgspec
import numpy as np

from reldesk.analysis.context import Context
from reldesk.analysis.query import Query
from reldesk.analysis.solve import solve as solve_query
from reldesk.formats.opening import open_file
from reldesk.formats.project_file import write_project
from reldesk.formats.schema_errors import explain
from reldesk.model.errors import RelDeskError
from reldesk.model.laws import Law
from reldesk.model.project import Project
from reldesk.model.values import Value


class ModelWarning(UserWarning):
    """Something in a model that is probably not meant, or a usual measure that was left out."""


def load(path: str | os.PathLike[str], *, up: str = "up") -> Project:
    """Reads a project, or any importable file. For a PRISM file, `up` is the label of the up states."""
    notes: list[str] = []
    project = open_file(Path(path), up=up, warn=notes.append)
    for note in notes:
        warnings.warn(note, ModelWarning, stacklevel=2)
    return project


def save(project: Project, path: str | os.PathLike[str]) -> None:
    """Writes a project. If that fails, any old file is left whole."""
    write_project(_checked(project), Path(path))


def solve(
    project: Project,
    name: str,
    *,
    measures: Iterable[str] | None = None,
    times: Iterable[float] | None = None,
    parameters: Mapping[str, float | str] | None = None,
) -> dict[str, Any]:
    """Solves the named model, and returns a mapping from measure to value, with NumPy arrays for curves.

    `measures` defaults to the model's usual ones, and `times` to its own. `parameters` overrides the project's.
    Raises RelDeskError for bad input, and for a named measure that cannot be had.
    """
    if isinstance(times, Real | str) or getattr(times, "ndim", 1) == 0:
        raise RelDeskError(f"times must be a list of times, such as [{times}].")
    if isinstance(measures, str):
        measures = [measures]
    query = Query(
        _checked(project),
        str(name),
        None if measures is None else tuple(map(str, measures)),
        None if times is None else tuple(_number(time, "times") for time in times),
        {str(key): _number(value, f"Parameter {key}") for key, value in dict(parameters or {}).items()},
    )
    solution = solve_query(Context(), query)
    for message in solution.warnings:
        warnings.warn(message, ModelWarning, stacklevel=2)
    return solution.as_mapping()


def fit_phase_type(law: Mapping[str, Any], phases: int) -> dict[str, Any]:
    """Approximates a law, given as in a project file, by a phase-type law of so many phases.

    Returns {"law": the fit in the same form, "largest_error": the largest difference in reliability at any time}.
    Raises RelDeskError for bad input.
    """
    from reldesk.analysis.phase_fit import fit

    if not isinstance(phases, Integral) or isinstance(phases, bool):
        raise RelDeskError(f"phases must be a whole number, but is {phases!r}.")
    found = fit(Context(), _law(law), {}, int(phases))
    return {"law": json.loads(msgspec.json.encode(found.law)), "largest_error": found.largest_error}


def _checked(project: object) -> Project:
    if not isinstance(project, Project):
        raise RelDeskError(f"The first argument must be a project from reldesk.load, but is {project!r:.60}.")
    return project


class _GivenLaw(Value, frozen=True):
    law: Law


def _law(given: Mapping[str, Any]) -> Law:
    try:
        raw = {"law": msgspec.to_builtins(given, enc_hook=_plain)}
        return msgspec.convert(raw, _GivenLaw).law
    except TypeError as error:
        raise RelDeskError(f"Law: {error}") from None
    except msgspec.ValidationError as error:
        raise RelDeskError(explain(error, raw)) from None


def _plain(value: object) -> object:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, Mapping):
        return dict(value)
    raise TypeError(f"{value!r} is not a number, a text or a list.")


def _number(value: Any, place: str) -> float | str:
    try:
        return value if isinstance(value, str) else float(value)
    except (TypeError, ValueError, OverflowError):
        raise RelDeskError(f"{place}: {value!r} is not a number.") from None

"""The measures of a life data study."""

from collections.abc import Mapping

import msgspec

from reldesk.analysis.measures import Measure, Shape
from reldesk.model.laws import LAWS, Law
from reldesk.model.values import PER_TIME, TIME, quantities_of

FITS = Measure("fits", "Fitted laws", Shape.OTHER, "Each law's most likely fields and its log-likelihood, best first.")
AIC = Measure("aic", "AIC", Shape.VALUES, "Akaike's information criterion of each law. The least is the best.")
INTERVALS = Measure("intervals", "95% confidence intervals", Shape.OTHER, "The low and high end for each fitted field.")
UNFITTED = Measure("unfitted", "Laws with no fit", Shape.OTHER, "Why each of the other laws has no best fit.")
PROBABILITY_PLOT = Measure(
    "probability_plot",
    "Probability plot",
    Shape.OTHER,
    "The share failed by each failure time, and each law's curve with its 95% interval.",
)


def field_unit(law: str, field: str, time_unit: str) -> str:
    """As it is written after a number, such as "h" or "/h". The logarithm of a time has none."""
    return {TIME: time_unit, PER_TIME: f"/{time_unit}"}.get(quantities_of(LAWS[law])[field].unit, "")


def fitted_law(name: str, fit: Mapping[str, float]) -> Law:
    """One entry of `fits` as a law that a block can take."""
    fields = {field: value for field, value in fit.items() if field != "log_likelihood"}
    return msgspec.convert(fields, LAWS[name])

"""Fits the five laws to a study's observations, and ranks them."""

from typing import NamedTuple

import numpy as np

from reldesk.analysis.job import Analysis, Found, Job, NotSolvableError, Provider, shared
from reldesk.analysis.life_data import measures
from reldesk.analysis.solution import About
from reldesk.analysis.studies.measures import RECOMMENDATION
from reldesk.analysis.studies.recommendations import rounded
from reldesk.engine.errors import EngineError
from reldesk.engine.life_data.families import FAMILIES
from reldesk.engine.life_data.fitting import TOLERANCE, Fit, fit
from reldesk.engine.life_data.sample import Sample
from reldesk.model.errors import quoted
from reldesk.model.studies.life_data import LifeData
from reldesk.model.wording import listed

MOST_POINTS = 2000
# The data cannot tell apart laws whose AICs are closer than this.
_CLOSE_AIC = 2
_FEW_FAILURES = 10

_LIKELIHOOD = About("maximum likelihood with right censoring", "numerical", TOLERANCE)
_WALD = About("Wald intervals from the observed information; approximate, and too narrow for few failures", "numerical")


class _Ranking(NamedTuple):
    sample: Sample
    # The best first.
    fits: dict[str, Fit]
    unfitted: dict[str, str]


@shared
def _ranking(job: Job[LifeData]) -> _Ranking:
    times, failed, counts = np.array([(o.time, o.failed, o.count) for o in job.model.observations], dtype=np.float64).T
    sample = Sample.of(times, failed > 0, counts)
    fits: dict[str, Fit] = {}
    unfitted: dict[str, str] = {}

    def progress(share: float) -> None:
        job.context.progress((len(fits) + len(unfitted) + share) / len(FAMILIES))

    for name, family in FAMILIES.items():
        progress(0)
        try:
            fits[name] = fit(family, sample, progress)
        except EngineError as reason:
            unfitted[name] = str(reason)
            job.warnings.append(f"Model {quoted(job.model.name)}: the {name} law is left out: {reason}")
    if not fits:
        raise NotSolvableError(f"no law can be fitted: {unfitted['exponential']}")
    return _Ranking(sample, dict(sorted(fits.items(), key=lambda entry: entry[1].aic)), unfitted)


def _fits(job: Job[LifeData]) -> Found:
    def entry(found: Fit) -> dict[str, float]:
        return {field: value for field, (value, *_) in found.fields().items()} | {
            "log_likelihood": found.log_likelihood
        }

    return Found({name: entry(found) for name, found in _ranking(job).fits.items()}, _LIKELIHOOD)


def _aic(job: Job[LifeData]) -> Found:
    return Found({name: found.aic for name, found in _ranking(job).fits.items()}, _LIKELIHOOD)


def _intervals(job: Job[LifeData]) -> Found:
    def entry(found: Fit) -> dict[str, dict[str, float]]:
        return {field: {"low": low, "high": high} for field, (_, low, high) in found.fields().items()}

    return Found({name: entry(found) for name, found in _ranking(job).fits.items()}, _WALD)


def _unfitted(job: Job[LifeData]) -> Found:
    return Found(_ranking(job).unfitted, _LIKELIHOOD)


def _probability_plot(job: Job[LifeData]) -> Found:
    sample, fits, _ = _ranking(job)
    failure_times, shares = sample.median_ranks()
    # Evenly spaced in the logit of the rank, so that both tails keep every point.
    logits = np.linspace(-1, 1, MOST_POINTS) * np.log(2 * len(shares))
    thinned = np.unique((len(shares) / (1 + np.exp(-logits))).astype(int))
    shown = thinned if len(shares) > MOST_POINTS else np.arange(len(shares))
    margin = 0.15 * sample.spread or 0.5
    logs = np.linspace(sample.failures.logs[0] - margin, sample.oldest + margin, 120) + sample.log_reference
    times = np.exp(np.clip(logs, -700, 700))
    curves = {
        name: dict(zip(("unreliability", "low", "high"), found.unreliability(times), strict=True))
        for name, found in fits.items()
    }
    plot = {"points": {"times": failure_times[shown], "unreliability": shares[shown]}, "times": times, "laws": curves}
    method = "Johnson's adjusted median ranks, and the fitted laws with Wald intervals"
    return Found(plot, About(method, "numerical", cut_off=len(shown) < len(shares)))


def _recommendation(job: Job[LifeData]) -> Found:
    sample, fits, _ = _ranking(job)
    (name, best), *others = fits.items()
    fields = [
        f"{field} {rounded(value)} {measures.field_unit(name, field, job.time_unit)}".strip()
        for field, (value, *_) in best.fields().items()
    ]
    clauses = [f"The {_spoken(name)} law fits best, with {listed(fields)}"]
    if not others:
        clauses = [f"Only the {_spoken(name)} law can be fitted, with {listed(fields)}"]
    if close := [_spoken(other) for other, found in others if found.aic - best.aic < _CLOSE_AIC]:
        clauses.append(f"the {listed(close)} {'laws fit' if len(close) > 1 else 'law fits'} about as well")
    if (failures := sample.failures.counts.sum()) < _FEW_FAILURES:
        clauses.append(f"with only {failures:.0f} failures, treat it as a rough guide")
    return Found("; ".join(clauses) + ".", About("the least AIC", "numerical", TOLERANCE))


def _spoken(law: str) -> str:
    return "Weibull" if law == "weibull" else law


ANALYSIS = Analysis[LifeData](
    [
        Provider(measures.FITS, _fits),
        Provider(measures.AIC, _aic),
        Provider(measures.INTERVALS, _intervals),
        Provider(RECOMMENDATION, _recommendation),
        Provider(measures.UNFITTED, _unfitted, usual=False),
        Provider(measures.PROBABILITY_PLOT, _probability_plot, usual=False),
    ]
)

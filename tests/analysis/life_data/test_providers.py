import numpy as np
import pytest

from reldesk.analysis.context import Context
from reldesk.analysis.life_data.measures import fitted_law
from reldesk.analysis.life_data.providers import MOST_POINTS
from reldesk.analysis.query import Query
from reldesk.analysis.solve import solve
from reldesk.model.errors import RelDeskError
from reldesk.model.laws import Weibull
from reldesk.model.project import Project
from reldesk.model.studies.life_data import LifeData, Observation


def solved(observations, *measures):
    project = Project(models=(LifeData(name="L", observations=tuple(observations)),))
    return solve(Context(), Query(project, "L", measures or None))


def test_the_true_law_is_ranked_first_and_lies_within_its_intervals():
    lives = 1000 * np.random.default_rng(3).weibull(1.6, 4000)
    observations = [Observation(time=min(life, 1500), failed=life < 1500) for life in lives.tolist()]
    result = solved(observations, "fits", "aic", "intervals", "recommendation", "probability_plot").as_mapping()
    assert next(iter(result["fits"])) == "weibull"
    assert list(result["aic"].values()) == sorted(result["aic"].values())
    assert result["aic"]["weibull"] == 4 - 2 * result["fits"]["weibull"]["log_likelihood"]
    for field, truth in (("shape", 1.6), ("scale", 1000)):
        assert result["intervals"]["weibull"][field]["low"] < truth < result["intervals"]["weibull"][field]["high"]
    assert isinstance(fitted_law("weibull", result["fits"]["weibull"]), Weibull)
    assert result["recommendation"].startswith("The Weibull law fits best")
    points = result["probability_plot"]["points"]
    assert len(points["times"]) <= MOST_POINTS
    assert points["times"][[0, -1]] == pytest.approx([lives.min(), lives[lives < 1500].max()])
    assert points["unreliability"] == pytest.approx(-np.expm1(-((points["times"] / 1000) ** 1.6)), abs=0.03)


@pytest.mark.parametrize("failures", [0, 1])
def test_too_few_failures(failures):
    with pytest.raises(RelDeskError, match="too few failures"):
        solved([Observation(time=5)] * failures + [Observation(time=9, failed=False, count=40)])


def test_a_failure_at_time_zero_is_named():
    with pytest.raises(RelDeskError, match=r"observations\[2\].time"):
        solved([Observation(time=5), Observation(time=0)])


def test_a_law_with_no_optimum_is_left_out_with_its_reason():
    solution = solved([Observation(time=5, count=3)])
    assert solution.answers["fits"].value == {
        "exponential": pytest.approx({"rate": 0.2, "log_likelihood": 3 * np.log(0.2) - 3})
    }
    assert len(solution.warnings) == 4
    assert "only 3 failures" in solution.answers["recommendation"].value

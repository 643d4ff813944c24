import numpy as np

from reldesk.analysis.measures import MTTF, Measure, Shape
from reldesk.analysis.solution import About, Answer, Solution, SweepResult
from reldesk.formats.results_text import results_text


def simulated(measure, value, low, high):
    return Answer(measure, value, About("Histories", "simulated", interval=(low, high)))


def test_a_simulated_number_is_never_printed_without_its_interval():
    lives = Measure("lives", "Lives", Shape.OTHER, "")
    solution = Solution("M", "h", sweep=SweepResult("n", [5.0], {"mttf": [simulated(MTTF, 70.0, 60.0, 80.0)]}))
    solution.answers["lives"] = simulated(lives, np.array([2.0, 5.0]), np.array([1.0, 4.0]), np.array([3.0, 6.0]))
    text = results_text(solution, every_time=False)
    assert all(part in text for part in ("2 (1 to 3)", "5 (4 to 6)", "70 (60 to 80)"))


def test_a_recommendation_comes_first_and_whole():
    advice = Answer(Measure("recommendation", "Recommendation", Shape.OTHER, ""), "Run to failure.", About("Search"))
    solution = Solution("M", "h", answers={"mttf": Answer(MTTF, 1.0, About("Sum")), "recommendation": advice})
    assert results_text(solution, every_time=False).split("\n\n")[1] == "Run to failure."

"""Every demo is solved: against its paper where that has figures, and against the figures in its own notes."""

import math
import warnings
from functools import cache

import pytest

import reldesk
from reldesk.formats.demos import DEMOS, RESOURCES
from reldesk.model.layout import placed
from reldesk.model.layout.drawn import Drawn
from reldesk.model.values import replace

MINUTES_A_YEAR = 8760 * 60


@cache
def load(name):
    return reldesk.load(next(demo.path for demo in DEMOS if demo.name == name))


def figure(demo, model, measure, **parameters):
    """A single figure; a curve's is at the mission time."""
    project = load(demo)
    project = replace(project, models=tuple(replace(each, sweep=None) for each in project.models))
    result = reldesk.solve(project, model, measures=[measure], parameters=parameters)
    return result.get("mission", result)[measure]


def swept(demo, model, measure):
    return list(reldesk.solve(load(demo), model, measures=[measure])["sweep"][measure])


def test_the_catalogue_lists_every_file_and_has_its_thumbnails():
    assert sorted(demo.path for demo in DEMOS) == sorted((RESOURCES / "demos").iterdir())
    thumbnails = [demo.thumbnail(dark=dark) for demo in DEMOS for dark in (False, True)]
    assert sorted(thumbnails) == sorted((RESOURCES / "thumbnails").iterdir())


@pytest.mark.parametrize("demo", DEMOS, ids=lambda demo: demo.name)
def test_every_model_is_laid_out_has_a_note_and_solves_without_a_warning(demo):
    project = load(demo.name)
    for model in project.models:
        assert not isinstance(model, Drawn) or placed(model) == model
        assert model.notes.partition("\n\nTry:\n")[2].count("•") in (2, 3)
        assert demo.from_a_paper or "illustrative" in model.notes
        # Spares have no exact availability: the demo's simulation gives it.
        measures = ["reliability", "mttf"] if getattr(model, "spares", None) else None
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            assert reldesk.solve(project, model.name, measures=measures)["about"]


def test_path_enumeration_gives_the_published_reliabilities():
    curve = reldesk.solve(load("path-enumeration"), "Over time", times=[200, 800])["reliability"]
    assert list(curve) == pytest.approx([0.6483, 0.1407], abs=5e-5)
    assert figure("path-enumeration", "Fixed reliabilities", "reliability") == pytest.approx(0.9 * 0.97 * 0.95)


@pytest.mark.parametrize(
    ("model", "detector", "in_repair"),
    [("Perfect detection", 0, 0), ("Detector off in repair", 0.002, 0), ("Sequential repair", 0.002, 0.003)],
)
def test_failure_detection_follows_the_published_formula(model, detector, in_repair):
    main, main_repair, detector_repair = 0.001, 0.1, 0.05
    undetected = (detector * (main_repair + in_repair) + main * in_repair) / (
        (main_repair + in_repair) * (main + detector + detector_repair)
    )
    down = 1 / main_repair + undetected / detector_repair
    assert figure("failure-detection", model, "mean_down_time") == pytest.approx(down, rel=1e-10)
    assert figure("failure-detection", model, "steady_availability") == pytest.approx(1 / (1 + main * down), rel=1e-10)
    assert f"{down:.6g} h" in load("failure-detection").model(model).notes


def test_allocation_equals_the_published_unmixed_optima_and_betters_the_mixed():
    demo = "redundancy-allocation"
    unmixed = [0.981425, 0.985304, 0.988020, 0.990167, 0.992277, 0.993119]
    mixed = [0.982340, 0.986180, 0.988612, 0.990405, 0.992354, 0.993264]
    assert swept(demo, "One type each", "best_reliability")[::5] == pytest.approx(unmixed, abs=5e-7)
    assert figure(demo, "Published design", "reliability") == pytest.approx(mixed[0], abs=5e-7)
    found = swept(demo, "Mixed", "best_reliability")[::5]
    assert all(ours > theirs for ours, theirs in zip(found, mixed, strict=True))
    # From HiGHS.
    assert (found[0], found[-1]) == pytest.approx((0.983428069123291, 0.993284119052307), rel=1e-10)


def test_the_pipeline_has_the_published_best_k():
    assert swept("consecutive-pumps", "Best k", "best_k") == [2, 3, 4, 5, 4, 4, 3, 3]
    changes = ({"θ2": 0.5}, {"θ2": 10}, {"n": 100})
    assert [figure("consecutive-pumps", "Best k", "best_k", **change) for change in changes] == [5, 1, 2]


@pytest.mark.parametrize(
    ("model", "given", "best"), [("As published", 3.13033871, 3.11648307), ("Exact survival", 3.12454792, 3.11267707)]
)
def test_inspection_costs_agree_with_quadrature(model, given, best):
    result = reldesk.solve(load("inspection"), model)
    assert (result["cost_rate"], result["best_cost_rate"]) == pytest.approx((given, best), rel=1e-6)


def test_the_train_agrees_with_its_closed_form():
    def lasts(rate):
        return math.exp(-rate * 2000)

    def either(first, second):
        return 1 - (1 - first) * (1 - second)

    caliper = math.exp(-((2000 / 60000) ** 2.2))
    bogie = lasts(4.5e-6) * (4 * caliper**3 - 3 * caliper**4)
    car = lasts(5e-7) * either(lasts(2e-5), lasts(3e-6)) * bogie**2
    compressor = math.exp(-((2000 / 22000) ** 1.8)) * lasts(1e-5)
    air = either(compressor, compressor) * lasts(4e-7)
    demand = either(lasts(4e-6), lasts(1.2e-5)) * either(lasts(7.6e-6), lasts(7.6e-6)) * lasts(4e-7)
    train = demand * air * (3 * car**2 - 2 * car**3)
    assert figure("metro-brakes", "Train brakes", "reliability") == pytest.approx(train, rel=1e-12)
    notes = load("metro-brakes").model("Train brakes").notes
    assert f"{train:.4f}" in notes
    assert f"{demand * air * car**3:.4f}" in notes


@pytest.mark.parametrize(
    ("demo", "model", "measure", "parameters", "scale", "quoted"),
    [
        ("metro-brakes", "Brake demand", "unreliability", {"beta": 0}, 1, "0.00044"),
        ("data-centre-power", "Two paths", "steady_unavailability", {}, MINUTES_A_YEAR, "5.9"),
        ("data-centre-power", "Two paths", "steady_availability", {"no_start": 0.002}, 1, "0.999 997"),
        ("data-centre-power", "One path", "steady_unavailability", {}, MINUTES_A_YEAR, "28"),
        ("data-centre-power", "One path", "steady_cost_rate", {}, 1, "16.7"),
        ("pumping-station", "Station", "steady_availability", {}, 1, "0.99982"),
        ("pumping-station", "Station", "steady_cost_rate", {"pump_life": 7000}, 1, "3.15"),
        ("failure-detection", "Sequential repair", "mean_down_time", {"μ_D": 0.005}, 1, "60.7"),
        ("consecutive-pumps", "Pipeline", "mttf", {"k": 2}, 1, "0.385"),
        ("inspection", "Exact survival", "best_inspections", {"inspection": 5}, 1, "32"),
    ],
)
def test_a_note_promises_what_the_user_will_see(demo, model, measure, parameters, scale, quoted):
    assert quoted in load(demo).model(model).notes
    number = quoted.replace(" ", "")
    assert round(figure(demo, model, measure, **parameters) * scale, len(number.partition(".")[2])) == float(number)


def test_a_second_rotor_saves_what_the_note_says():
    assert figure("pumping-station", "Ten years", "cost")["mean"] == pytest.approx(1.1e6, rel=0.03)
    assert figure("pumping-station", "Ten years", "cost", stock=2)["mean"] == pytest.approx(186_000, rel=0.02)

import numpy as np
import pytest
from numpy.testing import assert_allclose

import reldesk
from reldesk.model.errors import RelDeskError
from reldesk.model.project import Project
from reldesk.model.rbd import KOutOfN, Standby, StandbyUnit, Unit
from reldesk.model.templates import TEMPLATES, FailureDetection, KOutOfNWithCrews, StandbyPair, add_template
from reldesk.model.values import quantities_of
from tests.support.chains import diagram_of
from tests.support.simulation import rate

LONG_RUN = ["steady_availability", "mean_up_time", "mean_down_time"]


def long_runs(project, names):
    results = (reldesk.solve(project, name, measures=LONG_RUN) for name in names)
    return [[result[measure] for measure in LONG_RUN] for result in results]


@pytest.mark.parametrize("seed", range(5))
def test_failure_detection_gives_the_closed_forms_of_na_and_bang(seed):
    rates = (10 ** np.random.default_rng(seed).uniform(-7, 1, 5)).tolist()
    main, main_repair, detector, detector_repair, in_repair = rates

    def down_time(in_repair):
        waiting = detector * (main_repair + in_repair) + main * in_repair
        return 1 / main_repair + waiting / (
            detector_repair * (main_repair + in_repair) * (main + detector + detector_repair)
        )

    template = FailureDetection(**dict(zip(quantities_of(FailureDetection), rates, strict=True)))
    expected = [
        [1 / (1 + main * down), 1 / main, down] for down in (1 / main_repair, down_time(0), down_time(in_repair))
    ]
    assert_allclose(long_runs(*add_template(Project(), template)), expected, rtol=1e-13)


@pytest.mark.parametrize("crews", [1, 2])
def test_the_redundancy_templates_agree_with_their_block_diagrams(crews):
    laws = {"life": rate(0.001), "repair": rate(0.1)}
    pairs = [
        (KOutOfNWithCrews(k=6, n=8, crews=crews), KOutOfN(id="G", k=6, units=(Unit(**laws, count=8),))),
        (
            StandbyPair(crews=crews),
            Standby(id="G", switch=0.99, units=(StandbyUnit(**laws, count=2, dormant_life=rate(0.0001)),)),
        ),
    ]
    for template, group in pairs:
        project, names = add_template(Project(models=(diagram_of([group], "G", crews=crews),)), template)
        assert_allclose(*long_runs(project, [*names, "Diagram"]), rtol=1e-12)


@pytest.mark.parametrize("template", TEMPLATES)
def test_a_template_leaves_what_is_there_alone(template):
    field = next(iter(template.parameter_names))
    once, first = add_template(Project(), template())
    twice, second = add_template(once, template(**{field: 0.02}))
    assert not set(first) & set(second)
    assert long_runs(twice, first) == long_runs(once, first)
    assert long_runs(twice, second) == long_runs(*add_template(Project(), template(**{field: 0.02})))


def test_a_field_may_name_a_parameter():
    project, _ = add_template(Project(parameters={"lam": 0.5}), KOutOfNWithCrews(failure_rate="lam"))
    assert list(project.parameters) == ["lam", "μ"]
    assert project.models[0].transitions[0].rate == "3*lam"


def test_a_bad_field_is_named():
    with pytest.raises(RelDeskError, match=r"Must work \(k\): k is 4"):
        add_template(Project(), KOutOfNWithCrews(k=4))

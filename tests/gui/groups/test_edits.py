import itertools

import pytest

from reldesk import RelDeskError
from reldesk.gui.groups import phase_edits
from reldesk.gui.groups.line_state import LineState
from reldesk.model.evaluation import evaluated
from reldesk.model.laws import PhaseType
from tests.support.groups import longest_run

LAW = PhaseType(initial=(0.1, 0.9), generator=((-0.3, 0.1), ("a", "-3*a")))


@pytest.mark.parametrize("circular", [False, True])
def test_the_line_agrees_with_its_definition(circular):
    for failed, k in itertools.product(itertools.product([False, True], repeat=5), range(1, 6)):
        state = LineState(5, k, circular, frozenset(unit for unit in range(5) if failed[unit]))
        after = {
            u: (failed[u + 1 :] + (failed if circular else (False,))).index(False) for u in range(5) if not failed[u]
        }
        assert state.works == (longest_run(failed, circular) < k) == (not state.fatal)
        assert state.carried == {unit: count for unit, count in after.items() if count}


def test_edits_keep_a_law_with_expressions_valid():
    longer = phase_edits.with_phase_added(LAW)
    assert evaluated(longer, {"a": 1}) == (
        PhaseType(initial=(0.1, 0.9, 0), generator=((-0.3, 0.1, 0), (1, -3, 2), (0, 0, -3))),
        [],
    )
    assert evaluated(phase_edits.with_exit_rate(LAW, 1, 4), {"a": 1})[0].generator[1] == (1, -5)
    assert phase_edits.with_exit_rate(LAW, 0, 0.2).generator[0] == (-0.3, 0.1)
    assert phase_edits.without_phases(LAW, {0}) == PhaseType(initial=(1,), generator=(("-3*a",),))


def test_a_ragged_generator_is_padded():
    assert phase_edits.squared(PhaseType(initial=(1,), generator=((-1, 1),))) == PhaseType(
        initial=(1, 0), generator=((-1, 1), (0, 0))
    )


def test_a_matrix_is_pasted_with_or_without_its_start_vector():
    rows = ((-2, 1.5), (0, -1))
    assert phase_edits.pasted(LAW, "-2\t1,5\r\n0\t-1\r\n") == PhaseType(initial=LAW.initial, generator=rows)
    assert phase_edits.pasted(LAW, "0 -2 1.5\n1 0 -1") == PhaseType(initial=(0, 1), generator=rows)
    with pytest.raises(RelDeskError, match="square"):
        phase_edits.pasted(LAW, "1 2 3")

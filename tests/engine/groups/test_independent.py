import itertools
import math

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose

from reldesk.engine.arrays import Tails
from reldesk.engine.errors import TooLargeError
from reldesk.engine.groups.consecutive import Consecutive
from reldesk.engine.groups.k_out_of_n import KOutOfN
from tests.support.groups import longest_run

WORKS = np.array([1.0, 1.0, 0.9, 0.4, 1e-15, 0.0])
FAILS = np.array([0.0, 1e-20, 0.1, 0.6, 1 - 1e-15, 1.0])


def enumerated(works_with, works, fails, flows):
    """Both tails and the flow of failures, from every state of the units."""
    found = np.zeros((3, works.shape[1]))
    for failed in itertools.product([False, True], repeat=len(works)):
        chances = np.where(np.array(failed)[:, None], fails, works)
        up = works_with(failed)
        found[0 if up else 1] += chances.prod(axis=0)
        for unit in range(len(works)):
            if up and not works_with((*failed[:unit], True, *failed[unit + 1 :])):
                found[2] += flows[unit] * np.delete(chances, unit, axis=0).prod(axis=0)
    return found


@pytest.mark.parametrize("counts", [(1,), (6,), (1, 1, 1, 1, 1), (3, 4), (2, 1, 3, 2), (4, 1, 1), (3, 3, 2)])
def test_k_out_of_n_matches_enumeration(counts):
    random = np.random.default_rng(sum(counts))
    columns = np.array([[1] * 3 + [4, *random.permutation(6)] for _ in counts])
    works, fails, flows = WORKS[columns], FAILS[columns], random.random(columns.shape)
    for k in range(1, sum(counts) + 1):
        group = KOutOfN(k, counts)
        each = (np.repeat(values, counts, axis=0) for values in (works, fails, flows))
        expected = enumerated(lambda failed, k=k: failed.count(False) >= k, *each)
        found = [*group.tails(Tails(works, fails)), group.failure_flow(Tails(works, fails), flows)]
        assert_allclose(found, expected, rtol=1e-12)


@pytest.mark.parametrize("counts", [[1] * 1500, [1500], [700, 800], [400, 500, 600]], ids=["each", "1", "2", "3"])
def test_a_large_vote_keeps_both_tails(counts):
    works = np.tile([0.3, 0.6, 0.85], (len(counts), 1))
    found = KOutOfN(900, counts).tails(Tails(works, 1 - works))
    for column, p in enumerate(map(mpmath.mpf, works[0])):
        terms = [math.comb(1500, alive) * p**alive * (1 - p) ** (1500 - alive) for alive in range(1501)]
        expected = [float(sum(terms[900:])), float(sum(terms[:900]))]
        assert_allclose([found.works[column], found.fails[column]], expected, rtol=1e-10)


def test_a_vote_past_the_limit_is_refused_at_once():
    with pytest.raises(TooLargeError, match="fewer units"):
        KOutOfN(45_000, [30_000] * 3)


@pytest.mark.parametrize("circular", [False, True])
@pytest.mark.parametrize("n", [1, 2, 3, 5, 8])
def test_consecutive_matches_enumeration(n, circular):
    unit, flow = Tails(WORKS[None], FAILS[None]), np.full((1, 6), 0.3)
    for k in range(1, n + 1):
        group = Consecutive(n, k, circular)
        each = (np.tile(values, (n, 1)) for values in (WORKS, FAILS, flow))
        expected = enumerated(lambda failed, k=k: longest_run(failed, circular) < k, *each)
        assert_allclose([*group.tails(unit), group.failure_flow(unit, flow)], expected, rtol=1e-12)


def test_a_long_line_matches_the_power_of_its_step_matrix():
    fails = np.array([[1e-6, 0.2, 0.7]])
    found = Consecutive(5000, 4, circular=False).tails(Tails(1 - fails, fails))
    for column, q in enumerate(fails[0]):
        step = np.diag([q] * 4, 1)
        step[:4, 0], step[4, 4] = 1 - q, 1
        runs = np.linalg.matrix_power(step, 5000)[0]
        assert_allclose([found.works[column], found.fails[column]], [runs[:4].sum(), runs[4]], rtol=1e-10)

import numpy as np
import pytest

from reldesk.engine import laws
from reldesk.engine.arrays import no_progress
from reldesk.engine.simulation import records
from reldesk.engine.simulation.draws import start_stream, uniform
from reldesk.engine.simulation.law_book import LawBook


def test_the_stream_is_numpys_sfc64():
    run, reference = np.zeros(1, records.RUN).view(np.recarray)[0], np.random.SFC64()
    with np.errstate(over="ignore"):
        start_stream(run, 7)
        words = np.array([run.random_a, run.random_b, run.random_c, run.random_count])
        reference.state = reference.state | {"state": {"state": words}}
        assert [uniform(run) for _ in range(5)] == pytest.approx(np.random.Generator(reference).random(5), abs=3e-16)


def test_a_tabulated_hazard_is_right_between_its_rows():
    book = LawBook(1e6, no_progress)
    book.number(laws.Hypoexponential((1.0, 2.0)))
    table, times = book.table(), np.geomspace(1e-3, 30, 5000)
    truth = times - np.log1p(-np.expm1(-times))
    assert np.interp(times, table["time"], table["hazard"]) == pytest.approx(truth, rel=1.1e-6, abs=1e-14)

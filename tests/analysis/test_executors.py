import socket
import sys
import time
from contextlib import closing
from itertools import count, islice

import psutil
import pytest

from reldesk.analysis.context import Context
from reldesk.analysis.executors import LocalExecutor
from reldesk.analysis.executors_dask import cluster_at
from reldesk.cli import main
from reldesk.formats.project_file import write_project
from reldesk.formats.results_json import results_json
from reldesk.model.base import Sweep
from reldesk.model.errors import RelDeskError
from tests.support.drawing import drawn
from tests.support.simulation import simulated, study_of, unit

PAIR = drawn("start A,B end", unit("A", 1, 3, repair_cost=2), unit("B", "x", 3), crews=1)


@pytest.mark.parametrize("threaded", [False, True])
def test_results_come_in_order_from_endless_items(threaded):
    def square(item, watch):
        time.sleep(0.002 * (item % 3))
        return item * item

    with closing(LocalExecutor(3).map(square, count(), lambda _: None, threaded=threaded)) as results:
        assert list(islice(results, 20)) == [item * item for item in range(20)]


@pytest.fixture(scope="module")
def cluster():
    distributed = pytest.importorskip("distributed")
    # Compiled here first, so that the workers find it on disk.
    simulated(PAIR, 1, 1, parameters={"x": 1})
    private = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **private) as started:
        yield started


def test_the_command_line_gives_the_same_on_a_cluster(cluster, tmp_path, capsys):
    path, sweep = tmp_path / "pair.reldesk", Sweep(parameter="x", values=(0.5, 1, 2))
    write_project(study_of(PAIR, 20, 500, parameters={"x": 1}, sweep=sweep), path)
    printed = []
    for more in ([], ["--scheduler", cluster.scheduler_address]):
        assert main(["solve", str(path), "--model", "Run", "--json", *more]) == 0
        printed.append(capsys.readouterr().out)
    assert printed[0] == printed[1]
    assert '"sweep"' in printed[0]


def test_a_refusal_on_a_worker_comes_back_in_words(cluster):
    sweep = Sweep(parameter="x", values=(1, -1))
    with cluster_at(cluster.scheduler_address) as executor, pytest.raises(RelDeskError, match="at x = -1"):
        simulated(PAIR, 1, 10, parameters={"x": 1}, sweep=sweep, context=Context(executor=executor))


def test_a_cancel_frees_the_workers_from_endless_histories(cluster):
    looks = count()

    def cancel_soon(share):
        if next(looks) > 10:
            raise InterruptedError

    with cluster_at(cluster.scheduler_address) as executor:
        with pytest.raises(InterruptedError):
            simulated(PAIR, 1e11, 4, parameters={"x": 1}, context=Context(progress=cancel_soon, executor=executor))
        assert simulated(PAIR, 1, 10, parameters={"x": 1}, context=Context(executor=executor))["histories"] == 10


def test_killing_a_worker_part_way_changes_nothing(cluster):
    victims = [psutil.Process(cluster.workers[0].pid)]

    def kill_part_way(share):
        if share > 0.2 and victims:
            victims.pop().kill()

    with cluster_at(cluster.scheduler_address) as executor:
        context = Context(progress=kill_part_way, executor=executor)
        remote = simulated(PAIR, 200, 5000, parameters={"x": 1}, context=context)
    assert not victims
    assert results_json(remote) == results_json(simulated(PAIR, 200, 5000, parameters={"x": 1}))


def test_a_scheduler_that_does_not_answer_is_named():
    pytest.importorskip("distributed")
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        for address in (f"tcp://127.0.0.1:{unanswered.getsockname()[1]}", ""):
            with pytest.raises(RelDeskError, match="No Dask scheduler at"), cluster_at(address, patience=0.2):
                pass


def test_without_dask_the_cure_is_given(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(RelDeskError, match=r"reldesk\[cluster\]"), cluster_at(""):
        pass

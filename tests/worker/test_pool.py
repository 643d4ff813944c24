import os
import subprocess
import sys
from queue import SimpleQueue

import psutil
import pytest

from reldesk.model.laws import Weibull
from reldesk.model.project import Project
from reldesk.model.rbd import Block, Diagram, Link
from reldesk.worker.messages import News
from reldesk.worker.pool import DIED_TWICE, Lane, Pool

TASKS = "tests.support.tasks:"


class Listener:
    def __init__(self):
        self.pool, self.replies, self.restarts = Pool(), SimpleQueue(), []
        self.pool.on_reply = self.replies.put
        self.pool.on_restart = lambda: self.restarts.append(True)

    def start(self, task, *arguments, lane=Lane.LIVE):
        return self.pool.submit(lane, TASKS + task, *arguments)

    def hear(self, request, news):
        while (reply := self.replies.get(timeout=90))[:2] != (request, news):
            assert not (reply.id == request and reply.news.is_last), reply
        return reply.content


@pytest.fixture(scope="module")
def listener():
    made = Listener()
    yield made
    made.pool.close()


def has_ended(pid):
    try:
        process = psutil.Process(pid)
        for _ in range(300):
            if process.status() == psutil.STATUS_ZOMBIE or not psutil.wait_procs([process], 0.1)[1]:
                return True
    except psutil.NoSuchProcess:
        return True
    return False


def test_a_project_crosses_to_another_process_and_back(listener):
    block = Block(id="<b>펌프</b>", life=Weibull(shape="2*k", scale=10**30, location=1e-300))
    project = Project(parameters={"k": 1}, models=(Diagram(name="D", nodes=(block,), links=(Link("start", "end"),)),))
    request = listener.start("echo", project)
    assert listener.hear(request, News.PARTIAL) == "half"
    returned, pid = listener.hear(request, News.FINISHED)
    assert returned == project
    assert pid != os.getpid()


def test_a_cancelled_task_gives_way_to_the_next(listener):
    first = listener.start("patient")
    assert listener.hear(first, News.PROGRESS) == 0.5
    listener.pool.cancel(first)
    assert listener.hear(listener.start("echo", 7), News.FINISHED)[0] == 7


def test_a_task_that_ignores_a_cancel_is_killed_without_alarm(listener):
    listener.restarts.clear()
    first = listener.start("deaf")
    pid = listener.hear(first, News.PARTIAL)
    listener.pool.cancel(first)
    assert listener.hear(listener.start("echo", 1), News.FINISHED)[1] != pid
    assert has_ended(pid)
    assert not listener.restarts


def test_a_study_does_not_hold_up_live_work(listener):
    study = listener.start("patient", lane=Lane.STUDY)
    listener.hear(study, News.PARTIAL)
    assert listener.hear(listener.start("echo", 2), News.FINISHED)[0] == 2
    listener.pool.cancel(study)


def test_refusals_and_faults_are_told_apart(listener):
    assert listener.hear(listener.start("refuse"), News.REFUSED) == "No such pump."
    assert "ZeroDivisionError" in listener.hear(listener.start("crash"), News.CRASHED)


def test_a_task_that_kills_its_process_is_tried_twice_and_no_more(listener):
    listener.restarts.clear()
    assert listener.hear(listener.start("die"), News.REFUSED) == DIED_TWICE
    assert len(listener.restarts) == 2
    assert listener.hear(listener.start("echo", 3), News.FINISHED)[0] == 3


def test_no_worker_outlives_a_killed_window(request):
    script = (
        "import time; from reldesk.worker.pool import Lane, Pool; pool = Pool(); "
        "pool.on_reply = lambda reply: reply.content and print(reply.content, flush=True); "
        f"pool.submit(Lane.LIVE, '{TASKS}deaf'); time.sleep(600)"
    )
    with subprocess.Popen(
        [sys.executable, "-c", script], stdout=subprocess.PIPE, cwd=request.config.rootpath
    ) as window:
        worker = int(window.stdout.readline())
        children = [child.pid for child in psutil.Process(window.pid).children(recursive=True)]
        window.kill()
    assert worker in children
    assert all(map(has_ended, children))


def test_a_client_returns_to_its_process_and_side_jobs_leave_its_cache_alone(listener):
    def ask(*arguments, client):
        request = listener.pool.submit(Lane.DETAIL, TASKS + "remembered", *arguments, client=client)
        return listener.hear(request, News.FINISHED)

    # The lane's first process is busy, so the client starts in its second.
    blocking = listener.start("patient", lane=Lane.DETAIL)
    listener.hear(blocking, News.PARTIAL)
    first = ask(Project(), client=1)
    for _ in range(5):
        assert ask(client=2) != first
    listener.pool.cancel(blocking)
    for _ in range(5):
        assert ask(Project(), client=1) == first

"""Groups in the file's form, and slow, obvious answers for them."""

import math

import numpy as np

import reldesk
from tests.support.files import links, project_of


def group_project(kind, **fields):
    """One diagram, "D", of one group, "G"."""
    nodes = [{"id": "G", "type": kind, **fields}]
    return project_of({"kind": "rbd", "name": "D", "nodes": nodes, "links": links(["start", "G", "end"])})


def solve_group(kind, measures, times=None, **fields):
    return reldesk.solve(group_project(kind, **fields), "D", measures=measures.split(), times=times)


def longest_run(failed, circular):
    text = "".join("x" if down else " " for down in failed)
    return min(max(map(len, (text * (1 + circular)).split()), default=0), len(failed))


def standby_history(k, units, switch, random):
    """`units` are pairs of functions that draw a life and a dormant life."""
    running = [life() for life, _ in units[:k]]
    waiting = [(life, dormant()) for life, dormant in units[k:]]
    while True:
        running.sort()
        now = running.pop(0)
        waiting = [(life, lost) for life, lost in waiting if lost > now]
        if not waiting or random.random() >= switch:
            return now
        running.append(now + waiting.pop(0)[0]())


def loaded_history(n, k, rates, circular, random):
    failed, now = [False] * n, 0.0
    while longest_run(failed, circular) < k:
        clocks = {}
        for unit in (unit for unit in range(n) if not failed[unit]):
            after = failed[unit + 1 :] + (failed if circular else [False])
            clocks[unit] = random.expovariate(rates[after.index(False)])
        first = min(clocks, key=clocks.get)
        failed[first], now = True, now + clocks[first]
    return now


def assert_agrees_with_histories(found, lives):
    """The reliability and the MTTF are within four standard errors."""
    lives = np.array(lives)
    for time, works in zip(found["times"], found["reliability"], strict=True):
        assert abs(np.mean(lives > time) - works) <= 4 * math.sqrt(works * (1 - works) / len(lives)) + 1e-12
    assert abs(lives.mean() - found["mttf"]) <= 4 * lives.std() / math.sqrt(len(lives))

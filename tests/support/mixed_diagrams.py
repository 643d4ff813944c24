"""Seeded small diagrams that mix every kind of node with mirrors, votes, loops, common causes, crews and costs."""

from tests.support.diagrams import rate
from tests.support.files import law
from tests.support.naive_diagram import LOADS


def mixed_models(random):
    """The diagram to solve, and then the models that it may use."""
    top = _diagram(random, "S", random.randint(1, 4), [*_PLAIN, _k_out_of_n, _standby, _consecutive, _inner, _chain])
    top |= _sometimes(random, crews=random.randint(1, 2)) | _sometimes(random, ageing="while_system_up")
    top |= _sometimes(random, downtime_cost=7)
    return [top, _diagram(random, "Inner", 2, [*_PLAIN, _standby, _chain]), _state_diagram(random)]


def _sometimes(random, chance=0.4, **fields):
    return fields if random.random() < chance else {}


def _law(random):
    value = random.choice([0.5, 1, 1, 2])
    others = [
        law("erlang", phases=2, rate=value),
        law("hyperexponential", weights=[0.3, 0.7], rates=[value, 3]),
        rate(0),
    ]
    return random.choice([rate(value)] * 9 + others)


def _unit(random):
    return {"life": _law(random)} | _sometimes(random, 0.8, repair=_law(random))


def _block(random):
    return _unit(random) | _sometimes(random, repair_cost=3)


def _like_block(random):
    return _block(random) | {"life": rate(1)}


def _fixed(random):
    return {"life": law("probability", works=random.choice([0, 0.8, 0.8, 1]))}


def _k_out_of_n(random):
    units = [_unit(random) | _sometimes(random, count=2), random.choice([_unit, _unit, _fixed])(random)]
    return {"type": "k_out_of_n", "k": random.randint(1, 2), "units": units}


def _standby(random):
    units = [_unit(random) | _sometimes(random, count=2) | _sometimes(random, dormant_life=_law(random)) for _ in "ab"]
    switch = _sometimes(random, switch=random.choice([0, 0.7, 0.7]))
    return {"type": "standby", "k": random.choice([1, 1, 2]), "units": units} | switch


def _consecutive(random):
    n, load = random.randint(1, 4), _sometimes(random, 0.6, load=random.choice(list(LOADS)), life=rate(1))
    return (
        {"type": "consecutive", "n": n, "k": random.randint(1, n), "circular": random.random() < 0.5}
        | _unit(random)
        | load
    )


def _inner(_):
    return {"type": "subdiagram", "model": "Inner"}


def _chain(_):
    return {"type": "subdiagram", "model": "Chain"}


_PLAIN = [_block, _like_block, _like_block, _like_block, _fixed]


def _diagram(random, name, count, kinds):
    nodes = [{"id": f"N{at}"} | random.choice(kinds)(random) for at in range(count)]
    members = [node["id"] for node in nodes if "type" not in node and node["life"] == rate(1)]
    if random.random() < 0.4:
        nodes.append({"id": "M", "type": "mirror", "of": random.choice(nodes)["id"]})
    random.shuffle(nodes)
    names, links = ["start"], {}
    for node in nodes:
        links |= {(source, node["id"]): {} for source in random.sample(names, min(len(names), random.randint(1, 2)))}
        names.append(node["id"])
    links |= {arc: _sometimes(random, 0.2, two_way=True) for arc in links if arc[0] != "start"}
    last = [name for name in names[1:] if random.random() < 0.3 or all(source != name for source, _ in links)]
    nodes.append({"id": "V", "type": "junction", "k": random.randint(1, min(len(last), 2))})
    links |= {(source, "V"): {} for source in last} | {("V", "end"): {}}
    causes = [{"id": "Cause", "members": members, "beta": random.choice([0, 0.2, 0.2, 1])}] * (len(members) > 1)
    arrows = [{"from": source, "to": target} | more for (source, target), more in links.items()]
    return {"kind": "rbd", "name": name, "nodes": nodes, "links": arrows, "common_causes": causes}


def _state_diagram(random):
    first = random.choice([1, 1, 0.75])
    states = [
        {"id": "a", "up": True, "initial": first},
        {"id": "b", "up": random.random() < 0.7} | _sometimes(random, cost_rate=2),
        {"id": "c", "up": False, "initial": 1 - first},
    ]
    arrows = [
        {"from": source, "to": target, "rate": random.choice([0.5, 2])} | _sometimes(random, 0.2, cost=5)
        for source in "abc"
        for target in "abc"
        if source != target and random.random() < 0.65
    ]
    return {"kind": "markov", "name": "Chain", "states": states, "transitions": arrows}

"""A whole diagram's Markov chain, straight from the file format's words, with every unit named and nothing lumped.

It shares no code with the product. Laws are exponential, Erlang, hyperexponential or a fixed probability.
"""

import copy
from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy import linalg

COLD = {"law": "exponential", "rate": 0}


def _entries(law):
    return list(enumerate(law.get("weights", [1.0])))


def _step(law, phase):
    """The rate of leaving a phase, and whether the time then ends."""
    return law["rates"][phase] if "rates" in law else law["rate"], phase + 1 >= law.get("phases", 1)


@dataclass
class Situation:
    units: list  # (activity, phase)
    queue: list
    spares: list  # by standby group

    def key(self):
        return tuple(self.units), tuple(self.queue), tuple(map(tuple, self.spares))

    def copy(self):
        return Situation(self.units[:], self.queue[:], [line[:] for line in self.spares])


class NaiveChain:
    def __init__(self, models, *, repairs=True, most_states=400):
        self._models, self._top, self._repairs = {model["name"]: model for model in models}, models[0], repairs
        self._units, self._lines = [], []
        self._works = self._diagram(self._top)
        self._explore(most_states)

    def _unit(self, fields, **more):
        self._units.append({**fields, **more} | ({} if self._repairs else {"repair": None}))
        return len(self._units) - 1

    def _is_up(self, state, unit):
        activity, phase = state.units[unit]
        return self._units[unit]["states"][phase]["up"] if activity == "own" else activity in ("run", "spare", "fixed")

    def _diagram(self, model):
        nodes = {node["id"]: copy.deepcopy(node) for node in model["nodes"]}
        causes = {}
        for cause in model.get("common_causes", ()):
            first = nodes[cause["members"][0]]
            life = {"law": "exponential", "rate": first["life"]["rate"] * cause["beta"]}
            causes |= dict.fromkeys(cause["members"], self._unit({"life": life, "repair": first.get("repair")}))
            for member in cause["members"]:
                nodes[member]["life"]["rate"] *= 1 - cause["beta"]
        hardware = {name: self._hardware(node) for name, node in nodes.items() if node.get("type") != "mirror"}
        arcs = {(link["from"], link["to"]) for link in model["links"]}
        arcs |= {(link["to"], link["from"]) for link in model["links"] if link.get("two_way")}
        needs = {name: node.get("k", 1) if node.get("type") == "junction" else 1 for name, node in nodes.items()}

        def works(state):
            own = {
                name: of(state) and (name not in causes or self._is_up(state, causes[name]))
                for name, of in hardware.items()
            }
            alive = ["end", *(name for name, node in nodes.items() if own[node.get("of", name)])]
            reached = {"start"}
            for _ in alive:
                reached |= {to for to in alive if sum((source, to) in arcs for source in reached) >= needs.get(to, 1)}
            return "end" in reached

        return works

    def _hardware(self, node):
        kind = node.get("type", "block")
        if kind == "junction":
            return lambda state: True
        if kind == "subdiagram" and self._models[node["model"]]["kind"] == "rbd":
            return self._diagram(self._models[node["model"]])
        if kind in ("block", "subdiagram"):
            unit = self._unit(self._models.get(node.get("model"), node))
            return lambda state: self._is_up(state, unit)
        if kind == "consecutive":
            row = range(len(self._units), len(self._units) + node["n"])
            for _ in row:
                self._unit(node, row=row)
            laps = 2 if node.get("circular") else 1
            return lambda state: "0" * node["k"] not in "".join(str(int(self._is_up(state, at))) for at in row) * laps
        line = {"line": len(self._lines)} if kind == "standby" else {}
        units = [self._unit(unit, **line) for unit in node["units"] for _ in range(unit.get("count", 1))]
        if line:
            self._lines.append((units, node["k"], node.get("switch", 1)))
        return lambda state: sum(state.units[unit][0] in ("run", "fixed") for unit in units) >= node["k"]

    def _entering(self, ways, unit, activity):
        law = self._units[unit].get({"run": "life", "spare": "dormant_life", "repair": "repair"}[activity]) or COLD
        return [
            (chance * weight, _with(state, unit, activity, phase))
            for chance, state in ways
            for phase, weight in _entries(law)
        ]

    def _starts(self):
        spares, choices = [units[k:] for units, k, _ in self._lines], []
        for at, unit in enumerate(self._units):
            if "states" in unit:
                choices.append(
                    [(state.get("initial", 0), ("own", place)) for place, state in enumerate(unit["states"])]
                )
            elif "works" in unit["life"]:
                choices.append([(unit["life"]["works"], ("fixed", 0)), (1 - unit["life"]["works"], ("dead", 0))])
            else:
                waits = any(at in line for line in spares)
                law = unit.get("dormant_life", COLD) if waits else unit["life"]
                choices.append([(weight, ("spare" if waits else "run", phase)) for phase, weight in _entries(law)])
        for chosen in product(*choices):
            chances, units = zip(*chosen, strict=True) if chosen else ((), ())
            yield np.prod(chances), Situation(list(units), [], spares)

    def _moves(self, state):
        """Each rate, where it leads and what it costs."""
        ages = self._top.get("ageing", "always") == "always" or self._works(state)
        for at, (unit, (activity, phase)) in enumerate(zip(self._units, state.units, strict=True)):
            if activity in ("fixed", "dead", "waiting") or (not ages and self._is_up(state, at)):
                continue
            if activity == "own":
                names = [own["id"] for own in unit["states"]]
                for arrow in unit["transitions"]:
                    if arrow["from"] == names[phase]:
                        yield arrow["rate"], _with(state, at, "own", names.index(arrow["to"])), arrow.get("cost", 0)
                continue
            law = unit.get({"run": "life", "spare": "dormant_life", "repair": "repair"}[activity]) or COLD
            rate, ends = _step(law, phase)
            if not ends:
                yield rate, _with(state, at, activity, phase + 1), 0
            elif activity == "repair":
                yield from ((rate * chance, to, 0) for chance, to in self._mended(state, at))
            else:
                rate *= self._load(state, at)
                yield from ((rate * chance, to, unit.get("repair_cost", 0)) for chance, to in self._failed(state, at))

    def _load(self, state, at):
        unit = self._units[at]
        if "load" not in unit:
            return 1
        row = unit["row"]
        after = [*range(at + 1, row.stop), *(range(row.start, at) if unit.get("circular") else ())]
        failed = [*(self._is_up(state, other) for other in after), True].index(True)
        return LOADS[unit["load"]](failed)

    def _running(self, state, line):
        return sum(state.units[unit][0] == "run" for unit in self._lines[line][0])

    def _failed(self, before, at):
        state, line = _with(before, at, "dead"), self._units[at].get("line")
        ways = [(1.0, state)]
        if line is not None and at in state.spares[line]:
            state.spares[line].remove(at)
        elif line is not None and state.spares[line] and self._running(before, line) == self._lines[line][1]:
            switch, switched = self._lines[line][2], state.copy()
            ways = [(1 - switch, state), *self._entering([(switch, switched)], switched.spares[line].pop(0), "run")]
        if not self._units[at].get("repair"):
            return ways
        if sum(activity == "repair" for activity, _ in before.units) < self._top.get("crews", np.inf):
            return self._entering(ways, at, "repair")
        for _, way in ways:
            way.units[at] = ("waiting", 0)
            way.queue.append(at)
        return ways

    def _mended(self, before, at):
        state, line = before.copy(), self._units[at].get("line")
        entering = [(state.queue.pop(0), "repair")] if state.queue else []
        if line is None:
            entering.append((at, "run"))
        else:
            waiting, short = [*state.spares[line], at], self._lines[line][1] - self._running(state, line)
            state.spares[line] = waiting[short:]
            entering += [(at, "spare")] * (at in waiting[short:]) + [(unit, "run") for unit in waiting[:short]]
        ways = [(1.0, state)]
        for unit, activity in entering:
            ways = self._entering(ways, unit, activity)
        return ways

    def _explore(self, most):
        numbers, states = {}, []

        def number(state):
            if numbers.setdefault(state.key(), len(states)) == len(states):
                states.append(state)
            if len(states) > most:
                raise OverflowError
            return numbers[state.key()]

        starts = [(number(state), chance) for chance, state in self._starts() if chance]
        arrows = [
            (at, number(to), rate, cost)
            for at, state in enumerate(states)
            for rate, to, cost in self._moves(state)
            if rate
        ]
        self.up = np.array([self._works(state) for state in states])
        self.initial, self.generator = np.zeros(len(states)), np.zeros((len(states), len(states)))
        self.costs = self._top.get("downtime_cost", 0) * ~self.up + np.array(
            [self._cost_rate(state) for state in states], float
        )
        for at, chance in starts:
            self.initial[at] += chance
        for at, to, rate, cost in arrows:
            self.generator[at, to] += rate
            self.generator[at, at] -= rate
            self.costs[at] += rate * cost

    def _cost_rate(self, state):
        pairs = zip(self._units, state.units, strict=True)
        return sum(unit["states"][phase].get("cost_rate", 0) for unit, (activity, phase) in pairs if activity == "own")

    def with_repair(self, time):
        """The measures at one time. Rates are near 1."""
        size = len(self.up)
        flow = linalg.expm(np.block([[self.generator, self.costs[:, None]], [np.zeros((1, size + 1))]]) * time)
        step = np.maximum(flow[:size, :size], 0)
        now = self.initial @ step
        for _ in range(14):
            step = step @ step
            step /= step.sum(axis=1, keepdims=True)
        limit = self.initial @ step
        return {
            "availability": now @ self.up,
            "unavailability": now @ ~self.up,
            "cumulative_cost": self.initial @ flow[:size, size],
            "steady_availability": limit @ self.up,
            "failure_frequency": (limit * self.up) @ self.generator @ ~self.up,
            "steady_cost_rate": limit @ self.costs,
        }

    def first_failure(self, time):
        """The reliability and the density at one time, and the mean."""
        start, rates = self.initial[self.up], self.generator[np.ix_(self.up, self.up)]
        if not start.any():
            return 0.0, 0.0, 0.0
        now = start @ linalg.expm(rates * time)
        endless = (start @ linalg.expm(rates * 1e7)).sum() > 1e-9
        mean = np.inf if endless else start @ np.linalg.lstsq(-rates, np.ones(len(start)))[0]
        return now.sum(), -(now @ rates).sum(), mean


LOADS = {
    "1 + j/2": lambda j: 1 + j / 2,
    "2": lambda j: 2,
    "2^j": lambda j: 2**j,
    "max(0, 1 - j)": lambda j: max(0, 1 - j),
}


def _with(state, unit, activity, phase=0):
    state = state.copy()
    state.units[unit] = (activity, phase)
    return state

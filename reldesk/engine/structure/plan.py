"""What the sweep does at each vertex of an order, worked out once for all states, and an estimate of its cost.

A state is a matrix of bits on the boundary: the vertices that are still to come and touch one that is done. A bit
says that the row's vertex leads to the column's through vertices that are done and work. Row 0 is START's and column 0
is END's. Rows and columns are handed out as they are needed, and taken back. Sets of columns are held as bit masks.

Each input of a vote has a column of its own, a port, until START leads to it and it is counted. A mirrored variable
has a column, a flag, that START's row holds while the variable works.
"""

from collections import Counter
from dataclasses import dataclass, field
from heapq import heappop, heappush
from math import inf
from typing import NamedTuple

from reldesk.engine.structure.layout import Layout
from reldesk.engine.structure.network import NEVER_FAILS
from reldesk.engine.structure.pieces import END, START

_MOST_BITS = 100_000


class Tally(NamedTuple):
    """A vote during one step. Its counter holds the number of inputs still needed, or 0 once it is settled."""

    row: int
    column: int
    counter: int
    # What the counter starts from, if it starts at this step, and otherwise 0.
    initial: int
    ports: int
    # The most inputs that can still come after this step.
    to_come: int


@dataclass
class Step:
    # The variable that is decided here, or NEVER_FAILS.
    variable: int = NEVER_FAILS
    # A mirror's flag: set here if the variable is decided here, and otherwise read.
    flag: int = 0
    # The vertex leads to these columns, and to whatever these rows lead to.
    leads_to: int = 0
    leads_through: list[int] = field(default_factory=list)
    # These rows lead to the vertex, and so does any row that holds one of these columns.
    fed_by: list[int] = field(default_factory=list)
    fed_through: int = 0
    tallies: list[Tally] = field(default_factory=list)
    freed_rows: list[int] = field(default_factory=list)
    freed_columns: int = 0
    # By row, the bits that tell nothing: its own column, and arcs of the piece that are still to come.
    needless: dict[int, int] = field(default_factory=dict)
    flags: int = 0
    start_is_spent: bool = False
    end_is_spent: bool = False
    # A rough count of the states after this step.
    likely_states: float = 1.0


class Plan(NamedTuple):
    steps: list[Step]
    rows: int
    columns: int
    counters: int
    # A rough count of states, for comparing orders.
    cost: float


class _Slots:
    """Hands out the lowest free numbers."""

    def __init__(self, *first: int) -> None:
        self.of = {key: slot for slot, key in enumerate(first)}
        self.most = len(first)
        self._free: list[int] = []

    def take(self, key: int) -> int:
        if key not in self.of:
            self.of[key] = heappop(self._free) if self._free else self.most
            self.most = max(self.most, self.of[key] + 1)
        return self.of[key]

    def free(self, key: int) -> int:
        heappush(self._free, slot := self.of.pop(key))
        return slot


def make_plan(layout: Layout, order: list[int], to_beat: float = inf) -> Plan | None:
    """None if it costs more than `to_beat`, or its states would be far too wide."""
    planner = _Planner(layout)
    steps, cost = [], 0.0
    for vertex in order:
        steps.append(step := planner.eliminate(vertex))
        step.likely_states = planner.likely_states()
        cost += step.likely_states
        if cost >= to_beat or planner.rows.most * planner.columns.most > _MOST_BITS:
            return None
    return Plan(steps, planner.rows.most, planner.columns.most, planner.counters.most, cost)


class _Planner:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        # The arcs that are still to come. For a vertex that is done, its neighbours that are not.
        self.inputs, self.outputs = [set(s) for s in layout.inputs], [set(s) for s in layout.outputs]
        self.rows, self.columns, self.counters = _Slots(START), _Slots(END), _Slots()
        self.uses = Counter(layout.variable)
        self.flags = 0
        # By vertex: the columns that its row may hold, and those that it need not.
        self.possible: dict[int, int] = {}
        self.needless = [0] * len(layout.variable)
        # By unsettled vote: the key and the bit of each open port.
        self.ports: dict[int, dict[int, int]] = {}
        self.next_port = len(layout.variable)
        # The vertices that are done and still have an arc to, or from, the boundary.
        self.feeding: set[int] = set()
        self.fed: set[int] = set()

    def eliminate(self, vertex: int) -> Step:
        step = Step()
        votes = [v for v in self.inputs[vertex] | self.outputs[vertex] if self.layout.threshold[v] > 1]
        new_votes = [vote for vote in votes if vote not in self.columns.of]
        for vote in new_votes:
            self.ports[vote] = {}
            self.counters.take(vote)
            self.rows.take(vote)
            self.columns.take(vote)
        self._pass_through(vertex, step)
        self._decide(vertex, step)
        self._retire(vertex, step)
        self._count_votes(votes, new_votes, step)
        for source in self.possible:
            self.possible[source] &= ~step.freed_columns
        step.flags = self.flags
        step.start_is_spent, step.end_is_spent = not self.outputs[START], not self.inputs[END]
        return step

    def _column(self, vertex: int) -> int:
        if vertex not in self.columns.of:
            self._mark_needless(vertex, 1 << self.columns.take(vertex))
        return 1 << self.columns.of[vertex]

    def _mark_needless(self, vertex: int, column: int) -> None:
        """Marking a second time undoes it."""
        for source in (vertex, *self.layout.inputs[vertex]):
            self.needless[source] ^= column

    def _pass_through(self, vertex: int, step: Step) -> None:
        # A junction on the boundary is known to work. Looking through it at once makes like states equal.
        variable, threshold = self.layout.variable, self.layout.threshold
        through = [vertex]
        for target in self.outputs[vertex]:
            if threshold[target] > 1:
                self.next_port += 1
                self.ports[target][self.next_port] = port = 1 << self.columns.take(self.next_port)
                step.leads_to |= port
            else:
                step.leads_to |= self._column(target)
                through += [target] * (variable[target] == NEVER_FAILS)
        for source in (vertex, *(s for s in self.inputs[vertex] if variable[s] == NEVER_FAILS)):
            step.fed_through |= 1 << self.columns.of[source] if source in self.columns.of else 0
        onward = step.leads_to
        for source in filter(self.possible.__contains__, through):
            step.leads_through.append(self.rows.of[source])
            onward |= self.possible[source]
        direct = [source for source in self.inputs[vertex] if threshold[source] == 1 or source in self.ports]
        step.fed_by = [self.rows.take(source) for source in direct]
        for source in {*direct, *(s for s, bits in self.possible.items() if bits & step.fed_through)} - {START, vertex}:
            self.possible[source] = self.possible.get(source, 0) | onward
            step.needless[self.rows.of[source]] = self.needless[source]

    def _decide(self, vertex: int, step: Step) -> None:
        variable = self.layout.variable[vertex]
        if variable == NEVER_FAILS:
            return
        self.uses[variable] -= 1
        key = ~variable
        if key not in self.columns.of:
            step.variable = variable
        if self.uses[variable] or key in self.columns.of:
            step.flag = 1 << self.columns.take(key)
            self.flags |= step.flag
            if not self.uses[variable]:
                self.flags ^= step.flag
                step.freed_columns |= 1 << self.columns.free(key)

    def _retire(self, vertex: int, step: Step) -> None:
        self._free_row(vertex, step)
        if vertex in self.columns.of:
            column = 1 << self.columns.free(vertex)
            self._mark_needless(vertex, column)
            step.freed_columns |= column
        for source in self.layout.inputs[vertex]:
            self.outputs[source].remove(vertex)
        for target in self.layout.outputs[vertex]:
            self.inputs[target].remove(vertex)
        lasting = self.layout.lasting
        self.feeding = {v for v in (vertex, *self.feeding) if not self.outputs[v] <= lasting}
        self.fed = {v for v in (vertex, *self.fed) if not self.inputs[v] <= lasting}

    def _free_row(self, vertex: int, step: Step) -> None:
        self.possible.pop(vertex, None)
        if vertex in self.rows.of:
            step.freed_rows.append(self.rows.free(vertex))

    def _count_votes(self, touched: list[int], new_votes: list[int], step: Step) -> None:
        unsettled, open_ports = self._unsettled_votes()
        for vote, ports in list(self.ports.items()):
            if not ports and vote not in touched:
                continue
            mask = sum(ports.values())
            for key in [key for key, port in ports.items() if not port & open_ports]:
                del ports[key]
                step.freed_columns |= 1 << self.columns.free(key)
            initial = self.layout.threshold[vote] if vote in new_votes else 0
            slots = (self.rows.of[vote], 1 << self.columns.of[vote], self.counters.of[vote])
            step.tallies.append(Tally(*slots, initial, mask, len(ports) + len(self.inputs[vote])))
            if vote not in unsettled:
                del self.ports[vote]
                self.counters.free(vote)
                self._free_row(vote, step)
                touched.append(vote)
        for vote in set(touched) - self.ports.keys():
            if not self.outputs[vote]:
                step.freed_columns |= 1 << self.columns.free(vote)

    def _unsettled_votes(self) -> tuple[set[int], int]:
        """The votes that may yet get an input, and the columns that START may yet lead to."""
        unsettled: set[int] = set()
        columns = 0
        sources = [source for source in self.possible if source not in self.ports]
        while self.ports:
            for source in sources:
                columns |= self.possible.get(source, 0)
            sources = [
                vote
                for vote, ports in self.ports.items()
                if vote not in unsettled and (self.inputs[vote] or sum(ports.values()) & columns)
            ]
            if not sources:
                break
            unsettled.update(sources)
        return unsettled, columns

    def likely_states(self) -> float:
        """Two for each row and column, unless fewer vertices that are done give rise to them."""
        counts, remembered = 1.0, self.flags.bit_count()
        for vote, ports in self.ports.items():
            to_come, needed = len(self.inputs[vote]), self.layout.threshold[vote]
            counts *= 1 + min(needed, to_come, len(self.layout.inputs[vote]) - to_come - len(ports))
            remembered += len(ports)
        columns = len(self.columns.of) - 1 - remembered - len(self.ports)
        bits = min(columns, len(self.feeding)) + min(len(self.possible), len(self.fed)) + remembered
        return min(counts, 1e50) * 2.0 ** min(bits, 200)

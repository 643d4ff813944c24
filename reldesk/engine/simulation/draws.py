"""Random times, for the event loop.

Each history has its own stream of Doty-Humphrey's SFC64, keyed by the seed and the history's number. Normal values
come from Marsaglia's polar method, and gamma values from Marsaglia and Tsang's.
"""

import math

import numpy as np

from reldesk.engine.kernels import subroutine
from reldesk.engine.simulation import records as r
from reldesk.engine.simulation.records import Record, Records

_WARM_UP = 12


@subroutine
def uniform(run: Record) -> float:
    """Strictly between 0 and 1."""
    bits = run.random_a + run.random_b + run.random_count
    run.random_count += np.uint64(1)
    run.random_a = run.random_b ^ (run.random_b >> np.uint64(11))
    run.random_b = run.random_c + (run.random_c << np.uint64(3))
    run.random_c = ((run.random_c << np.uint64(24)) | (run.random_c >> np.uint64(40))) + bits
    return float((np.int64(bits >> np.uint64(12)) + 0.5) * 2.0**-52)


@subroutine
def _scrambled(word: np.uint64) -> np.uint64:
    """SplitMix64's one-to-one mixing, after which neighbouring numbers have nothing in common."""
    word = (word ^ (word >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    word = (word ^ (word >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return word ^ (word >> np.uint64(31))


@subroutine
def start_stream(run: Record, history: int) -> None:
    run.random_a = _scrambled(run.seed)
    run.random_b = _scrambled(np.uint64(history))
    run.random_c = np.uint64(0x9E3779B97F4A7C15)
    run.random_count = np.uint64(1)
    run.has_spare_normal = False
    for _ in range(_WARM_UP):
        uniform(run)


@subroutine
def _normal(run: Record) -> float:
    if run.has_spare_normal:
        run.has_spare_normal = False
        return float(run.spare_normal)
    while True:
        x, y = 2 * uniform(run) - 1, 2 * uniform(run) - 1
        square = x * x + y * y
        if square < 1:
            factor = math.sqrt(-2 * math.log(square) / square)
            run.spare_normal = y * factor
            run.has_spare_normal = True
            return x * factor


@subroutine
def _gamma(run: Record, shape: float) -> float:
    boost = math.exp(math.log(uniform(run)) / shape) if shape < 1 else 1.0
    centre = (shape + 1 if shape < 1 else shape) - 1 / 3
    while True:
        score = _normal(run)
        root = 1 + score / math.sqrt(9 * centre)
        cube = root * root * root
        if root > 0 and math.log(uniform(run)) < score * score / 2 + centre * (1 - cube + math.log(cube)):
            return centre * cube * boost


@subroutine
def _from_table(table: Records, law: Record, age: float, exposure: float) -> float:
    """The time in which the cumulative hazard, a broken line, rises by `exposure` from its value at `age`."""
    low, high = law.first_row, law.last_row
    while age > 0 and high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if table[middle].time <= age else (low, middle)
    left, right = table[low], table[high]
    hazard = exposure + left.hazard + (right.hazard - left.hazard) * ((age - left.time) / (right.time - left.time))
    high = law.last_row
    if hazard > table[high].hazard:
        return math.inf
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if table[middle].hazard < hazard else (low, middle)
    left, right = table[low], table[high]
    time = left.time + (right.time - left.time) * ((hazard - left.hazard) / (right.hazard - left.hazard))
    return float(time - age) if time > age else 0.0


@subroutine
def draw(run: Record, table: Records, law: Record, age: float) -> float:
    """The time left to one that has lasted until `age`. A family that ignores the age is tabulated if it matters."""
    family = law.family
    if family == r.EXPONENTIAL:
        time = -math.log(uniform(run)) * law.a
    elif family == r.WEIBULL:
        spent = math.pow((age - law.c) / law.b, 1 / law.a) if age > law.c else 0.0
        time = law.c + law.b * math.pow(spent - math.log(uniform(run)), law.a) - age
    elif family == r.LOGNORMAL:
        time = math.exp(law.a + law.b * _normal(run))
    elif family == r.CONSTANT:
        time = law.a - age
    elif family == r.UNIFORM:
        low = law.a if law.a > age else age
        time = low - age + (law.b - low) * uniform(run)
    elif family == r.GAMMA:
        time = _gamma(run, law.a) / law.b
    elif family == r.NORMAL:
        time = 0.0
        while time <= 0:
            time = law.a + law.b * _normal(run)
    elif family == r.PROBABILITY:
        time = math.inf if uniform(run) < law.a else 0.0
    else:
        time = _from_table(table, law, age, -math.log(uniform(run)))
    return float(time) if time > 0 else 0.0

"""What each kind of model takes for granted. A sentence is given only if the model has the feature that it is about."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, cast

from reldesk.model.errors import quoted
from reldesk.model.kinds import Model
from reldesk.model.laws import Normal, Probability
from reldesk.model.markov import MarkovModel
from reldesk.model.rbd import Consecutive, Diagram, KOutOfN, Mirror, Standby, Subdiagram
from reldesk.model.studies.allocation import Allocation
from reldesk.model.studies.consecutive_design import ConsecutiveDesign
from reldesk.model.studies.inspection import Inspection
from reldesk.model.studies.life_data import LifeData
from reldesk.model.studies.replacement import Replacement
from reldesk.model.studies.simulation import Simulation
from reldesk.model.wording import counted

Models = Mapping[str, Model]

_TRUNCATED = "A normal law is conditioned on being positive."
_LONG_RUN = "Costs are averaged over the long run, and are not discounted."


def _has(field: str) -> Callable[[Any], bool]:
    return lambda part: bool(getattr(part, field, None))


def _is(kind: type) -> Callable[[Any], bool]:
    return lambda part: isinstance(part, kind)


# Each is asked of every node, and of every unit of a group.
_FEATURES: tuple[tuple[Callable[[Any], bool], str], ...] = (
    (_is(Mirror), "A mirror is the same hardware as its original, so the two fail together."),
    (_is(Subdiagram), "Each use of a subdiagram is separate hardware."),
    (_is(KOutOfN), "All the units of a k-out-of-n group run, and it works while at least k of them do."),
    (_is(Standby), "A standby group's spares take over at once, in order."),
    (
        lambda part: isinstance(part, Standby) and not all(unit.dormant_life for unit in part.units),
        "A spare with no dormant life cannot fail while it waits.",
    ),
    (_has("dormant_life"), "A warm spare can fail while it waits. If it has not, it starts its life from new."),
    (lambda part: isinstance(part, Standby) and part.switch != 1, "A failed switch-over fails its standby group."),
    (_is(Consecutive), "A consecutive group fails once k neighbouring units have."),
    (_has("load"), "In a consecutive group with a load, a unit's failure rate depends on the failed units after it."),
    (
        lambda part: isinstance(getattr(part, "life", None), Probability),
        "A block with a fixed probability has that chance of working at all times.",
    ),
    (lambda part: any(isinstance(getattr(part, law, None), Normal) for law in ("life", "repair")), _TRUNCATED),
    (_has("preventive"), "A preventive replacement renews a block. Its duration is downtime, but it is not a failure."),
    (_has("proof_test"), "A block with hidden failures stays failed until its next test. A test finds every failure."),
    (_has("spare"), "A block that draws on a pool of spares waits while the pool is empty."),
)


def _parts(models: Models) -> Iterator[Any]:
    for model in models.values():
        for node in model.nodes if isinstance(model, Diagram) else ():
            yield node
            yield from getattr(node, "units", ())


def _of_system(diagram: Diagram, models: Models) -> Iterator[str]:
    parts = list(_parts(models))
    yield "Each block either works or has failed. The system works while working blocks join start to end."
    yield "Every block is new at time 0. Links and junctions never fail."
    if any(isinstance(model, Diagram) and model.common_causes for model in models.values()):
        yield "A common cause fails all its members at once, at the share β of their rate. The rest of it is their own."
    else:
        yield "No common cause is modelled: one block's failure does not bring on another's."
    yield from (sentence for applies, sentence in _FEATURES if any(map(applies, parts)))
    if any(isinstance(model, MarkovModel) for model in models.values()):
        yield "A state diagram that serves as a block brings its own repairs."
    yield from _of_repairs(diagram, parts)


def _of_repairs(diagram: Diagram, parts: list[Any]) -> Iterator[str]:
    repaired = [part.repair is not None for part in parts if hasattr(part, "repair")]
    if not any(repaired):
        yield from ["No block is repaired."] if repaired else ()
        return
    unless = ", unless it has imperfect repair" if any(map(_has("imperfect_repair"), parts)) else ""
    yield f"A repair makes a block as good as new{unless}." + " One with no repair stays failed." * (not all(repaired))
    if diagram.crews is None:
        yield "Every block has its own repairer, so no repair waits for another."
    else:
        order = "by priority, and then " * any(map(_has("priority"), parts))
        yield f"Repairs share {counted(int(diagram.crews), 'crew')}: {order}first come, first served."
    goes_on = diagram.ageing == "always"
    yield f"Blocks {'go on ageing, and can fail,' if goes_on else 'neither age nor fail'} while the system is down."


def of_diagram(diagram: Diagram, models: Models) -> Iterator[str]:
    yield from _of_system(diagram, models)
    if any(_has("repair")(part) or _has("preventive")(part) for part in _parts(models)):
        yield "Reliability, hazard, MTTF and B10 life leave out the blocks' maintenance, unless marked “with repair”."


def of_simulation(study: Simulation, models: Models) -> Iterator[str]:
    yield f"Each history plays out the diagram {quoted(study.model)} from new, up to the horizon."
    yield "The histories are independent. An interval covers the error of sampling them, and not that of the inputs."
    yield from _of_system(cast(Diagram, models[study.model]), models)


def of_chain(chain: MarkovModel, _: Models) -> Iterator[str]:
    yield "Every rate is constant, so what happens next depends only on the present state."
    starts = [state.id for state in chain.states if state.initial]
    where = (
        f"state {quoted(starts[0])}" if len(starts) == 1 else f"one of {len(starts):,} states, by their initial chances"
    )
    yield f"The system starts in {where}."
    up = sum(state.up for state in chain.states)
    yield f"It works in {up:,} of its {counted(len(chain.states), 'state')}."
    yield "Reliability and MTTF run to the first entry into a down state. Repairs before that count."


def of_allocation(study: Allocation, _: Models) -> Iterator[str]:
    yield "The subsystems are in series. Each works while at least k of its units do."
    yield "All units run from time 0, fail independently, and are not repaired."
    yield "A subsystem may mix different parts." if study.mixing else "The units of a subsystem are all of one part."
    yield "A design uses the sum of what its units use of each resource."


def of_consecutive_design(study: ConsecutiveDesign, _: Models) -> Iterator[str]:
    yield f"The {int(study.n):,} units stand in a line, and the system fails once k neighbours have."
    if study.load == 1:
        yield "The units fail independently, at one constant rate."
    else:
        yield "A unit's failure rate is the given one times the load, where j counts the failed units just after it."
    yield "Nothing is repaired until the system fails. Then every failed unit is replaced, in no time."
    yield _LONG_RUN


def of_inspection(study: Inspection, _: Models) -> Iterator[str]:
    yield "Hidden faults arrive as a Poisson process. Each raises the hazard steadily until it is repaired."
    yield "An inspection finds and repairs every fault, in no time. The hazard that they have added so far stays."
    yield "The system is replaced by a new one when it fails, or at the end of the period."
    yield "Each gap between inspections is a fixed share of the one before."
    if study.survival == "mean_hazard":
        yield "Survival is taken from the mean hazard, which understates it."
    yield _LONG_RUN


def of_replacement(study: Replacement, _: Models) -> Iterator[str]:
    if study.policy == "age":
        yield "The item is replaced by a new one when it fails, or at the chosen age if that comes first."
    else:
        yield "The item is replaced at a fixed period. A failure in between is repaired, and leaves its age as it was."
    yield "Failures are noticed at once, and the work takes no time."
    if isinstance(study.life, Normal):
        yield _TRUNCATED
    yield _LONG_RUN


def of_life_data(study: LifeData, _: Models) -> Iterator[str]:
    yield "The units fail independently, and share one law of life."
    if not all(observation.failed for observation in study.observations):
        yield "A suspended unit still worked at its time, and was not withdrawn for being about to fail."
    yield "The ranking says which of the laws tried fits best, and not that any of them fits well."
    yield _TRUNCATED

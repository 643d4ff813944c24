"""A main system that is repaired only once its failure detector works (Na and Bang, 2013)."""

from typing import Annotated, ClassVar

from reldesk.model.markov import MarkovModel, State
from reldesk.model.templates.base import Template, arrows
from reldesk.model.values import PER_TIME, Number, Quantity

_BOTH_UP = State(id="Both up", x=0, y=0, up=True, initial=1)
_MAIN_DOWN = State(id="Main down", x=220, y=-140, up=False)
_DETECTOR_DOWN = State(id="Detector down", x=220, y=140, up=True)
_UNDETECTED = State(id="Undetected", x=380, y=0, up=False)
_BOTH_DOWN = State(id="Both down", x=640, y=0, up=False)

_MAIN = arrows([(_BOTH_UP.id, _MAIN_DOWN.id, "λ_M"), (_MAIN_DOWN.id, _BOTH_UP.id, "μ_M")])
_DETECTOR = arrows(
    [
        (_BOTH_UP.id, _DETECTOR_DOWN.id, "λ_D"),
        (_DETECTOR_DOWN.id, _BOTH_UP.id, "μ_D"),
        (_DETECTOR_DOWN.id, _UNDETECTED.id, "λ_M"),
        (_UNDETECTED.id, _MAIN_DOWN.id, "μ_D"),
    ]
)
_IN_SEQUENCE = arrows([(_MAIN_DOWN.id, _BOTH_DOWN.id, "λ_DR"), (_BOTH_DOWN.id, _DETECTOR_DOWN.id, "μ_M")])


class FailureDetection(Template, frozen=True, kw_only=True):
    label: ClassVar[str] = "Failure detection equipment"
    help: ClassVar[str] = (
        "A system whose repair starts only when its detector works, under three policies: "
        "perfect detection, the detector switched off during repair, and sequential repair."
    )
    parameter_names: ClassVar[dict[str, str]] = {
        "main_failure_rate": "λ_M",
        "main_repair_rate": "μ_M",
        "detector_failure_rate": "λ_D",
        "detector_repair_rate": "μ_D",
        "detector_failure_rate_in_repair": "λ_DR",
    }

    main_failure_rate: Annotated[Number, Quantity("Main failure rate", PER_TIME)] = 0.001
    main_repair_rate: Annotated[Number, Quantity("Main repair rate", PER_TIME)] = 0.1
    detector_failure_rate: Annotated[Number, Quantity("Detector failure rate", PER_TIME)] = 0.002
    detector_repair_rate: Annotated[Number, Quantity("Detector repair rate", PER_TIME)] = 0.05
    detector_failure_rate_in_repair: Annotated[
        Number,
        Quantity("Detector rate in repair", PER_TIME, help="Its failure rate while the main system is being repaired."),
    ] = 0.003

    def models(self) -> tuple[MarkovModel, ...]:
        four = (_BOTH_UP, _MAIN_DOWN, _DETECTOR_DOWN, _UNDETECTED)
        return (
            MarkovModel(
                name="Perfect detection",
                notes="The detector never fails, so repair starts at once.",
                states=(_BOTH_UP, _MAIN_DOWN),
                transitions=_MAIN,
            ),
            MarkovModel(
                name="Detector off in repair",
                notes="A failure goes undetected until the detector is repaired. It cannot fail during a repair.",
                states=four,
                transitions=_MAIN + _DETECTOR,
            ),
            MarkovModel(
                name="Sequential repair",
                notes="The detector may also fail during a repair. Whichever failed first is repaired first.",
                states=(*four, _BOTH_DOWN),
                transitions=_MAIN + _DETECTOR + _IN_SEQUENCE,
            ),
        )

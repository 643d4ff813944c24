"""The demo projects that come with the program."""

from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path

from reldesk.formats.project_file import SUFFIX

# A real folder in a checkout, an installed wheel and a bundle alike.
RESOURCES = Path(str(files("reldesk") / "resources"))


@dataclass(frozen=True)
class Demo:
    name: str
    title: str
    summary: str
    from_a_paper: bool = False

    @property
    def path(self) -> Path:
        return RESOURCES / "demos" / f"{self.name}{SUFFIX}"

    def thumbnail(self, *, dark: bool) -> Path:
        return RESOURCES / "thumbnails" / f"{self.name}-{'dark' if dark else 'light'}.png"


DEMOS = (
    Demo("metro-brakes", "Metro train brakes", "Votes, wear and a common cause, three diagrams deep"),
    Demo("data-centre-power", "Data centre power", "Two paths behind a Markov model of the grid and generators"),
    Demo("pumping-station", "Pumping station", "Crews, spares and costs, solved and simulated"),
    Demo("path-enumeration", "Path enumeration", "Four blocks, with every step of the working", True),
    Demo("failure-detection", "Failure detection", "What an unreliable detector costs in downtime", True),
    Demo("redundancy-allocation", "Parts on a budget", "Redundancy allocation within cost and weight", True),
    Demo("consecutive-pumps", "Pumps on a pipeline", "The cheapest k for a consecutive k-out-of-n line", True),
    Demo("inspection", "Inspect and replace", "When to look for hidden faults, and when to renew", True),
)

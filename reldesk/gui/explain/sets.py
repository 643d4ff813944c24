"""The minimal cut sets and path sets, the likeliest first, and the single points of failure."""

from reldesk.analysis import measures
from reldesk.analysis.rbd.sets_results import RANKED_SETS, SINGLE_POINTS_OF_FAILURE, RankedSet, RankedSets
from reldesk.formats.figures import figure
from reldesk.gui.canvas.overlay import Overlay
from reldesk.gui.explain.inquiry import Inquiry
from reldesk.gui.explain.panel import (
    NO_MISSION,
    SOLVING,
    ExplainingPanel,
    When,
    counted_roughly,
    sorted_table,
    table_buttons,
)
from reldesk.gui.widgets.controls import Segments
from reldesk.gui.widgets.layouts import column, holder, row, scrolled
from reldesk.gui.widgets.text import Label, tooltip
from reldesk.gui.workspace import Workspace
from reldesk.model.wording import counted

_MOST_NAMED = 4
_ORDER = ("Order", "The number of blocks in the set.")
_CUT_COLUMNS = (
    _ORDER,
    ("Probability", "The chance that every block of the set has failed."),
    ("Given failure", "The same chance, given that the system has failed. Sets overlap, so these may sum to over 1."),
    ("Blocks", measures.CUT_SETS.help),
)
_PATH_COLUMNS = (
    _ORDER,
    ("Probability", "The chance that every block of the set works."),
    ("Given success", "The same chance, given that the system works. Sets overlap, so these may sum to over 1."),
    ("Blocks", measures.PATH_SETS.help),
)


class SetsPanel(ExplainingPanel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._sets = self.watched(Inquiry[RankedSets](workspace, self))
        self._weak_points = self.watched(Inquiry[list[str]](workspace, self))
        self._listed: RankedSets | None = None
        self._chosen: RankedSet | None = None
        self.switch = Segments([("Cut sets", measures.CUT_SETS.help), ("Path sets", measures.PATH_SETS.help)])
        self.when = When(workspace)
        self.count, self.detail = Label(role="heading", wrap=True), Label(role="muted", wrap=True)
        self.weak_points = Label(wrap=True)
        self.table = sorted_table("Minimal sets")
        self.table.horizontalHeader().setStretchLastSection(True)
        words = scrolled(holder(column(self.count, self.weak_points, self.detail, None, margin=4, spacing=4)))
        foot = row((self._sets.progress_bar(), 1000), None, table_buttons(self.table))
        self.side_by_side(column(row(self.switch, self.when), (words, 1), foot, margin=4), self.table, (33, 67))
        self.switch.chosen.connect(self.outdate)
        self.when.chosen.connect(self.outdate)
        self.table.row_selected.connect(self._choose)

    @property
    def _cuts(self) -> bool:
        return self.switch.index == 0

    def refresh(self) -> None:
        if (query := self.query()) is not None:
            self._weak_points.ask(SINGLE_POINTS_OF_FAILURE, query)
            cuts, long_run = self._cuts, self.when.long_run
            self._sets.ask(RANKED_SETS, query, cuts, None, long_run, subject=(cuts, long_run))
        self.table.setEnabled(not self._sets.is_stale)
        if self._sets.result is not self._listed:
            self._list(self._sets.result)
        self._describe(self._sets.current, self._weak_points.current)
        self._mark()

    def _list(self, ranked: RankedSets | None) -> None:
        self._listed, self._chosen = ranked, None
        headings, tips = zip(*(_CUT_COLUMNS if self._cuts else _PATH_COLUMNS), strict=True)
        self.table.show_rows(headings, [self._row(each, ranked) for each in ranked.sets] if ranked else [], tips)

    def _row(self, each: RankedSet, ranked: RankedSets) -> tuple[int, float, float, str]:
        whole = ranked.system_probability
        members = ", ".join(each.members) or "(no block)"
        mark = "  —  single point of failure" if self._cuts and each.order == 1 else ""
        return (
            each.order,
            each.probability,
            min(1.0, each.probability / whole) if whole else float("nan"),
            members + mark,
        )

    def _describe(self, ranked: RankedSets | None, weak: list[str] | None) -> None:
        self.when.show_time(ranked.time if ranked else None)
        if weak is None:
            self.weak_points.say("")
        else:
            named = ", ".join(weak[:_MOST_NAMED]) + ", …" * (len(weak) > _MOST_NAMED)
            text = f"{counted(len(weak), 'single point')} of failure: {named}"
            self.weak_points.say(text if weak else "No single point of failure.", "warning" if weak else "")
        if ranked is None:
            self.count.say("")
            self.detail.say(self._sets.refusal or SOLVING)
            return
        self.count.say(counted_roughly(ranked.total, "minimal cut set" if self._cuts else "minimal path set"))
        chance = f"{'failure' if self._cuts else 'working'} is {figure(ranked.system_probability)}"
        lines = [
            f"The likeliest {len(ranked.sets):,} are listed." if ranked.total > len(ranked.sets) else "",
            f"The system's chance of {chance} ({ranked.about.accuracy_in_words()}).",
            NO_MISSION if ranked.time is not None and self.diagram.mission_time is None else "",
        ]
        self.detail.say(" ".join(filter(None, lines)))
        self.detail.setToolTip(tooltip(ranked.about.method))

    def _lit(self) -> set[str] | None:
        if self._chosen is None or self._sets.is_stale:
            return None
        # A cause that has not struck says nothing of its other members, so a path does not light them.
        return set(self._chosen.members) - (set() if self._cuts else self._causes())

    def _causes(self) -> set[str]:
        return {cause.id for cause in self.diagram.common_causes}

    def _mark(self) -> None:
        lit, caption = self._lit(), None
        if lit is not None and self._chosen is not None:
            kind = "Cut set" if self._cuts else "Path set"
            caption = f"{kind} of order {self._chosen.order:,}, with probability {figure(self._chosen.probability)}"
        # A cause's mark would go on its members, and none of them fails the system alone.
        weak = set(self._weak_points.current or ()) - self._causes()
        self.marks.show(Overlay(lit=lit, weak_points=weak, caption=caption))

    def _choose(self, at: int) -> None:
        self._chosen = self._listed.sets[at] if self._listed and at >= 0 else None
        self._mark()
        self.marks.bring_into_view(self._lit() or ())

"""Adds the baselines of the model in front to one of its plots."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from reldesk.analysis.measures import Shape
from reldesk.analysis.solution import Solution
from reldesk.gui.explain.baselines import CURVES_TOGETHER, Baselines
from reldesk.gui.explain.inquiry import Inquiry
from reldesk.gui.plots.chart import Chart, Series
from reldesk.gui.plots.curves import named_curve
from reldesk.gui.workspace import Workspace


class PinnedCurves(QObject):
    changed = Signal()

    def __init__(self, workspace: Workspace, parent: QObject) -> None:
        super().__init__(parent)
        self._baselines = Baselines.of(workspace)
        self._inquiry = Inquiry[list[Solution]](workspace, self)
        self._inquiry.changed.connect(self.changed)
        self._baselines.changed.connect(self.changed)

    def added_to(self, chart: Chart, solution: Solution, name: str) -> tuple[Chart, str]:
        """The chart of a solution's measure with the baselines that have arrived, and a remark on them."""
        shown = self._baselines.shown()
        if not shown or solution.times is None:
            self._inquiry.drop()
            return chart, ""
        queries, times = [baseline.query for baseline in shown], solution.times.tolist()
        self._inquiry.ask(CURVES_TOGETHER, queries, name, times, subject=(shown, name))
        # A baseline never changes, so its curve over the times of an earlier edit is still true.
        pairs = list(zip(shown, self._inquiry.result or (), strict=False))
        solved = [(baseline.name, old) for baseline, old in pairs if name in old.answers]
        missing = [f"{baseline.name} has no such curve" for baseline, old in pairs if name not in old.answers]
        remark = self._inquiry.refusal or ", ".join(missing)
        if solution.answers[name].measure.shape is Shape.CURVE:
            curves = [named_curve(old, name, label, "dashed") for label, old in solved]
            return replace(chart, series=[replace(chart.series[0], name="Now"), *curves]) if curves else chart, remark
        if not solved:
            return chart, remark
        label, old = solved[-1]
        return replace(chart, series=[*chart.series, *_twins(chart, old, name, label)]), f"dotted: {label}"

    def rest(self) -> None:
        self._inquiry.pause()


def _twins(chart: Chart, old: Solution, name: str, label: str) -> list[Series]:
    """For each of many curves, the baseline's in the same colour."""
    curves = old.answers[name].value
    assert old.times is not None
    return [
        Series(f"{series.name} ({label})", old.times, curves[series.name], "dotted", at, in_legend=False)
        for at, series in enumerate(chart.series)
        if series.name in curves
    ]

"""The tables of the studies that their views do not build."""

from collections.abc import Iterator
from typing import cast

from reldesk.analysis.life_data import measures as life
from reldesk.analysis.simulation import measures as simulated
from reldesk.analysis.studies.measures import USED
from reldesk.formats.figures import figure
from reldesk.formats.report.blocks import MOST_ROWS, Block, Numeral, Paragraph, Table
from reldesk.formats.report.findings import Findings
from reldesk.model.laws import LAWS
from reldesk.model.studies.allocation import Allocation
from reldesk.model.studies.life_data import LifeData
from reldesk.model.values import TIME, quantities_of
from reldesk.model.wording import counted

_USES = {
    "busy": "Busy at once, on average",
    "utilisation": "Share of their time at work",
    "jobs_delayed": "Jobs that had to wait",
    "waiting_time": f"Waiting, over all jobs ({TIME})",
    "used": "Spares used",
    "stock_outs": "Stock-outs",
}


def of_allocation(found: Findings) -> Iterator[Block]:
    limits = cast(Allocation, found.model).limits
    rows = [[name, amount, limits.get(name)] for name, amount in found.values.get(USED.name, {}).items()]
    yield Table("Resources", ["Resource", "The best design uses", "Limit"], rows).cut(MOST_ROWS)


def of_simulation(found: Findings) -> Iterator[Block]:
    values, unit = found.values, found.solution.time_unit
    if found.exact is not None:
        compared = [
            [
                one.label,
                *(values[one.name][end] for end in ("mean", "low", "high")),
                found.exact.answers[one.name].value,
            ]
            for one in simulated.HEADLINES
            if one.name in found.exact.answers and one.name in values
        ]
        headings = ["Result", "Simulated", "95% low", "95% high", "Without simulation"]
        yield Table("A check against the exact methods", headings, compared)
    owners = [("Crews", values.get(simulated.CREW_USE.name, {})), *values.get(simulated.SPARE_USE.name, {}).items()]
    rows = [
        [owner, _USES[key].replace(TIME, unit), one["mean"], Numeral(f"{figure(one['low'])} to {figure(one['high'])}")]
        for owner, use in owners
        for key, one in use.items()
    ]
    yield Table("Crews and spares", ["Resource", "In one history", "Estimate", "95% interval"], rows).cut(MOST_ROWS)


def of_life_data(found: Findings) -> Iterator[Block]:
    observations, values = cast(LifeData, found.model).observations, found.values
    failed, suspended = (sum(int(o.count) for o in observations if o.failed == state) for state in (True, False))
    yield Paragraph(f"The data has {counted(failed, 'failure')} and {counted(suspended, 'suspension')}.")
    aic, intervals = values.get(life.AIC.name, {}), values.get(life.INTERVALS.name, {})
    rows: list[list[object]] = []
    for law, fit in values.get(life.FITS.name, {}).items():
        fields = [
            f"{quantities_of(LAWS[law])[field].label} {figure(fit[field], 5)} ({figure(ends['low'])} to "
            f"{figure(ends['high'])}) {life.field_unit(law, field, found.solution.time_unit)}".rstrip()
            for field, ends in intervals[law].items()
        ]
        scores = (fit["log_likelihood"], aic[law], aic[law] - min(aic.values()))
        rows.append([LAWS[law].label, "\n".join(fields), *(Numeral(f"{score:,.2f}") for score in scores)])
    headings = ["Law", "Fit, with 95% intervals", "Log-likelihood", "AIC", "AIC over the best"]
    yield Table("Fitted laws, the best first", headings, rows)

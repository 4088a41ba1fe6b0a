"""The methods that look a hazard up in a calibration table."""

from collections.abc import Mapping

from silcheck.analysis.hazards.requirement import Requirement, Study
from silcheck.notation import per_hour, scientific, sil
from silcheck.reliability.numeric import rounded
from silcheck.reliability.risk import required_pfd, required_sil
from silcheck.spec.model.calibration import Table
from silcheck.spec.model.default_tables import EXAMPLE
from silcheck.spec.values import quantities


def by_table(name: str, study: Study) -> Requirement:
    """The hazard's cell in one table."""
    place, table = getattr(study.hazard, name), study.tables[name]
    levels = {axis: getattr(place, axis) for axis in table.axes}
    cell, level = table.cell(levels), None
    if cell[0].isdigit():
        level = int(cell[0])
        answer = sil(level) + (f", note {cell[1]}" if cell[1:] else "")
    else:
        answer = f"{'ASIL' if name == 'asil' else 'class'} {cell}"
    line = f"{', '.join(f'{axis} {value}' for axis, value in levels.items())}: {answer} ({table.source})"
    return Requirement(name, (line,), level, cell=cell, uncalibrated=table.source == EXAMPLE)


def class_rate(frequency: str, tables: Mapping[str, Table]) -> float:
    """A frequency class's rate per hour."""
    return rounded(quantities.frequency(tables["frequency_class"].cell({"frequency": frequency})))


def by_hazard_rate(study: Study) -> Requirement:
    """The tolerable hazard rate: that of the most frequent class in which the consequence is class III or better."""
    place, tables = study.hazard.risk_class, study.tables
    assert place
    classes = tables["risk_class"]
    tolerable = [
        each
        for each in classes.axes["frequency"]
        if classes.cell({"frequency": each, "consequence": place.consequence}) in ("III", "IV")
    ]
    rate = class_rate(tolerable[-1], tables) if tolerable else 0.0
    most = tolerable[-1] if tolerable else "no frequency"
    line = f"a {place.consequence} consequence is class III or better up to {most}: {per_hour(rate)}"
    if study.high_demand:
        return Requirement(
            "tolerable_hazard_rate", (line,), required_sil(rate, per_hour=True), tolerable_rate=rate, pfh=rate
        )
    cell = classes.cell({"frequency": place.frequency, "consequence": place.consequence})
    if cell != "I" and not study.hazard.functions:  # ALARP may justify it as it stands
        return Requirement("tolerable_hazard_rate", (line,), tolerable_rate=rate)
    frequency = max(class_rate(place.frequency, tables), study.demand_rate)
    pfd = required_pfd(rate, frequency)
    working = f"required PFD = {per_hour(rate)} / {per_hour(frequency)}, at most 1 = {scientific(pfd)}"
    return Requirement("tolerable_hazard_rate", (line, working), required_sil(pfd), pfd, tolerable_rate=rate)

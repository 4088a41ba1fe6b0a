"""What several readers of a report look up in it."""

from silcheck.engine.report.shape import FileReport, FunctionReport, Report, SpecReport, SubsystemReport


def files_of(report: Report) -> list[FileReport]:
    """The specs, what they include, and the project's other files. A library comes once for each spec that has it."""
    return [*(file for spec in report["specs"] for file in (spec, *spec["includes"])), *report.get("context", ())]


def judged_figure(function: FunctionReport, part: SubsystemReport | None = None) -> float | None:
    """The PFDavg in low demand, else the PFH: of a function, or of one of its subsystems."""
    own = part or function
    return own["pfd_avg"] if function["mode"] == "low-demand" else own["pfh"]


def abridged(spec: SpecReport) -> SpecReport:
    """Without its bulk: its subsystems, devices and inputs, and its hazards' working."""
    return {
        **spec,
        "functions": [{**each, "subsystems": []} for each in spec["functions"]],
        "hazards": [{**each, "methods": [], "lopa": [], "outcomes": []} for each in spec["hazards"]],
        "devices": [],
        "inputs": {},
    }

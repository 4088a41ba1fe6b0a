"""`silcheck export`: a report's figures, findings and plant as tables."""

from silcheck.engine.report.figures import figures_of
from silcheck.engine.report.shape import FunctionReport, Report
from silcheck.reports import inventory, phrases
from silcheck.sheets.saving import Rows


def figures(report: Report) -> Rows:
    """A row for each function."""
    results, listed = phrases.results(report), [each for each in figures_of(FunctionReport) if each.declared.column]
    header = ["Spec", "Function", "Title", "Mode", *(each.declared.column for each in listed), "Limited by", "Result"]
    rows = [
        [
            *(spec["id"], f["id"], f["title"], f["mode"]),
            *(each.reported(f) for each in listed),
            *(phrases.limited_by(f), results.get((spec["id"], f["id"]), "pass")),
        ]
        for spec in report["specs"]
        for f in spec["functions"]
    ]
    return [header, *rows]


def findings(report: Report) -> Rows:
    """A row for each finding."""
    keys = ("spec", "subject", "rule", "aspect", "status", "severity", "message", "actual", "limit", "remedy")
    rows = [
        [
            *(each.get(key) for key in keys),
            phrases.sources(each["citations"]),
            phrases.waived(each),
            f"{each['location']['path']}:{each['location']['line']}",
            each["hash"],
            phrases.also(each),
            phrases.related(each),
        ]
        for each in phrases.merged(report["findings"])
    ]
    return [[*(key.capitalize() for key in keys), "Source", "Waiver", "Place", "Hash", "Also on", "See also"], *rows]


def plant(report: Report) -> dict[str, Rows]:
    """The plant's tables, by the names of their sheets."""
    stocks, units = list(map(inventory.stock_of, report["specs"])), report.get("equipment", [])
    tables = {
        "Equipment list": [inventory.equipment(units)],
        "Device data": [inventory.devices(stocks)],
        "Certificates": [inventory.certificates(stocks)],
        "Cause and effect": list(inventory.cause_and_effect(stocks, widest=100)),
        "Test schedule": [inventory.schedule(inventory.proof_tests(stocks, units), report["as_of"])],
    }
    return {name: _stacked(listings) for name, listings in tables.items()}


def _stacked(listings: list[inventory.Listing]) -> Rows:
    rows: Rows = []
    for each in listings:
        rows += [[], list(each.header), *each.rows]
    return rows[1:] or [["Function"]]

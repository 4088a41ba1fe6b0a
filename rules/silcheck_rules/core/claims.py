from collections.abc import Iterator

from silcheck.plugin import (
    Fraction,
    FunctionAnalysis,
    HazardAnalysis,
    Options,
    Outcome,
    SubsystemAnalysis,
    Unknown,
    at_least,
    holds,
    option,
    rule,
    show,
    unknown,
)
from silcheck_rules.sources import IEC_61511_1, MANUAL

CLAIMS: dict[str, tuple[str, show.Notation, bool]] = {
    # key: name, notation, whether higher is better
    "pfd": ("PFDavg", show.scientific, False),
    "pfh": ("PFH", show.per_hour, False),
    "rrf": ("RRF", show.number, True),
    "sil": ("SIL", show.number, True),
    "sff": ("SFF", show.percent, True),
    "beta": ("beta", show.percent, False),
    "ccf_score": ("CCF score", show.number, True),
}
ASILS = ("QM", "A", "B", "C", "D")


class Tolerance(Options):
    tolerance: Fraction = option(
        "How much better than the recomputed figure a claim may be, for rounding.", 0.05, stricter="lower"
    )


@rule("core/claims", cites=[IEC_61511_1.clause("11.9"), MANUAL.clause("rules")], options=Tolerance)
def claims(claimant: FunctionAnalysis | SubsystemAnalysis | HazardAnalysis, options: Tolerance) -> Iterator[Outcome]:
    """No claim is better than the recomputed figure.

    `claims` holds what a data sheet, report or spreadsheet says. A claimed SIL or score has no tolerance.
    A device's `sff` is checked as a claim when its safe rate is given too. For a hazard, a better claim is
    one that asks less of the protection.
    """
    if stated := claimant.stated.claims:
        for key in CLAIMS:
            if (claim := getattr(stated, key, None)) is not None:
                yield _judged(claimant, key, claim, options)._replace(aspect=key)
    if isinstance(claimant, HazardAnalysis) and claimant.stated.claims and (asil := claimant.stated.claims.asil):
        yield _asil(claimant, asil)
    for device in claimant.devices if isinstance(claimant, SubsystemAnalysis) else ():
        rates = device.rates
        if device.stated.sff is not None and not isinstance(rates, Unknown) and rates.safe is not None:
            outcome = _compare("sff", device.stated.sff, device.sff, options)
            yield outcome._replace(
                message=f"{device.id}: {outcome.message}", at=device.at("sff"), aspect=f"sff:{device.id}"
            )


def _asil(hazard: HazardAnalysis, claim: str) -> Outcome:
    if (actual := hazard.asil) is None:
        return unknown(hazard.missing("asil"), f"the ASIL behind the claimed {claim}", aspect="asil")
    upheld = ASILS.index(claim) >= ASILS.index(actual)
    message = f"the required ASIL is claimed as {claim}, {'and' if upheld else 'but'} recomputes to {actual}"
    return holds(
        upheld, message, actual, claim, at="claims.asil", aspect="asil", remedy="correct the claim, or the classes"
    )


def _judged(
    claimant: FunctionAnalysis | SubsystemAnalysis | HazardAnalysis, key: str, claim: float, options: Tolerance
) -> Outcome:
    actual = _recomputed(claimant, key, claim)
    if isinstance(claimant, HazardAnalysis):
        return _compare(key, claim, actual, options, required=True)
    if isinstance(actual, Unknown) and key in ("pfd", "pfh"):
        outcome = _compare(key, claim, claimant.at_best("pfd" if key == "pfd" else "pfh"), options)
        if outcome.status == "fail":
            return outcome._replace(message=f"{outcome.message}, even at best: {actual.reason}", actual=None)
    return _compare(key, claim, actual, options)


def _recomputed(
    claimant: FunctionAnalysis | SubsystemAnalysis | HazardAnalysis, key: str, claim: float
) -> float | Unknown:
    if isinstance(claimant, HazardAnalysis):
        needed = claimant.required_sil if key == "sil" else claimant.required_pfd
        if needed is None and claimant.required_pfh is not None:
            return Unknown("its functions are in high demand, so it sets a PFH", "claim its `sil` instead")
        return claimant.missing("lopa") if needed is None else needed
    if key == "sil" and isinstance(claimant, FunctionAnalysis):
        # One barrier that is known to fall short refutes the claim, even while another is unknown.
        levels = (*claimant.sil, *(each.systematic_sil for each in claimant.subsystems))
        lower = [level for level in levels if isinstance(level, int) and level < claim]
        return min(lower) if lower else claimant.sil.achieved
    figure: float | Unknown = getattr(claimant, "pfd_avg" if key == "pfd" else key)
    return figure


def _compare(key: str, claim: float, actual: float | Unknown, options: Tolerance, required: bool = False) -> Outcome:
    name, notation, higher_is_better = CLAIMS[key]
    if required:
        name, higher_is_better = f"the required {name}", not higher_is_better
    if isinstance(actual, Unknown):
        return unknown(actual, f"the {name.removeprefix('the ')} behind the claimed {notation(claim, 3)}", claim)
    slack = 0 if key in ("sil", "ccf_score") else options.tolerance
    if higher_is_better:
        upheld = at_least(actual * (1 + slack), claim).status == "pass"
    else:
        upheld = at_least(claim, actual * (1 - slack)).status == "pass"
    claimed, found = show.apart(claim, actual, notation)
    message = f"{name} is claimed as {claimed}, {'and' if upheld else 'but'} recomputes to {found}"
    if not upheld and key in ("pfd", "pfh", "rrf") and claim and actual:
        message += f", {show.number(max(claim / actual, actual / claim), 2)} times worse"
    remedy = "correct the claim and the document that makes it, or the inputs"
    return holds(upheld, message, actual, claim, show=notation, at=f"claims.{key}", remedy=remedy)

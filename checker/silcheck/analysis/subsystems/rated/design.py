"""The figures of a certified subsystem, which hold only on the certificate's terms."""

from silcheck.analysis.subsystems.calculation import Calculation, Measure
from silcheck.analysis.subsystems.design import Design
from silcheck.analysis.unknown import Figure
from silcheck.notation import duration, keys
from silcheck.spec.model.subsystem import Rated

_USED = {
    "id",
    "title",
    "notes",
    "extensions",
    "role",
    "rated",
    "proof_test",
    "claims",
    "response_time",
    "tags",
    "installed",
}


def rated_figure(design: Design, rated: Rated, measure: Measure) -> Calculation:
    """The certificate's PFD or PFH."""
    unused = sorted(design.stated.model_fields_set - _USED)
    if test := design.stated.proof_test:
        unused += (f"proof_test.{name}" for name in ("coverage", "staggered") if name in test.model_fields_set)
    note = f"the rated figures are taken as they stand{', without ' + keys(unused, 'or') if unused else ''}"
    return Calculation(_figure(design, rated, measure), "rated", (note,))


def _figure(design: Design, rated: Rated, measure: Measure) -> Figure:
    value = rated.pfd if measure == "pfd" else rated.pfh
    if value is None:
        return design.missing(f"rated.{measure}")
    if not value and not rated.source:
        reason = f"its rated {measure.upper()} is zero, with no `source` to show it"
        return design.unknown(reason, "correct it, or add `rated.source`", "rated", measure)
    if design.stated.proof_test and design.stated.proof_test.duration:
        reason = "rated figures cannot represent time out of service for testing"
        return design.unknown(reason, "include it in the rated figure, and state `duration: 0 h`", "proof_test")
    if longest := rated.proof_test_interval:
        test = design.stated.proof_test
        if not test or not test.interval:
            return design.missing("proof_test.interval")
        if test.interval > longest:
            reason = f"its rated figures hold only if it is tested every {duration(longest)}"
            return design.unknown(reason, "shorten `proof_test.interval`", "proof_test", "interval")
    return value

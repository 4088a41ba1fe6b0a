"""A device and its failure data."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal, get_args

from silcheck.notation import keys
from silcheck.spec.model.record import REQUIRED, SpecObject, key
from silcheck.spec.problems import BadValueError
from silcheck.spec.values.scalars import Evidence, Fact, FailureRate, Fraction, Interval, Text, choice, ranged, whole

DeviceType = Literal["A", "B"]
DeviceKind = Literal[
    "transmitter", "switch", "detector", "logic", "barrier", "relay", "solenoid", "actuator", "valve", "other"
]
DEVICE_KINDS: tuple[str, ...] = get_args(DeviceKind)
Effect = Literal["safe", "dangerous", "none"]

_RATE_FORMS = (
    ("lambda_du", "lambda_dd", "lambda_s"),
    ("lambda_du", "lambda_dd", "lambda_su", "lambda_sd"),
    ("lambda_d", "dc", "lambda_s", "dc_safe"),
    ("lambda_d", "dc", "lambda_su", "lambda_sd"),
    ("lambda", "safe_fraction", "dc", "dc_safe"),
    ("mtbf", "safe_fraction", "dc", "dc_safe"),
    ("failure_modes",),
)
_RATE_KEYS = frozenset(name for form in _RATE_FORMS for name in form)


class FailureMode(SpecObject):
    """One row of an FMEDA."""

    mode: Text | None = key("How the device fails.")
    rate: FailureRate = key("How often it fails so.", REQUIRED)
    effect: Annotated[Effect, choice(Effect)] = key("What that does to the safety function.", REQUIRED)
    dc: Fraction | None = key("The share of these failures that diagnostics find. Default: none.")


class Device(SpecObject):
    """A kind of equipment. Its rates take one form: by class (`lambda_du`), dangerous and coverage (`lambda_d`),
    total and shares (`lambda` or `mtbf`), or `failure_modes`."""

    type: Annotated[DeviceType, choice(DeviceType)] | None = key("A for a simple device, B for a complex one.")
    kind: Annotated[DeviceKind, choice(DeviceKind)] | None = key("What it is, to check that its rate is believable.")
    lambda_du: FailureRate | None = key("Dangerous undetected failure rate.")
    lambda_dd: FailureRate | None = key("Dangerous detected failure rate. Default: 0.")
    lambda_s: FailureRate | None = key("Safe failure rate, detected or not.")
    lambda_su: FailureRate | None = key("Safe undetected failure rate.")
    lambda_sd: FailureRate | None = key("Safe detected failure rate.")
    lambda_d: FailureRate | None = key("Dangerous failure rate, detected or not; split by `dc`.")
    lambda_total: FailureRate | None = key("Total failure rate; split by `safe_fraction`.", alias="lambda")
    mtbf: Interval | None = key("Mean time between failures of any kind; split by `safe_fraction`.")
    safe_fraction: Fraction | None = key("The share of all failures that are safe.")
    dc: Fraction | None = key("Diagnostic coverage of dangerous failures. Default: none.")
    dc_safe: Fraction | None = key("Diagnostic coverage of safe failures. Default: none.")
    failure_modes: list[FailureMode] | None = key("The rows of an FMEDA.", min_length=1)
    sff: Fraction | None = key("A data sheet's SFF: used when no safe rate is given, else checked like a claim.")
    error_factor: Annotated[float, ranged(1, 100)] | None = key(
        "How uncertain its dangerous rates are: their 95th percentile over the stated value, which is the median."
    )
    diagnostic_interval: Interval | None = key("The longest that its diagnostics take to find a fault.")
    proof_test_coverage: Fraction | None = key("The most that a proof test finds in this device.")
    partial_test_coverage: Fraction | None = key("The most that a partial test finds in this device.")
    systematic_capability: Annotated[int, whole(1, 4, "SC")] | None = key("Its certified systematic capability.")
    useful_life: Interval | None = key("How long its rates hold before it wears out.")
    source: Fact = key("Where the failure data comes from.")
    manufacturer: Fact = key("Who makes it.")
    model: Fact = key("Its model.")
    technology: Fact = key("Its sensing principle, architecture or valve type.")
    batch: Fact = key("Its production batch.")
    firmware: Fact = key("Its firmware version.")
    actuator: Fact = key("A final element's kind of actuator.")
    prior_use: Evidence | None = key("The record of service in like applications, or `true` if `source` holds it.")
    inherently_safe: Evidence | None = key("The document that shows it inherently safe, or `true` if `source` does.")

    @classmethod
    def key_problems(cls, raw: Mapping[str, Any]) -> Iterator[BadValueError]:
        given = [name for name in raw if name in _RATE_KEYS]
        form = max(_RATE_FORMS, key=lambda form: sum(name in form for name in given))
        if extra := [name for name in given if name not in form]:
            message = f"{keys(extra)} cannot be stated with {keys(name for name in given if name in form)}"
            remedy = (
                "give the rates in one form: `lambda_du` and `lambda_dd`; `lambda_d` and `dc`; "
                "`lambda` or `mtbf` with `safe_fraction` and `dc`; or `failure_modes`"
            )
            yield BadValueError(message, remedy, extra[0])

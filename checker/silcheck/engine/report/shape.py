"""The report: plain data, the same in Python and as JSON. Rates are per hour and times in hours."""

from typing import Annotated, Any, Literal, NotRequired, TypeAlias

from typing_extensions import TypedDict  # pydantic needs this one before Python 3.12

from silcheck.engine.report.figures import Declared
from silcheck.spec.model.default_tables import AsilLevel, RiskClassLevel
from silcheck.spec.values.scalars import (
    Duration,
    FailureRate,
    FaultTolerance,
    Fraction,
    Frequency,
    Number,
    Sil,
    SilOrNone,
)

FORMAT: Literal[1] = 1
Status = Literal["pass", "fail", "unknown", "waived", "not-applicable"]
Severity = Literal["error", "warning", "note"]
Verdict = Literal["pass", "fail", "error"]
Scalar: TypeAlias = float | int | str | bool | None
OPEN = ("fail", "unknown")
"""The statuses that count against the verdict."""
EXIT_CODES: dict[Verdict, int] = {"pass": 0, "fail": 1, "error": 2}


class Place(TypedDict):
    """A span of a file. Lines and columns count from 1; the end is one past the last character."""

    path: str
    line: int
    column: int
    end_line: int
    end_column: int
    excerpt: NotRequired[str]
    """The source line, for a finding that is not a pass."""


class Cited(TypedDict):
    """Where a requirement comes from."""

    source: str
    clause: str


class Exemption(TypedDict):
    """Why a finding is waived."""

    kind: Literal["waiver", "baseline"]
    status: Status
    """What it would be otherwise."""
    reason: str
    approved_by: str | None
    expires: str | None


class Finding(TypedDict):
    """One rule's judgement of one aspect of one subject."""

    rule: str
    status: Status
    severity: Severity
    spec: str | None
    """The spec's id, or null if the file is too damaged to give it."""
    subject: str
    """Empty for the spec, else FUNCTION, FUNCTION/SUBSYSTEM, HAZARD or TAG."""
    function: str | None
    """The id of the function that the subject is or belongs to."""
    aspect: str | None
    """Tells apart one rule's findings on one subject."""
    location: Place
    related: NotRequired[list[Place]]
    """The other places of a contradiction."""
    message: str
    actual: Scalar
    limit: Scalar
    remedy: str | None
    citations: list[Cited]
    waiver: Exemption | None
    fingerprint: str
    """Identifies the finding across revisions: a hash of the spec id, rule, subject and aspect."""
    hash: str
    """Seals the finding: its fingerprint, status and figures, and the content and rules hashes."""
    inputs_sha256: NotRequired[str]
    """For an `unknown`, or a pack's failure with no figure, the hash of what its subject states."""


class StepReport(TypedDict):
    """One line of working."""

    name: str
    formula: str
    value: float


class Working(TypedDict):
    """How a figure was reached. It is the sum of the terms, whose formulas use the inputs and the steps."""

    inputs: dict[str, float]
    steps: list[StepReport]
    terms: list[StepReport]


class SpuriousReport(TypedDict):
    """How a subsystem's spurious trip rate was reached."""

    method: str
    working: Working | None
    by_method: dict[str, float | None]
    """What each method gives."""


class UncertaintyReport(TypedDict):
    """The spread of a function's PFDavg or PFH, from its devices' error factors."""

    samples: int
    mean: float
    p5: float
    p50: float
    p95: float
    probability: float
    """Of meeting the target SIL and any numeric target."""


class ObservedReport(TypedDict):
    """Events in the operating records, their rate, and its one-sided chi-square bounds."""

    events: int
    exposure: float
    rate: float
    lower_70: float
    lower_90: float
    upper_70: float
    upper_90: float


class ExperienceReport(TypedDict):
    """A function's figures with its devices' observed failure rates."""

    pfd_avg: float | None
    pfh: float | None
    sil: int | None


class TreeNode(TypedDict):
    """A gate or an event of a spec's fault tree."""

    id: str
    label: str
    """A gate's operator, such as `2 of 3`; an event's device or probability."""
    inputs: list[str]


class CutSet(TypedDict):
    """Events that together bring about the top."""

    events: list[str]
    probability: float


class EventImportance(TypedDict):
    """How much an event matters to the top."""

    event: str
    probability: float
    birnbaum: float
    criticality: float
    """The share of the top's probability that would go if it never happened."""
    raw: float
    """Risk achievement worth."""
    rrw: float | None
    """Risk reduction worth; null if nothing would be left."""


class TreeReport(TypedDict):
    """A spec's fault tree. Cut sets and importance take each cause at its mean unavailability."""

    top: str
    nodes: list[TreeNode]
    groups: list[list[str]]
    minimal_cut_sets: int
    """Common causes included."""
    cut_sets: list[CutSet]
    """The likeliest."""
    importance: list[EventImportance]


class SubsystemReport(TypedDict):
    """A subsystem's figures. One that cannot be calculated is null."""

    id: str
    title: str | None
    role: str | None
    voting: str | None
    tags: NotRequired[list[str]]
    shared: NotRequired[bool]
    """Whether it is stated once for several functions."""
    channels: list[list[str]]
    """Each channel's devices. A group within one is given as `2oo3 of (a | b)`."""
    method: str | None
    pfd_avg: Annotated[float | None, Declared(Fraction, "Its PFDavg.")]
    pfh: Annotated[float | None, Declared(FailureRate, "Its PFH.")]
    spurious_trip_rate: Annotated[float | None, Declared(Frequency, "Its spurious trip rate.", of="spurious.rate")]
    hft: Annotated[int | None, Declared(FaultTolerance, "Hardware fault tolerance.", at="voting")]
    sff: Annotated[float | None, Declared(Fraction, "Its weakest device's SFF.")]
    dc: Annotated[float | None, Declared(Fraction, "Its weakest device's diagnostic coverage.")]
    beta: Annotated[float | None, Declared(Fraction, "The beta in use.", at="ccf.beta")]
    beta_d: Annotated[float | None, Declared(Fraction, "The beta_d in use.", at="ccf.beta_d")]
    ccf_score: Annotated[int | None, Declared(Number, "Its six-factor score.", at="ccf")]
    alpha_factors: list[float] | None
    """Null for a plain beta."""
    fault_tree: TreeReport | None
    architecture_sil: Annotated[int | None, Declared(SilOrNone, "The SIL that its architecture allows.")]
    ccf_scores: dict[str, int]
    """The six factors, where they are stated."""
    systematic_sil: Annotated[int | None, Declared(SilOrNone, "Its systematic capability.")]
    assumptions: list[str]
    working: Working | None
    """Of the figure that the function's mode is judged by."""
    unknown: str | None
    """Why that figure cannot be calculated."""
    spurious: SpuriousReport
    observed: dict[str, ObservedReport]
    """Dangerous undetected failures per hour, for each device that has operating records."""


class SilReport(TypedDict):
    """The target, what each barrier allows, and the lowest of those. 0 is no SIL."""

    target: Annotated[
        int,
        Declared(Sil, "Its target SIL.", of="target_sil", in_packs="target_sil", at="target.sil", column="Target SIL"),
    ]
    probability: Annotated[
        int | None, Declared(SilOrNone, "The SIL that its PFDavg or PFH allows.", in_packs="probability_sil")
    ]
    architecture: Annotated[
        int | None, Declared(SilOrNone, "The SIL that its architecture allows.", in_packs="architecture_sil")
    ]
    systematic: Annotated[int | None, Declared(SilOrNone, "Its systematic capability.", in_packs="systematic_sil")]
    achieved: Annotated[
        int | None,
        Declared(
            SilOrNone, "The SIL that it achieves.", in_packs="achieved_sil", label="achieved SIL", column="Achieved SIL"
        ),
    ]
    limited_by: str | None
    """The barrier that sets the achieved SIL."""
    limiting_subsystem: str | None


class FunctionReport(TypedDict):
    """A function's figures. One that cannot be calculated is null."""

    id: str
    title: str | None
    mode: str
    scope: str
    sil: SilReport
    pfd_avg: Annotated[float | None, Declared(Fraction, "Its PFDavg.", label="PFDavg", column="PFDavg")]
    rrf: Annotated[float | None, Declared(Number, "Its risk reduction factor.", column="RRF")]
    pfh: Annotated[float | None, Declared(FailureRate, "Its PFH.", label="PFH", column="PFH (1/h)")]
    spurious_trip_rate: Annotated[
        float | None,
        Declared(Frequency, "Its spurious trip rate.", label="spurious trips per hour", column="Spurious trips (1/h)"),
    ]
    false_demand_trip_rate: Annotated[
        float | None, Declared(Frequency, "The part of that which comes from false demands.", of="false_demand_trips")
    ]
    mttfs: Annotated[float | None, Declared(Duration, "Its mean time to a spurious trip.")]
    response_time: Annotated[
        float | None, Declared(Duration, "The sum of its subsystems' response times.", in_packs="total_response_time")
    ]
    uncertainty: UncertaintyReport | None
    observed: dict[str, ObservedReport]
    """`demands` and `spurious_trips` per hour, and `failed_demands` per demand, where they are recorded."""
    with_experience: dict[str, ExperienceReport]
    """At the observed `rate`, and at its `upper_70` and `upper_90` bounds."""
    limit: Annotated[
        float,
        Declared(Number, "The strictest limit on it: a PFDavg in low demand, else a PFH.", in_packs="strictest_limit"),
    ]
    margin: Annotated[
        float | None,
        Declared(Number, "That limit over its figure. Below 1, it misses.", label="margin", column="Margin"),
    ]
    limiting_hazard: NotRequired[str | None]
    """The hazard that sets that limit, unless its own target does."""
    betas: list[float]
    """The betas of its redundant subsystems."""
    subsystems: list[SubsystemReport]


class MethodReport(TypedDict):
    """What one method of risk assessment requires, and its working."""

    method: str
    sil: int | None
    pfd: float | None
    working: list[str]


class FactorReport(TypedDict):
    """A LOPA's cause, modifier or layer, and the frequency that is left after it."""

    id: str
    kind: str | None
    factor: float
    frequency: float


class OutcomeReport(TypedDict):
    """An event tree's outcome."""

    id: str
    frequency: float | None
    tolerable: float | None


class HazardReport(TypedDict):
    """What a hazard needs, by the strictest of its methods, and what its functions give."""

    id: str
    title: str | None
    status: str
    functions: list[str]
    required_sil: Annotated[
        int | None, Declared(Number, "The SIL that it needs; 5 is beyond SIL 4.", label="required SIL")
    ]
    required_pfd: Annotated[float | None, Declared(Fraction, "The PFD that it needs.", label="required PFD")]
    risk_class: Annotated[str | None, Declared(RiskClassLevel, "`I` to `IV`.", label="risk class")]
    asil: Annotated[str | None, Declared(AsilLevel, "`QM`, or `A` to `D`.", label="ASIL")]
    tolerable_rate: Annotated[float | None, Declared(FailureRate, "The hazard rate that its risk class tolerates.")]
    target_sil: Annotated[
        int | None, Declared(Sil, "The target SIL of its protection.", of="protection_sil", in_packs="protection_sil")
    ]
    pfd_avg: Annotated[
        float | None,
        Declared(Fraction, "The PFDavg of its protection.", of="protection_pfd", in_packs="protection_pfd"),
    ]
    required_pfh: NotRequired[float | None]
    """In place of `required_pfd`, where its functions are judged by their PFH."""
    frequency: NotRequired[float | None]
    """Where a layer is a function, how often the harm happens, with what the functions share counted once."""
    methods: list[MethodReport]
    lopa: list[list[FactorReport]]
    outcomes: list[OutcomeReport]


class Reliance(TypedDict):
    """A hazard that relies on a function, as its protection or as a layer."""

    function: str
    spec: str
    """The hazard's."""
    hazard: str


class Holder(TypedDict):
    """A subsystem that holds a unit."""

    spec: str
    function: str
    subsystem: str


class HazardName(TypedDict):
    spec: str
    id: str


class EquipmentReport(TypedDict):
    """One tag, throughout its site."""

    tag: str
    site: str | None
    registered: bool
    service: str | None
    devices: list[str]
    """Its own if it is registered, else all that its first subsystem has."""
    tests: dict[str, float]
    """By key, such as `proof_test.interval`: its own, else the worst that its subsystems give it."""
    last_tested: str | None
    installed: str | None
    location: Place
    used_by: list[Holder]
    hazards: list[HazardName]
    """Those that rely on these functions, or name it in a cause or layer."""


class DeviceReport(TypedDict):
    """A device's rates as they are used, however they are stated."""

    id: str
    lambda_du: float | None
    lambda_dd: float | None
    lambda_s: float | None
    sff: float | None


class FileReport(TypedDict):
    """A file that was read, and the hash of its bytes."""

    path: str
    sha256: str


class SpecReport(FileReport):
    """A valid spec."""

    id: str
    title: str | None
    revision: str | None
    standard: str
    rulesets: list[str]
    includes: list[FileReport]
    content_sha256: str
    rules_sha256: str
    """Of the rules that were active for this spec."""
    functions: list[FunctionReport]
    hazards: list[HazardReport]
    relied_on: NotRequired[list[Reliance]]
    """The hazards, anywhere in the project, that rely on its functions."""
    devices: NotRequired[list[DeviceReport]]
    """Those that its functions use."""
    site: NotRequired[str | None]
    inputs: dict[str, Any]
    """What the spec states, in base units, after its defaults and with the devices that it uses."""


class RunError(TypedDict):
    """A reason why the run, or part of it, could not be done, other than an invalid spec."""

    message: str
    remedy: str | None
    location: Place | None


class Override(TypedDict):
    """A rule's option or severity that the configuration changes."""

    rule: str
    option: str
    default: object
    value: object


class RuleReport(TypedDict):
    """An active rule."""

    id: str
    severity: Severity
    summary: str
    description: str
    citations: list[Cited]
    options: dict[str, object]
    dated: bool
    """Whether it reads the calendar."""


class BaselineReport(FileReport):
    """The baseline in use."""

    hidden: int
    stale: list[str]
    """The fingerprints of its findings that no longer fail."""


class Tool(TypedDict):
    """A program and its version."""

    name: str
    version: str


class Summary(TypedDict):
    """Totals. `errors`, `warnings` and `notes` count the findings that fail or are unknown."""

    specs: int
    functions: int
    hazards: int
    skipped_files: int
    passed: int
    errors: int
    warnings: int
    notes: int
    waived: int


class Provenance(TypedDict):
    """SHA-256 over RFC 8785 JSON."""

    rules_sha256: str
    report_sha256: str
    """Of the whole report without this field."""


class Report(TypedDict):
    """What `silcheck check` found."""

    format: Literal[1]
    tool: Tool
    plugins: list[Tool]
    packs: list[Tool]
    as_of: str
    strict: bool
    cover: NotRequired[dict[str, str]]
    """The configuration's `report` table."""
    verdict: Verdict
    summary: Summary
    errors: list[RunError]
    specs: list[SpecReport]
    context: NotRequired[list[FileReport]]
    """The project's other files, against which the named ones were judged."""
    equipment: NotRequired[list[EquipmentReport]]
    """Each tag that the specs register or use."""
    findings: list[Finding]
    rules: list[RuleReport]
    overrides: list[Override]
    tables: dict[str, Any]
    """The calibration tables, where there are hazards."""
    baseline: BaselineReport | None
    provenance: Provenance

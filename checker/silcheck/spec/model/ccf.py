"""Common-cause failure: the beta factor, its evidence, and the separation between channels."""

from collections.abc import Iterator
from typing import Annotated, ClassVar, Literal, get_args

from silcheck.reliability.common_cause import from_alpha, from_atwood, from_mgl
from silcheck.spec.model.record import REQUIRED, SpecObject, key
from silcheck.spec.problems import BadValueError
from silcheck.spec.values.scalars import (
    Distance,
    Flag,
    Fraction,
    Number,
    Schema,
    Text,
    Value,
    choice,
    fold,
    ranged,
    whole,
)

FactorScore = Annotated[int, whole(0, 3)]
TotalScore = Annotated[int, whole(0, 18)]
FACTORS = ("separation", "diversity", "complexity", "assessment", "competence", "environment")

# Each scale runs from the weakest to the strongest.
Cable = Literal["same-tray", "separate-trays", "separate-routes", "separate-paths"]
Cabinet = Literal["shared", "separate-compartments", "separate-cabinets", "separate-rooms"]
Environment = Literal["same-area", "controlled", "separate-zones", "fire-barriers"]
Mains = Literal["shared", "separate-branches", "separate-feeders"]
Supply = Literal["shared", "separate", "diverse"]
SEPARATION_SCALES: dict[str, tuple[str, ...]] = {
    "cable": get_args(Cable),
    "cabinet": get_args(Cabinet),
    "environment": get_args(Environment),
    "mains": get_args(Mains),
    "ups": get_args(Supply),
    "dc": get_args(Supply),
}

_Answer = Literal["yes", "no", "not-applicable"]
_ANSWERS = choice(_Answer)
_SHORT_ANSWERS = {"true": "yes", "y": "yes", "false": "no", "n": "no", "n/a": "not-applicable"}


def _answer_schema() -> Schema:
    short = {"type": "string", "pattern": r"^\s*([yYnN]|[nN]/[aA]|[tT][rR][uU][eE]|[fF][aA][lL][sS][eE])\s*$"}
    return {"anyOf": [*_ANSWERS.schema()["anyOf"], {"type": "boolean"}, short]}


Answer = Annotated[
    _Answer, Value("an answer", lambda text: _ANSWERS.parse(_SHORT_ANSWERS.get(fold(text), text)), _answer_schema)
]


class Scores(SpecObject):
    """GreenLang's six factors (GL-SAFETY-CCF-001 7), each from 0 for no defence to 3 for the best."""

    separation: FactorScore | None = key("Physical separation of the channels.")
    diversity: FactorScore | None = key("Diversity of the channels.")
    complexity: FactorScore | None = key("Simplicity of the design.")
    assessment: FactorScore | None = key("Depth of the common-cause analysis.")
    competence: FactorScore | None = key("Training and procedures.")
    environment: FactorScore | None = key("Control of the environment.")


Points = Annotated[float, ranged(0, 100)]
MoonTable = Literal["iec61508", "pds"]


class Defence(SpecObject):
    """One measure of Annex D's checklist, with the points that your copy of Table D.1 gives it."""

    measure: Text = key("What the measure is.", REQUIRED)
    x: Points = key("Its X points.", 0.0)
    y: Points = key("Its Y points.", 0.0)
    applied: Flag = key("Whether the design has it.", True)


class AnnexD(SpecObject):
    """The scores of IEC 61508-6 Annex D: the totals, or a checklist to add up."""

    EXCLUSIVE = (("x", "checklist"), ("y", "checklist"))

    x: Points | None = key("The total of the points that diagnostics improve.")
    y: Points | None = key("The total of the other points.")
    z: Annotated[float, ranged(0, 2)] | None = key("The diagnostic factor of Table D.2 or D.3. Default: 0.")
    checklist: list[Defence] | None = key("The measures, in place of `x` and `y`.", min_length=1)

    def totals(self) -> tuple[float | None, float | None]:
        """X and Y."""
        if not self.checklist:
            return self.x, self.y
        applied = [defence for defence in self.checklist if defence.applied]
        return sum(defence.x for defence in applied), sum(defence.y for defence in applied)

    def value_problems(self) -> Iterator[BadValueError]:
        seen = set()
        for index, defence in enumerate(self.checklist or ()):
            if fold(defence.measure) in seen:
                yield BadValueError("this measure is already listed", "count it once", "checklist", index)
            seen.add(fold(defence.measure))


class Betas(SpecObject):
    """A stated common-cause fraction."""

    beta: Fraction | None = key("The share of dangerous undetected failures that hit every channel.")
    beta_d: Fraction | None = key("The same for dangerous detected failures. Default: beta, or Annex D's.")


class Atwood(SpecObject):
    """Atwood's shock model. The ratios are of a channel's failure rate, and their defaults are Deleuze et al.'s."""

    rho: Fraction = key("The probability that a non-lethal shock fails a given channel.", REQUIRED)
    shock_ratio: Number = key("The rate of non-lethal shocks.", 0.405)
    lethal_ratio: Fraction = key("The rate of shocks that fail every channel.", 0.005)

    def value_problems(self) -> Iterator[BadValueError]:
        if self.rho * self.shock_ratio + self.lethal_ratio > 1 + 1e-12:
            yield BadValueError("shocks alone exceed the channel's failure rate", "lower `shock_ratio`")


SHOCK_MODELS = ("atwood", "alpha", "mgl")


class SharedCause(Betas):
    """A beta, or a model in which causes may fail only some of the channels."""

    EXCLUSIVE: ClassVar[tuple[tuple[str, ...], ...]] = (("beta", *SHOCK_MODELS), ("beta_d", *SHOCK_MODELS))

    atwood: Atwood | None = key("A shock model, in place of `beta`.")
    alpha: list[Fraction] | None = key("The N alpha factors, in place of `beta`.", min_length=1)
    mgl: list[Fraction] | None = key("The N-1 Greek letters, from beta on, in place of `beta`.", min_length=1)

    @property
    def has_shocks(self) -> bool:
        """Whether it is a shock model, and not a plain beta."""
        return bool(self.atwood or self.alpha or self.mgl)

    def weights(self, count: int, *, staggered: bool) -> tuple[float, ...]:
        """The shares of a channel's rate that fail 1 to `count` channels; none for a plain beta."""
        if self.atwood:
            return tuple(from_atwood(count, self.atwood.rho, self.atwood.shock_ratio, self.atwood.lethal_ratio))
        return tuple(
            from_alpha(self.alpha, staggered=staggered) if self.alpha else from_mgl(self.mgl) if self.mgl else ()
        )

    def size_problems(self, count: int, *at: str | int) -> Iterator[BadValueError]:
        """Whether it has as many factors as so many channels need."""
        for name, factors, needed in (("alpha", self.alpha, count), ("mgl", self.mgl, count - 1)):
            if factors and len(factors) != needed:
                message = f"`{name}` lists {len(factors)}, but a group of {count} needs {needed}"
                yield BadValueError(message, "give factors for a group of this size", *at, name)

    def value_problems(self) -> Iterator[BadValueError]:
        if self.alpha and abs(sum(self.alpha) - 1) > 0.005:
            yield BadValueError(f"the alpha factors add up to {sum(self.alpha):g}, not 1", "check them", "alpha")


class Ccf(SharedCause):
    """The common cause of redundant channels: as stated, else from the scores, else from Annex D."""

    EXCLUSIVE = (*SharedCause.EXCLUSIVE, ("moon", *SHOCK_MODELS))

    scores: Scores | None = key("The six-factor score, factor by factor.")
    score: TotalScore | None = key("The six-factor score's total.")
    annex_d: AnnexD | None = key("Its scores by IEC 61508-6 Annex D.")
    moon: Annotated[MoonTable, choice(MoonTable)] | None = key("Whose MooN factor multiplies the common-cause term.")

    def value_problems(self) -> Iterator[BadValueError]:
        yield from super().value_problems()
        if self.scores and self.score is not None:
            factors = [getattr(self.scores, name) for name in FACTORS]
            known, spare = sum(filter(None, factors)), 3 * factors.count(None)
            if not known <= self.score <= known + spare:
                yield BadValueError(f"`score` is {self.score}, but `scores` add up to {known}", "keep one", "score")


class Separation(SpecObject):
    """How the channels are kept apart, as built."""

    cable: Annotated[Cable, choice(Cable)] | None = key("How their cables run.")
    cable_gap: Distance | None = key("The least distance between their cables.")
    junction_box_gap: Distance | None = key("The least distance between their junction boxes; 0 m if they share one.")
    cabinet: Annotated[Cabinet, choice(Cabinet)] | None = key("How their equipment is housed.")
    environment: Annotated[Environment, choice(Environment)] | None = key("What surroundings they share.")
    mains: Annotated[Mains, choice(Mains)] | None = key("Their mains supplies.")
    ups: Annotated[Supply, choice(Supply)] | None = key("Their uninterruptible supplies.")
    dc: Annotated[Supply, choice(Supply)] | None = key("Their DC supplies.")


class CcfChecklist(SpecObject):
    """Answers to the checklist of GL-SAFETY-CCF-001 Appendix A."""

    different_manufacturers: Answer | None = key("Do the redundant sensors have different makers?")
    separate_cable_routes: Answer | None = key("Do the channels' cables run apart?")
    independent_power: Answer | None = key("Has each channel a supply of its own?")
    diverse_logic: Answer | None = key("Do the logic solvers differ in hardware?")
    diverse_software: Answer | None = key("Does the software differ?")
    environment_controlled: Answer | None = key("Is the environment controlled well enough?")
    analysis_documented: Answer | None = key("Is the common-cause analysis on record?")
    training_verified: Answer | None = key("Has the staff's training been checked?")
    maintenance_procedures: Answer | None = key("Do the maintenance procedures guard against common cause?")
    beta_documented: Answer | None = key("Is the beta calculation on record?")

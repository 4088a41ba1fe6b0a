from collections.abc import Iterator

from silcheck.plugin import Outcome, SpecAnalysis, SubsystemAnalysis, holds, rule, show
from silcheck_rules.sources import MANUAL

CITES = [MANUAL.clause("plant, Contradictions")]


@rule("core/distinct-units", cites=CITES)
def distinct_units(subsystem: SubsystemAnalysis) -> Iterator[Outcome]:
    """No unit stands in two channels, and a redundant subsystem has a tag for each of them.

    One valve is not 1oo2. Tags that are merely too few are a warning. A logic solver may hold its channels under one
    tag. It applies where any subsystem of the function has tags.
    """
    if subsystem.stated.role == "logic" or not any(each.tags for each in subsystem.function.subsystems):
        return
    needed, count = subsystem.units_needed, len(subsystem.tags)
    repeated = subsystem.repeated_tags if needed > 1 or len(subsystem.channels) > 1 else ()
    for tag, first, second in repeated:
        remedy = "give each channel a unit of its own; put one that they share in series with their vote"
        related = [first] if first != second else []
        yield holds(
            False, f"{tag} stands in more than one channel", at=second, related=related, aspect=str(tag), remedy=remedy
        )
    if needed > 1 and not repeated:
        message = f"it has {show.counted(count, 'tag')} for {needed} channels"
        yield holds(count >= needed, message, count, needed, at="tags", remedy="list each channel's tag", warning=True)


@rule("core/same-devices", cites=CITES)
def same_devices(subject: SubsystemAnalysis | SpecAnalysis) -> Iterator[Outcome]:
    """A tag has the same devices wherever it is used, and those that the register gives it.

    Devices are compared by their data, not their names. It is a warning where one side only leaves a device out, and
    between specs that state no `site` and do not refer to each other, unless the tag is registered.
    """
    remedy = (
        "state the unit once under `equipment`, and use its tag; if these are two units, correct a tag or state `site`"
    )
    return _agreed(subject, "devices", "is", remedy)


@rule("core/same-tests", cites=CITES)
def same_tests(subject: SubsystemAnalysis | SpecAnalysis) -> Iterator[Outcome]:
    """A subsystem counts on no better test, and no later date, than the register gives its units.

    Where no register gives one, it warns if two functions give one tag different intervals or partial tests, or the
    same tags a different coverage, mission time or beta.
    """
    return _agreed(subject, "tests", "has", "state the unit's test once, under `equipment`, and remove it here")


def _agreed(subject: SubsystemAnalysis | SpecAnalysis, about: str, verb: str, remedy: str) -> Iterator[Outcome]:
    clashes = [each for each in subject.clashes if each.about == about]
    if not clashes and isinstance(subject, SubsystemAnalysis) and subject.stated.tags:
        yield holds(True, f"nothing in the project contradicts its {about}", at="tags")
    for each in clashes:
        theirs = each.theirs if each.theirs != each.ours else f"{each.theirs} with other data"
        yield holds(
            False,
            f"{each.tag} {verb} {each.ours} here, but {theirs} in {each.other}",
            at=each.key if each.subject else ("equipment", each.tag, *each.key.split(".")),
            related=[each.location],
            aspect=each.tag if about == "devices" else f"{each.tag}:{each.key}",
            remedy=remedy,
            warning=not each.firm,
        )

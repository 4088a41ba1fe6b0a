from collections.abc import Iterator

from silcheck.plugin import Calendar, Outcome, SubsystemAnalysis, holds, rule, show, unknown
from silcheck_rules.lifecycle.deadlines import proof_tests, replacements
from silcheck_rules.sources import IEC_61511_1, MANUAL
from silcheck_rules.wear_out import within_useful_life


@rule("lifecycle/proof-test-due", cites=[IEC_61511_1.clause("16.3.1")])
def proof_test_due(subsystem: SubsystemAnalysis, calendar: Calendar) -> Iterator[Outcome]:
    """The last proof test was within its interval.

    The PFD holds only if the tests are done. An interval of whole months is counted by the calendar. It applies
    where `proof_test.last` is stated.
    """
    for deadline in proof_tests(subsystem):
        yield deadline.judge(calendar, "test it, then update `proof_test.last`")
    if subsystem.tests[0].last and not subsystem.tests[0].interval:
        yield unknown(subsystem.missing("proof_test.interval"), "when the proof test is due")


@rule("lifecycle/useful-life", cites=[MANUAL.clause("methods")])
def useful_life(subsystem: SubsystemAnalysis, calendar: Calendar) -> Iterator[Outcome]:
    """No device is in service, or planned to be, past its useful life.

    Where `installed` is stated, neither a `useful_life` nor the `mission_time` may have run out since.
    """
    yield from within_useful_life(subsystem)
    for deadline in replacements(subsystem):
        yield deadline.judge(calendar, "replace or overhaul it, then update `installed`")


@rule("lifecycle/records", cites=[IEC_61511_1.clause("16"), MANUAL.clause("audit")], severity="warning")
def records(subsystem: SubsystemAnalysis) -> Iterator[Outcome]:
    """The dates and operating records that the other lifecycle rules need are stated."""
    stated, devices, units = subsystem.stated, subsystem.devices, subsystem.units
    wanted = {
        "`proof_test.last`": stated.proof_test and stated.proof_test.interval and not stated.proof_test.last,
        "`installed`": not stated.installed and any(device.stated.useful_life for device in devices),
        **{f"`proof_test.last` of {x.tag}": subsystem.tests[0].last and not x.proof_test.last for x in units},
        **{f"`installed` of {x.tag}": stated.installed and not x.installed for x in units},
        **{f"operating record of {device.id}": not device.observed for device in devices},
    }
    absent = [name for name, lacking in wanted.items() if lacking]
    message = f"it has no {show.listing(absent, 'or')}" if absent else "its records are stated"
    yield holds(not absent, message, len(absent), 0, remedy="add them, so that it can be checked against experience")

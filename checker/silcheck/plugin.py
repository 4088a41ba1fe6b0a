"""The public API for rule authors. The built-in rules use nothing else."""

from silcheck import notation as show
from silcheck.analysis.devices.device import DeviceAnalysis
from silcheck.analysis.functions.function import FunctionAnalysis
from silcheck.analysis.functions.goals import Goal
from silcheck.analysis.hazards.hazard import HazardAnalysis
from silcheck.analysis.plant.equipment import EquipmentAnalysis
from silcheck.analysis.spec import SpecAnalysis
from silcheck.analysis.subsystems.subsystem import SubsystemAnalysis
from silcheck.analysis.unknown import Unknown, across
from silcheck.engine.judging.calendar import Calendar
from silcheck.engine.judging.outcome import (
    Outcome,
    above,
    at_least,
    at_most,
    below,
    holds,
    need,
    not_applicable,
    unknown,
)
from silcheck.engine.judging.rule import Document, Options, Route, RuleSet, RuleSetsOn, option, rule
from silcheck.engine.judging.subjects import SpecInput, SpecListing, WaiverUse
from silcheck.engine.plugins.hooks import Extension, Format, hookimpl
from silcheck.engine.report.shape import Report
from silcheck.reliability.beta import SIX_FACTOR
from silcheck.reliability.experience import Observed
from silcheck.spec.model.ccf import SEPARATION_SCALES
from silcheck.spec.model.device import DEVICE_KINDS
from silcheck.spec.values.dates import due_after
from silcheck.spec.values.scalars import (
    Distance,
    Duration,
    FailureRate,
    Flag,
    Fraction,
    Frequency,
    Interval,
    Number,
    Sil,
    choice,
    fold,
    whole,
)
from silcheck.spec.values.tags import Tag

__all__ = [
    "DEVICE_KINDS",
    "SEPARATION_SCALES",
    "SIX_FACTOR",
    "Calendar",
    "DeviceAnalysis",
    "Distance",
    "Document",
    "Duration",
    "EquipmentAnalysis",
    "Extension",
    "FailureRate",
    "Flag",
    "Format",
    "Fraction",
    "Frequency",
    "FunctionAnalysis",
    "Goal",
    "HazardAnalysis",
    "Interval",
    "Number",
    "Observed",
    "Options",
    "Outcome",
    "Report",
    "Route",
    "RuleSet",
    "RuleSetsOn",
    "Sil",
    "SpecAnalysis",
    "SpecInput",
    "SpecListing",
    "SubsystemAnalysis",
    "Tag",
    "Unknown",
    "WaiverUse",
    "above",
    "across",
    "at_least",
    "at_most",
    "below",
    "choice",
    "due_after",
    "fold",
    "holds",
    "hookimpl",
    "need",
    "not_applicable",
    "option",
    "rule",
    "show",
    "unknown",
    "whole",
]

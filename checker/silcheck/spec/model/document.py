"""The two kinds of document: a spec, and a library that specs include."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Annotated, Any

from silcheck.spec.model.deferred import deferred
from silcheck.spec.model.device import Device
from silcheck.spec.model.function import Function
from silcheck.spec.model.record import REQUIRED, SpecObject, key, repeated_ids
from silcheck.spec.model.subsystem import Defaults
from silcheck.spec.problems import BadValueError, quoted
from silcheck.spec.values.scalars import Id, Reference, Text, Value

if TYPE_CHECKING:
    from silcheck.spec.model.equipment import Unit
    from silcheck.spec.model.hazard import Hazard
    from silcheck.spec.model.lifecycle import Lifecycle
    from silcheck.spec.model.subsystem import SharedSubsystem
    from silcheck.spec.model.waiver import Waiver
else:
    Unit, SharedSubsystem = deferred("equipment", "Unit"), deferred("subsystem", "SharedSubsystem")
    Hazard = deferred("hazard", "Hazard")
    Lifecycle, Waiver = deferred("lifecycle", "Lifecycle"), deferred("waiver", "Waiver")

Standard = Annotated[str, Reference("standard", loose=True)]
SPEC_CONTENTS = ("functions", "hazards", "equipment", "control_system")
LIBRARY_CONTENTS = ("devices", "equipment", "subsystems")
DEFAULT_STANDARD = "iec61511"
RuleSetName = Annotated[str, Reference("rule set", loose=True)]


def _format(text: str) -> int:
    if text != "1":
        raise BadValueError(f"format {quoted(text)} is not known", "write `silcheck: 1`, or upgrade silcheck")
    return 1


FormatNumber = Annotated[int, Value("the format's number", _format, lambda: {"enum": [1, "1"]})]


class Library(SpecObject):
    """Devices, equipment and subsystems that several specs share."""

    silcheck: FormatNumber = key("The format's version.", REQUIRED)
    include: list[Text] = key("Other libraries.", [])
    defaults: Defaults | None = key("Values for its own shared subsystems.")
    devices: dict[Id, Device] = key("Devices by name.", {})
    equipment: dict[Id, Unit] = key("Units by tag.", {})
    subsystems: dict[Id, SharedSubsystem] = key("Subsystems by name.", {})


class ControlSystem(SpecObject):
    """The basic process control system (BPCS), from which safety functions must be independent."""

    tags: list[Id] = key("The tags of the equipment that it uses.", REQUIRED, min_length=1)


class Spec(SpecObject):
    """The safety functions of one plant, machine or agent. Top-level keys that start with `x-` may hold anchors."""

    silcheck: FormatNumber = key("The format's version.", REQUIRED)
    id: Id = key("Its name, unique in the project.", REQUIRED)
    revision: Text | None = key("Its revision.")
    site: Id | None = key("Where it is. A tag names one unit throughout a site. Default: the whole project.")
    standard: Standard | None = key("The standard whose rule set runs. Default: the configuration's, else `iec61511`.")
    rulesets: list[RuleSetName] = key("Further rule sets to run.", [])
    include: list[Text] = key(
        "Libraries of devices, equipment and subsystems, relative to this file and inside the project.", []
    )
    defaults: Defaults | None = key("Values for every subsystem.")
    devices: dict[Id, Device] = key("Devices by name.", {})
    equipment: dict[Id, Unit] = key("The units that are installed, by tag.", {})
    subsystems: dict[Id, SharedSubsystem] = key("Subsystems that functions share, by name.", {})
    control_system: ControlSystem | None = key("The control system. It counts for the whole site.")
    functions: list[Function] = key(
        "The safety functions. A spec needs these, `hazards`, `equipment` or `control_system`.", [], min_length=1
    )
    hazards: list[Hazard] = key("The hazards, and the protection that they need.", [], min_length=1)
    lifecycle: Lifecycle | None = key("Its history.")
    waivers: list[Waiver] = key("Findings that are accepted for a time.", [])

    @classmethod
    def key_problems(cls, raw: Mapping[str, Any]) -> Iterator[BadValueError]:
        yield from repeated_ids(raw, "functions", "hazards")
        if not raw.keys() & set(SPEC_CONTENTS):
            yield BadValueError("the key `functions` is missing", "add `functions`, or `hazards`", "functions")

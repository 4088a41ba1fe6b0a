"""What a spec's operating records show."""

from silcheck.reliability.experience import Observed, observe
from silcheck.spec.model.document import Spec


def device_experience(spec: Spec, device: str) -> Observed | None:
    """A device's dangerous undetected failures per hour."""
    records = [each for each in spec.lifecycle.records if each.device == device] if spec.lifecycle else []
    return (
        observe(sum(each.failures or 0 for each in records), sum(each.hours for each in records)) if records else None
    )


def function_experience(spec: Spec, function: str) -> dict[str, Observed]:
    """`demands` and `spurious_trips` per hour, and `failed_demands` per demand, where each is recorded."""
    records = [each for each in spec.lifecycle.records if each.function == function] if spec.lifecycle else []
    found = {}
    for name, per in (("demands", "hours"), ("spurious_trips", "hours"), ("failed_demands", "demands")):
        counted = [each for each in records if getattr(each, name) is not None]
        if exposure := sum(getattr(each, per) or 0 for each in counted):
            found[name] = observe(sum(getattr(each, name) for each in counted), float(exposure))
    return found

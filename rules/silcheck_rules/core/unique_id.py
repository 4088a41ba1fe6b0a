from collections.abc import Iterator

from silcheck.plugin import Outcome, SpecListing, holds, rule, show
from silcheck_rules.sources import MANUAL


@rule("core/unique-id", cites=[MANUAL.clause("spec format 1")])
def unique_id(spec: SpecListing) -> Iterator[Outcome]:
    """No other spec of the project has the same id.

    Findings are identified by their spec's id, so two specs with one id could not be told apart.
    """
    others = show.listing(f"{place.path}:{place.line}" for place in spec.namesakes)
    message = f"the id is also used by {others}" if others else "the id is unique"
    yield holds(not others, message, len(spec.namesakes) + 1, 1, remedy="give each spec an id of its own")

from collections.abc import Iterator

from silcheck.plugin import Outcome, SpecAnalysis, holds, rule
from silcheck_rules.sources import MANUAL


@rule("core/cut-text", cites=[MANUAL.clause("spec format 1")], severity="warning")
def cut_text(spec: SpecAnalysis) -> Iterator[Outcome]:
    """No text is cut short by a `#`.

    In YAML, a space and `#` start a comment, so `title: Burner #2 trip` is read as `Burner`.
    """
    for place in spec.cut_short:
        entry, rest = place.excerpt[place.column - 1 : place.end_column - 1], place.excerpt[place.end_column - 1 :]
        key, _, value = entry.partition(":")
        remedy = f'write `{key}: "{value.strip()}{rest.rstrip()}"`, or put a space after the `#` of a comment'
        yield holds(
            False, f"`{key}` is cut at the `#`, and reads `{value.strip()}`", at=place, aspect=entry, remedy=remedy
        )

"""The requirement that a layer which is a function is credited with no more than it earns."""

from collections.abc import Iterator

from silcheck.plugin import HazardAnalysis, Outcome, Unknown, at_least


def within_their_figures(hazard: HazardAnalysis) -> Iterator[Outcome]:
    """A function earns its calculated PFD, and no more than the band of the SIL that it achieves."""
    for each in hazard.function_layers:
        if hazard.stated.lopa and each.earned is not None:
            cause = hazard.stated.lopa.causes[each.cause]
            layer = cause.layers[each.position]
            earned, figures = each.earned, [x.pfd_avg for x in each.functions if not isinstance(x.pfd_avg, Unknown)]
            if isinstance(earned, Unknown):  # its figure may refute the claim even so
                earned = next((figure for figure in figures if figure > layer.pfd), earned)
            by_figure = isinstance(earned, Unknown) or earned in figures
            yield at_least(
                layer.pfd,
                earned,
                name=f"{cause.id}/{layer.id}: the PFD",
                bound="the {} calculated for that function" if by_figure else "the {} that its achieved SIL earns",
                at=(*hazard.path, "lopa", "causes", each.cause, "layers", each.position, "pfd"),
                aspect=f"{cause.id}/{layer.id}:calculated",
                remedy="claim no more than it achieves",
            )

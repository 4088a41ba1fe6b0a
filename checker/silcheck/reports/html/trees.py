"""The geometry of a fault tree's picture."""

from typing import NamedTuple

from silcheck.engine.report.shape import TreeReport

COLUMN, ROW, MOST_DRAWN, DEEPEST = 108, 86, 150, 30
_OR = "M0 22V28M-19 56Q-19 36 0 28Q19 36 19 56Q0 48 -19 56Z"
SYMBOLS = {
    "and": "M0 22V28M-19 54V44A19 16 0 0 1 19 44V54Z",
    "or": _OR,
    "xor": f"{_OR}M-19 60Q0 52 19 60",
    "not": "M0 22V28M-19 34H19V52H-19ZM-3 31a3 3 0 1 0 6 0a3 3 0 1 0 -6 0",
    "vote": "M0 22V28M-14 28H14L22 42L14 54H-14L-22 42Z",
    "event": "M0 22V28M-13 41a13 13 0 1 0 26 0a13 13 0 1 0 -26 0",
    "transfer": "M0 22V28L15 54H-15L0 28",
}


class DrawnNode(NamedTuple):
    id: str
    label: str
    kind: str
    gate: bool
    x: float
    y: int


class TreeDrawing(NamedTuple):
    width: int
    height: int
    nodes: list[DrawnNode]
    lines: str
    cut: bool


def layout(tree: TreeReport) -> TreeDrawing:
    """Leaves side by side, and each gate over its inputs. A shared gate is drawn once, and then as a transfer."""
    by_id, nodes, lines = {each["id"]: each for each in tree["nodes"]}, list[DrawnNode](), list[str]()
    drawn, leaves, cut = set[str](), 0, False

    def place(name: str, depth: int) -> float:
        nonlocal leaves, cut
        node, y = by_id[name], 4 + depth * ROW
        full = len(nodes) > MOST_DRAWN or depth > DEEPEST
        if not node["inputs"] or name in drawn or full:
            cut |= bool(node["inputs"]) and name not in drawn
            leaves += 1
            kind, label = ("transfer", "") if node["inputs"] else ("event", node["label"])
            nodes.append(DrawnNode(name, label, kind, False, (leaves - 0.5) * COLUMN, y))
            return nodes[-1].x
        drawn.add(name)
        below = [place(each, depth + 1) for each in node["inputs"]]
        x, bar = (below[0] + below[-1]) / 2, y + ROW - 12
        lines.append(f"M{x:g} {y + 50}V{bar}M{below[0]:g} {bar}H{below[-1]:g}")
        lines.extend(f"M{each:g} {bar}v12" for each in below)
        nodes.append(DrawnNode(name, node["label"], node["label"] if node["label"] in SYMBOLS else "vote", True, x, y))
        return x

    place(tree["top"], 0)
    return TreeDrawing(leaves * COLUMN, max(each.y for each in nodes) + 72, nodes, "".join(lines), cut)


def short(text: str) -> str:
    """As much as fits a box."""
    return text if len(text) <= 16 else f"{text[:15]}…"

"""What keeps the code easy to find one's way in."""

import ast
import re
from collections import defaultdict

from support import ROOT


def defined(file):
    for node in ast.parse(file.read_text("utf-8")).body:
        if isinstance(node, ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            target = node.targets[0] if isinstance(node, ast.Assign) else node.target
            if re.fullmatch("([A-Z][a-z]+)+", getattr(target, "id", "")):
                yield target.id


def test_one_type_name_has_one_meaning():
    homes = defaultdict(list)
    for file in (ROOT / "checker").rglob("*.py"):
        for name in defined(file):
            homes[name].append(file.name)
    assert len(homes) > 200
    assert {name: files for name, files in homes.items() if len(files) > 1} == {}

"""Telling specs and libraries from each other, and from other YAML."""

from silcheck.spec.model.document import LIBRARY_CONTENTS, Library, Spec
from silcheck.spec.problems import InputError, Problem, closest
from silcheck.spec.syntax.nodes import Map, Seq, items_of, place
from silcheck.spec.syntax.parser import YamlDocument
from silcheck.spec.syntax.source import Source

_SPEC_KEYS = Spec.model_fields.keys() - Library.model_fields.keys()


def root_of(source: Source, document: YamlDocument) -> Map:
    """A document's mapping, without the keys that only hold anchors."""
    if not isinstance(document.root, Map):
        message = "this is not a spec: expected a mapping of keys"
        raise InputError(Problem(message, "a spec starts with `silcheck: 1`", place(source, document.span)))
    root = Map(source)
    for key in document.root:
        if not key.startswith("x-"):
            root.adopt(document.root, key)
    if not looks_ours(root):
        message = "this is not a spec: the key `silcheck` is missing"
        raise InputError(Problem(message, "a spec starts with `silcheck: 1`", place(source, document.span)))
    return root


def is_library(root: Map) -> bool:
    return bool(root.keys() & set(LIBRARY_CONTENTS)) and not root.keys() & _SPEC_KEYS


def looks_ours(root: object) -> bool:
    """Whether a document is a spec or a library, or one that lost or misspelt its `silcheck` key."""
    if isinstance(root, Seq):
        return any(isinstance(item, Map) and ("silcheck" in item or "subsystems" in item) for item in root)
    if not isinstance(root, Map):
        return isinstance(root, str) and root.lower().startswith("silcheck")
    if root.keys() & {"silcheck_pack", "silcheck_system"}:
        return False
    if "silcheck" in root or any(value == "1" and closest(key, ["silcheck"]) for key, value in root.items()):
        return True
    if "id" in root and any(isinstance(item, Map) and "id" in item for item in items_of(root, "functions")):
        return True
    return any(_holds(value, 2) for value in root.values())


def _holds(node: object, depth: int) -> bool:
    if isinstance(node, Map):
        target = node.get("target")
        if (isinstance(target, Map) and "sil" in target) or node.keys() & {"lambda_du", "lambda_d", "lopa"}:
            return True
        if "id" in node and node.keys() & {"subsystems", "risk_matrix"}:
            return True
    children = node.values() if isinstance(node, Map) else node if isinstance(node, Seq) else ()
    return depth > 0 and any(_holds(child, depth - 1) for child in children)

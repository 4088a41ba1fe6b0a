"""Bringing imported specs up to date with a revised workbook, while what was added by hand stays.

The folder keeps what the last import wrote. A key that is in neither that nor the new import was added by hand.
"""

import json
import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from ruamel.yaml.error import YAMLError

from silcheck.notation import keys
from silcheck.spec.problems import InputError, Problem
from silcheck.spec.syntax.editing import dumped, editable, tidy
from silcheck.spec.syntax.source import read

RECORD = ".silcheck-import.json"
Documents = Mapping[str, dict[str, Any]]


def texts_for(folder: Path, new: Documents, origin: str, notes: list[str]) -> dict[str, str]:
    """What each file must hold, the record of this import too. Raises `InputError` rather than lose anything."""
    last, texts, problems = _last_import(folder), {}, []
    new = _as_last_named(new, last)
    revised = any(_names(data) & _names(last.get(name, {})) for name, data in new.items())
    for name, data in new.items():
        if not os.path.lexists(folder / name):
            texts[name] = f"# Imported from {''.join(filter(str.isprintable, origin))}.\n{dumped(tidy(data))}"
        elif name in last and revised:
            texts[name] = _updated(folder / name, last[name], data, notes)
        else:
            problems.append(
                Problem(f"{folder / name} exists, and is not from this workbook", "import into another folder")
            )
    if problems:
        raise InputError(*problems)
    for name in sorted(last.keys() - new.keys()) if revised else ():
        notes.append(f"{folder / name} is from an earlier import, and was kept; delete it if it is out of date")
    return {**texts, RECORD: json.dumps({**last, **new}, indent=1, ensure_ascii=False) + "\n"}


def _last_import(folder: Path) -> Documents:
    if not (path := folder / RECORD).exists():
        return {}
    try:
        found = json.loads(read(path, str(path)).text)
        if isinstance(found, dict) and all(isinstance(each, dict) for each in found.values()):
            return found
    except ValueError:
        pass
    raise InputError(Problem(f"{path} is damaged", "restore it, or import into another folder"))


def _names(data: Mapping[str, Any]) -> set[str]:
    return {each["id"] for key in ("functions", "hazards") for each in data.get(key, ())} or set(
        data.get("devices", ())
    )


def _as_last_named(new: Documents, last: Documents) -> Documents:
    """A workbook that is saved under a new name still updates the specs that have most of its functions."""
    found = {}
    for name, data in new.items():
        own = _names(data)
        same = (x for x, old in last.items() if x not in new and "id" in old and 2 * len(own & _names(old)) > len(own))
        earlier = None if name in last or "id" not in data else next(same, None)
        found[earlier or name] = {**data, "id": last[earlier]["id"]} if earlier else data
    return found


def _updated(path: Path, old: dict[str, Any], new: dict[str, Any], notes: list[str]) -> str:
    text = read(path, str(path)).text
    try:
        node = editable(text)
    except YAMLError:
        node = None
    if not isinstance(node, dict):
        raise InputError(Problem(f"{path} is no longer one valid spec", "`silcheck check` says why"))
    merge = _Merge()
    merge.mapping(node, old, new, "")
    if merge.lost:
        message = f"{path}: the workbook no longer has what holds {keys(merge.lost[:8])}, which was added by hand"
        raise InputError(Problem(message, "take it out, import again, and put it back where it still belongs"))
    notes += (f"{path}: `{each}` was changed by hand, and now has the workbook's value again" for each in merge.reset)
    return dumped(node, text) if merge.changed else text


def _by_id(items: Any) -> dict[str, Any] | None:
    """A list of things with ids, in which a shared subsystem is only its name."""
    if not isinstance(items, list) or not any(isinstance(each, dict) for each in items):
        return None
    found = {str(each.get("id") if isinstance(each, dict) else each): each for each in items}
    return found if len(found) == len(items) and "None" not in found else None


def _same(one: Any, other: Any) -> bool:
    if isinstance(one, list) and isinstance(other, list):
        return len(one) == len(other) and all(map(_same, one, other))
    if isinstance(one, dict) and isinstance(other, dict):
        return one.keys() == other.keys() and all(_same(one[key], other[key]) for key in one)
    return str(one) == str(other)


def _hand_added(node: Any, old: Any, path: str) -> Iterator[str]:
    entries, before = (x if isinstance(x, dict) else _by_id(x) or {} for x in (node, old))
    for key, value in entries.items():
        yield from (
            _hand_added(value, before[str(key)], f"{path}.{key}") if str(key) in before else [f"{path}.{key}"[1:]]
        )


class _Merge:
    def __init__(self) -> None:
        self.changed = False
        self.lost: list[str] = []
        self.reset: list[str] = []

    def mapping(self, node: Any, old: Mapping[str, Any], new: Mapping[str, Any], path: str) -> None:
        own = {str(key): key for key in node}
        for key in (key for key in old if key in own and key not in new):
            if isinstance(node[own[key]], dict) and isinstance(old[key], dict) and path.count(".") > 1:
                self.mapping(node[own[key]], old[key], {}, f"{path}.{key}")
                if node[own[key]]:
                    continue
            self._drop(node[own[key]], old[key], f"{path}.{key}")
            del node[own[key]]
        for key, value in new.items():
            if key not in own or not self.within(node[own[key]], old.get(key), value, f"{path}.{key}"):
                node[own.get(key, key)], self.changed = tidy(value, path.count(".") + 1), True

    def within(self, node: Any, old: Any, new: Any, path: str) -> bool:
        """Whether it could be brought up to date in place."""
        if isinstance(node, dict) and isinstance(new, dict):
            self.mapping(node, old if isinstance(old, dict) else {}, new, path)
            return True
        if (own := _by_id(node)) and (wanted := _by_id(new)):
            self._items(node, own, _by_id(old) or {}, wanted, path)
            return True
        if _same(node, new):
            return True
        if not _same(node, old):
            self.reset.append(path[1:])
            self.lost += _hand_added(node, old, path)
        return False

    def _items(self, node: Any, own: dict[str, Any], old: dict[str, Any], new: dict[str, Any], path: str) -> None:
        for name in (name for name in list(own) if name in old and name not in new):
            self._drop(own[name], old[name], f"{path}.{name}")
            del node[list(own).index(name)]
            del own[name]
        for at, (name, item) in enumerate(new.items()):
            tags = [each.get("tags") for each in (old.get(name), item) if isinstance(each, dict)]
            if name in own and tags[1:] and all(tags) and not set(tags[0] or ()) & set(tags[1] or ()):
                self.lost += _hand_added(own[name], old[name], f"{path}.{name}")  # the name is now other equipment's
            if name not in own:
                node.insert(min(at, len(node)), tidy(item, 2))
                self.changed = True
            elif not self.within(own[name], old.get(name), item, f"{path}.{name}"):
                node[list(_by_id(node) or map(str, node)).index(name)], self.changed = tidy(item, 2), True

    def _drop(self, node: Any, old: Any, path: str) -> None:
        self.lost += _hand_added(node, old, path)
        self.changed = True

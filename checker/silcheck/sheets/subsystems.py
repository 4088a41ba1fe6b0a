"""A subsystem from a register's row."""

from silcheck.sheets.cells import TAG, Data, Entry, keys_of, place_of, synonym, tags_in, unique
from silcheck.sheets.columns import RATES, TABLES
from silcheck.sheets.devices import SheetLibrary, device_of
from silcheck.sheets.headers import ROLES
from silcheck.spec.problems import Problem, quoted
from silcheck.spec.syntax.sheets import in_cell
from silcheck.spec.values.scalars import Voting, parse_voting

COLUMNS = TABLES["register"]
_WORDS = ("title", "notes", "source", "manufacturer", "model")
_LOWER_IS_WORSE = ("partial_coverage",)


class SubsystemMaker:
    """Makes a spec's subsystems, and adds to the spec the devices that their rows state."""

    def __init__(self, spec: Data, library: SheetLibrary, problems: list[Problem], notes: list[str]) -> None:
        self.spec, self.library, self.problems, self.notes = spec, library, problems, notes

    def make(self, row: Entry, taken: list[str], *, exact: bool) -> Data:
        """If it is `exact`, the row is from `export`, and nothing is inferred."""
        label = next(
            (
                str(row[name].text if name != "tags" else row[name].value)
                for name in ("subsystem", "role", "device", "model", "tags")
                if name in row
            ),
            "subsystem",
        )
        name = next((row[name].text for name in ("device", "model") if name in row), None)
        own_rates = row.keys() & {*RATES, "device_keys"}
        layout = (
            None if own_rates or "channels" in row or (exact and not name) else self._from_library(row, name, label)
        )
        if layout:
            row = {**self._upkeep(layout), **row}
        part = {"id": unique(label, taken), **keys_of(row, COLUMNS, "subsystem")}
        if "role" not in part and not exact and (role := synonym("role", label).lower()) in ROLES:
            part = {"id": part["id"], "role": role, **part}
        if not exact:
            self._count(row, part)
        if "channels" in row:
            self.device(row, name or label, exact=True)
            layout = part.pop("channels")
        elif own_rates:
            name = name or (row["tags"].value if "tags" in row else label)
            layout = [[self.device(row, name)]]
            several = [each for each in tags_in(name) if TAG.fullmatch(each)] if "+" not in name and not exact else []
            if "tags" not in row and len(several) > parse_voting(part.get("voting", "1oo1")).n:
                message = f"{quoted(name)} names more units than its vote has"
                self.problems.append(in_cell(place_of(row), message, "give the vote over all of them, such as `2oo2`"))
            if "+" in name:
                self.notes.append(f"{place_of(row)}: the rates of `{name}` were taken as the whole's, and count once")
            self.notes.extend(
                f"a row has no {x}; `--set {x}=VALUE` gives one" for x in ("mttr", "type") if x not in row and not exact
            )
        if layout:
            part |= {"channel": layout[0]} if len(layout) == 1 else {"channels": layout}
            if "rated" in part and not exact:
                part["notes"] = _noted(part, [f"{key} {value}" for key, value in part.pop("rated").items()])
        elif not exact and part.keys() & {"claims", "rated"}:
            self._rated(row, part)
        elif not part.keys() & {"rated", "fault_tree", "markov"}:
            self.notes.append(f"{place_of(row)}: {label} has no device, rates or PFD, so its figures will be unknown")
        return part

    def _from_library(self, row: Entry, name: str | None, label: str) -> list[list[str]] | None:
        """`solenoid + valve` is one channel, and `a | b` two."""
        library, tags = self.library, row["tags"].text if "tags" in row else []
        if name and not library.find(name):
            wanted = [[each.strip() for each in channel.split("+")] for channel in name.split("|")]
        elif not name and tags and all(map(library.find, tags)):
            wanted = [[each] for each in tags] if "voting" in row and len(tags) == row["voting"].value.n else [tags]
        elif name or library.find(label):
            wanted = [[name or label]]
        else:
            return None
        for each in (each for channel in wanted for each in channel if not library.find(each)):
            nearest = library.nearest(each)
            if nearest or not row.keys() & {"claimed_pfd", "claimed_pfh", "rated_pfd", "rated_pfh"}:
                remedy = (
                    f"did you mean `{nearest}`?"
                    if nearest
                    else "give it rates in this row, or import a device list that has it too"
                )
                self.problems.append(
                    in_cell(
                        row["device" if "device" in row else "model"].place,
                        f"no device is called {quoted(each)}",
                        remedy,
                    )
                )
            return None
        layout = [[library.find(each) or each for each in channel] for channel in wanted]
        self.spec["include"] = ["devices.yaml"]
        facts = keys_of({key: x for key, x in row.items() if key != "model" or "device" in row}, COLUMNS, "device")
        for each in dict.fromkeys(each for channel in layout for each in channel):
            for key, text in facts.items():
                stated = library.devices[each].setdefault(key, text)
                if (
                    key in row
                    and key not in _WORDS
                    and not row[key].place.startswith("--")
                    and COLUMNS[key].value.read(stated) != row[key].value
                ):
                    self.problems.append(
                        in_cell(row[key].place, f"the device {each} has `{key}` {stated} elsewhere", "make them agree")
                    )
        return layout

    def _upkeep(self, layout: list[list[str]]) -> Entry:
        """What the device list says of all these devices' tests and repairs, at its worst."""
        rows = [self.library.upkeep[each] for channel in layout for each in channel]
        shared = (name for name in rows[0] if all(name in each for each in rows))
        return {
            x: (min if x in _LOWER_IS_WORSE else max)((each[x] for each in rows), key=lambda cell: cell.value)
            for x in shared
        }

    def _count(self, row: Entry, part: Data) -> None:
        """A quantity, a fault tolerance and the tags must each fit the vote. With no vote, every unit must work."""
        vote = row["voting"].value if "voting" in row else None
        count, spare = (row[name].value if name in row else None for name in ("quantity", "hft"))
        if vote is None and count is not None and count == int(count) and count > (spare or 0):
            vote = Voting(int(count - (spare or 0)), int(count))
            part["voting"] = str(vote)
        vote, voted = vote or Voting(1, 1), bool(row.keys() & {*RATES, "device", "model", "voting", "quantity"})
        for name, stated, given in (("quantity", count, vote.n), ("hft", spare, vote.n - vote.m)):
            if (
                stated not in (None, given)
                and voted
                and (vote.n > 1 or "claimed_pfd" not in row or row.keys() & RATES or name != "hft")
            ):
                remedy = "give the vote over all of its units, such as `3oo3` where all three must work"
                self.problems.append(
                    in_cell(row[name].place, f"this {name} of {stated:g} does not fit a vote of {vote}", remedy)
                )

    def _rated(self, row: Entry, part: Data) -> None:
        """With a PFD and no failure rates, the row is taken as a certificate."""
        claims, facts = part.get("claims", {}), keys_of(row, COLUMNS, "device")
        rated = part["rated"] = {
            **{key: claims.pop(key) for key in ("pfd", "pfh") if key in claims},
            **part.get("rated", {}),
        }
        if not claims:
            part.pop("claims", None)
        vote = part.pop("voting", None) and row.get("voting")
        if levels := [row[name].value for name in ("systematic_capability", "rated_sil") if name in row]:
            rated["sil"] = str(min(levels))
        else:
            self.notes.append(
                f"{place_of(row)}: with a PFD and no failure rates, {part['id']} is `rated`; add its `sil`"
            )
        if "hft" in row or vote:
            rated.setdefault(
                "hft", f"{row['hft'].value:g}" if "hft" in row else str(row["voting"].value.n - row["voting"].value.m)
            )
        if "interval" in row:  # the sheet worked its figure for this test
            rated.setdefault("proof_test_interval", row["interval"].text)
        if "source" in facts:
            rated.setdefault("source", facts.pop("source"))
        facts.pop("systematic_capability", None)
        facts |= {name: row[name].text for name in ("device", "voting") if name in row}
        if facts:
            part["notes"] = _noted(part, [f"{key} {value}" for key, value in facts.items()])

    def device(self, row: Entry, name: str, *, exact: bool = False) -> str:
        """The name under which the row's device is defined. Other data under a taken name gets a name of its own."""
        device, own = device_of(row, self.problems), self.spec.setdefault("devices", {})
        if name in own and not device:
            return name
        if name in self.library.devices and not row.keys() & RATES:
            self.spec["include"] = ["devices.yaml"]
            return name
        taken = [*self.library.devices, *(each for each in own if own[each] != device)]
        if exact and name in taken:
            self.problems.append(
                in_cell(place_of(row), f"the device {name} has other data on another row", "make them agree")
            )
        elif name in taken and "device" in row:
            self.notes.append(f"{row['device'].place}: {name} has other data on another row, so this is named apart")
        if device or not exact:
            own[name := unique(name, taken)] = device
        return name


def _noted(part: Data, facts: list[str]) -> str:
    return " ".join(filter(None, [part.get("notes"), f"The sheet also gives {', '.join(facts)}."]))

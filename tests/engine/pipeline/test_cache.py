"""After any change, a cached run equals a fresh one."""

import os
import subprocess
import sys
from datetime import date, timedelta
from pathlib import Path

import pytest

import portfolio
from silcheck.engine.pipeline.checker import Checker
from support import VALVE, blocks, edited, run, spawn, write

LIBRARY = "silcheck: 1\ndevices:\n  valve: {type: A, lambda_du: 1e-6, lambda_s: 3e-6}\n"
SPEC = VALVE[: VALVE.index("devices:")] + "include: [lib.yaml]\n" + VALVE[VALVE.index("functions:") :]
RECORDS = "lifecycle: {records_file: log.csv}\n"
WAIVER = "waivers: [{rule: iec61508/pfd-band, subject: F, reason: soon, approved_by: QA, expires: 2027-01-01}]\n"
PACK = blocks("docs/packs.md", "yaml")[0]
FILES = {
    "a.yaml": SPEC + RECORDS,
    "b.yaml": edited("sil: 2", "sil: 3", edited("PLANT", "OTHER")) + WAIVER,
    "lib.yaml": LIBRARY,
    "log.csv": "device,hours,failures\nvalve,1e6,0\n",
    "other.yaml": "name: not ours\n",
    "acme.yaml": PACK,
    "silcheck.toml": 'packs = ["acme.yaml"]\n',
}


@pytest.fixture
def computed(monkeypatch):
    """Sets up the project, and lists the files that are not taken from the cache."""
    for name, text in FILES.items():
        write(name, text)
    names, check = [], Checker.check
    monkeypatch.setattr(Checker, "check", lambda self, each: names.append(each.name) or check(self, each))
    return names


def said(*flags):
    result = run("check", "--as-of", "2026-12-20", *flags)
    return result.exit_code, result.output


def changed(name, old, new):
    """An edit that leaves the file's time as it was."""
    before = Path(name).stat()
    write(name, edited(old, new, FILES[name]))
    os.utime(name, ns=(before.st_atime_ns, before.st_mtime_ns))


CHANGES = {
    "spec": lambda: changed("a.yaml", "1 y", "9 y"),
    "spec made invalid": lambda: changed("a.yaml", "1 y", "1 z"),
    "library": lambda: changed("lib.yaml", "1e-6", "9e-6"),
    "library deleted": lambda: Path("lib.yaml").unlink(),
    "library linked from outside": lambda: Path("lib.yaml").symlink_to(Path("lib.yaml").rename("../lib.yaml")),
    "records": lambda: changed("log.csv", ",0", ",x"),
    "pack": lambda: changed("acme.yaml", "2: 6 mo", "2: 2 y"),
    "option": lambda: changed("silcheck.toml", "\n", '\n[rules."acme/valve-tests"]\nseverity = "note"\n'),
    "other file becomes a spec": lambda: write("other.yaml", VALVE),
    "rename": lambda: Path("b.yaml").rename("c.yaml"),
    "spec deleted": lambda: Path("b.yaml").unlink(),
    "date": lambda: ["--as-of", "2027-06-01"],
    "rule set": lambda: ["--ruleset", "lifecycle"],
    "file named": lambda: ["other.yaml", "a.yaml"],
    "baseline": lambda: run("baseline", "--output", "b.json") and ["--baseline", "b.json"],
}


@pytest.mark.parametrize("form", ["text", "json"])
@pytest.mark.parametrize("change", CHANGES)
def test_a_cached_run_equals_a_fresh_one(computed, change, form):
    before = said("--format", form)
    flags = ["--format", form, *(more if isinstance(more := CHANGES[change](), list) else [])]
    assert said(*flags) == said(*flags) == said(*flags, "--no-cache") != before


def test_only_what_changed_is_computed(computed):
    first = said("--format", "html")
    computed.clear()
    assert (said("--format", "html"), computed) == (first, [])
    said("--format", "html", "--as-of", "2026-12-21")
    assert computed == []
    said("--format", "html", "--as-of", "2027-01-02")
    assert computed == ["b.yaml"]  # its waiver has expired


def test_a_rule_that_reads_the_date_is_run_again(computed):
    changed("a.yaml", "{interval: 1 y}", "{interval: 1 y, last: 2026-06-01}")
    said("--ruleset", "lifecycle")
    later = ("--ruleset", "lifecycle", "--as-of", "2028-01-01")
    assert said(*later) == said(*later, "--no-cache") != said("--ruleset", "lifecycle")


@pytest.mark.parametrize("step", [1, -1])
def test_each_day_around_each_deadline_is_as_fresh(computed, step):
    history = "{last_verified: 2022-01-04, ccf_reviewed: 2026-04-01, changes: [{date: 2027-01-06, approved_by: QA}]}"
    write("a.yaml", edited("{interval: 1 y}", "{interval: 6 d, last: 2026-12-27}", SPEC) + f"lifecycle: {history}")
    for day in range(17)[::step]:
        flags = ("--ruleset", "lifecycle", "--all", "--as-of", date(2026, 12, 25) + timedelta(day))
        assert said(*flags) == said(*flags, "--no-cache")


def test_another_version_or_another_rule_is_a_miss(computed, monkeypatch):
    said()
    for target in ("silcheck.__version__", "silcheck.engine.pipeline.cache.code_digest"):
        computed.clear()
        monkeypatch.setattr(target, lambda _: "other")
        said()
        assert "a.yaml" in computed


@pytest.mark.parametrize(
    "damage", [lambda data: data[:-9], lambda data: b"", lambda data: data.replace(b'"fail"', b'"pass"')]
)
def test_a_damaged_entry_is_a_miss(computed, damage):
    before = said()
    entries = list(Path(os.environ["SILCHECK_CACHE_DIR"]).glob("*/*"))
    for entry in entries:
        entry.write_bytes(damage(entry.read_bytes()))
    assert (len(entries), said()) == (6, before)


def test_a_cache_that_cannot_be_written_changes_nothing(computed, monkeypatch):
    monkeypatch.setenv("SILCHECK_CACHE_DIR", str(write("a file", "").absolute()))
    assert said() == said("--no-cache")


def test_idle_projects_are_forgotten_and_nothing_else(computed):
    home = Path(os.environ["SILCHECK_CACHE_DIR"])
    old, foreign = (write(home / name / "entry", "").parent for name in ("results-" + "a" * 24, "results-mine"))
    for folder in (old, foreign):
        os.utime(folder, (0, 0))
    said()
    said()
    assert (old.exists(), foreign.exists()) == (False, True)


def test_runs_at_once_and_any_number_of_cores_agree():
    portfolio.write(Path(), 8, 2)
    command = [sys.executable, "-m", "silcheck", "check", "--format", "json"]
    runs = [subprocess.Popen([*command, f"--jobs={jobs}"], stdout=subprocess.PIPE) for jobs in (1, 2, 3)]
    outputs = {each.communicate()[0] for each in runs}
    assert outputs == {spawn("check", "--format", "json", *flags).stdout for flags in ([], ["--no-cache"])}
    assert (len(outputs), b'"functions": 16' in outputs.pop()) == (1, True)

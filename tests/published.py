"""Published figures beside ours. `test_published.py` judges each, and docs/validation.md is made from them."""

import tempfile
from contextlib import chdir
from functools import cache
from typing import NamedTuple

import silcheck
from silcheck.notation import number
from support import ROOT, TODAY, spec, subsystem_of

NIOSH, GREENLANG = "NIOSH IC 9480", "GreenLang"


class Figure(NamedTuple):
    source: str
    what: str
    published: float
    ours: float
    tolerance: float = 0.0
    by_hand: float | None = None
    """Where the source is wrong: what it should say."""
    why: str = ""


@cache
def _worked():
    with chdir(ROOT):
        specs = (each for path in ("specs", "specs/failing") for each in silcheck.check(path, as_of=TODAY)["specs"])
        return {each["id"]: each for each in specs}


def worked(path):
    """A spec's function, hazard or subsystem in `specs/`."""
    name, inner, *part = path.split("/")
    found = next(each for each in _worked()[name]["functions"] + _worked()[name]["hazards"] if each["id"] == inner)
    return next(each for each in found["subsystems"] if each["id"] == part[0]) if part else found


def simplified(rate, interval="1 y", **keys):
    return subsystem_of(
        spec(device={"lambda_du": rate}, method="simplified", proof_test={"interval": interval}, **keys)
    )["pfd_avg"]


def agreeing():
    eight, ten, eleven = (worked(f"NIOSH-{n}/E-STOP") for n in (8, 10, 11))
    yield Figure(f"{NIOSH} Example 2", "Required PFD", 7.5e-4, worked("NIOSH-9/H2")["required_pfd"])
    yield Figure(f"{NIOSH} Example 6", "Sum of three PFDs", 3.82e-2, worked("NIOSH-6/SHUTDOWN")["pfd_avg"], 0.002)
    yield Figure(f"{NIOSH} Example 7", "PFDavg, tested yearly", 1.8e-2, simplified(4e-6), 0.03)
    yield Figure(f"{NIOSH} Example 7", "PFDavg, tested twice a year", 8.8e-3, simplified(4e-6, "6 mo"), 0.006)
    yield Figure(f"{NIOSH} Example 8", "PFDavg", 4.02e-3, eight["pfd_avg"], 0.005)
    switches = simplified(4e-7, voting="1oo2", ccf={"beta": 0})
    yield Figure(f"{NIOSH} Example 9", "PFDavg of the 1oo2 switches", 4.1e-6, switches, 0.013)
    yield Figure(f"{NIOSH} Example 9", "PFDavg", 5.29e-4, switches + simplified(1e-9) + simplified(1.2e-7), 0.015)
    yield Figure(f"{NIOSH} Figure 25", "PFDavg", 5.32e-3, ten["pfd_avg"], 0.01)
    yield Figure(f"{NIOSH} Figure 25", "PFDavg of the PLC", 4.79e-3, worked("NIOSH-10/E-STOP/plc")["pfd_avg"], 0.01)
    yield Figure(f"{NIOSH} Figure 25", "Risk reduction", 188, ten["rrf"], 0.01)
    yield Figure(f"{NIOSH} Figure 25", "SIL, limited by architecture", 1, ten["sil"]["achieved"])
    yield Figure(f"{NIOSH} Figure 26", "PFDavg; see the switches below", 5.88e-4, eleven["pfd_avg"], 0.04)
    yield Figure(
        f"{NIOSH} Figure 26", "PFDavg of the breaker", 5.25e-4, worked("NIOSH-11/E-STOP/breaker")["pfd_avg"], 0.005
    )
    yield Figure(f"{NIOSH} Figure 26", "SIL", 3, eleven["sil"]["achieved"])
    for voting, beta, published in [("1oo2", 0, 6.4e-6), ("1oo2", 0.1, 2.2e-4), ("2oo3", 0, 1.9e-5)]:
        ours = simplified(5e-7, voting=voting, ccf={"beta": beta})
        yield Figure(
            "GL-SAFETY-CCF-001 2.3", f"PFDavg of {voting}, beta {beta:.0%}, at 5e-7 /h", published, ours, 0.027
        )
    for section, score, published in [("9.1", 12, 0.05), ("9.2", 13, 0.02)]:
        ours = subsystem_of(spec(voting="1oo2", ccf={"score": score}))["beta"]
        yield Figure(f"GL-SAFETY-CCF-001 {section}", f"Beta for a score of {score}", published, ours)
    # Table 8 is the deviation from theory of Table 7's extremes, so the two give the paper's theoretical factors.
    extremes = {0.2: [(0.056, 251), (0.035, 1212), (0.013, 774)], 0.5: [(0.10, 144), (0.073, 158), (0.04, 364)]}
    for rho, pairs in extremes.items():
        ours = subsystem_of(spec(voting="2oo4", ccf={"atwood": {"rho": rho}}))["alpha_factors"]
        for k, (highest, excess) in enumerate(pairs, 2):
            implied = float(f"{highest / (1 + excess / 100):.2g}")
            yield Figure("Deleuze et al. Tables 7, 8", f"Implied alpha {k} at rho {rho}", implied, ours[k - 1], 0.05)
    rates, busy = {"lambda_du": "50 FIT", "lambda_dd": "4950 FIT"}, {"mode": "high-demand"}
    vote = {"voting": "2oo3", "ccf": {"beta": 0}, "proof_test": {"interval": "6 mo"}}
    ours = subsystem_of(spec(device=rates, function=busy, on_detected_fault="trip-if-lost", **vote))["pfh"]
    source = "Omeiri, Innal and Liu 2021, Table 4, as quoted by Myrkh/PRISM_SIL_ENGINE"
    yield Figure(source, "PFH of 2oo3 at DC 99%; Annex B gives 4.5e-11", 3.295e-9, ours, 0.03)
    vote = {"voting": "1oo2", "ccf": {"beta": 0.1}, "proof_test": {"interval": "1 y", "staggered": True}}
    ours = subsystem_of(spec(device={"lambda_du": "2000 FIT"}, mrt="0 h", **vote))["pfd_avg"]
    yield Figure("The tests of Reliafy/reliafy", "PFDavg of 1oo2 with staggered tests", 4.925e-4, ours, 0.01)


def slips():
    half = 8760 / 2
    sil, switches = worked("NIOSH-6/SHUTDOWN")["sil"]["probability"], worked("NIOSH-11/E-STOP/switches")["pfd_avg"]
    yield Figure(f"{NIOSH} Example 6", "SIL of a PFD of 3.82e-2", 2, sil, 0, 1, "Each of its SILs is one too high")
    by_hand = 2 * (0.99 * 4e-7) ** 2 * 4384 * 2924 + 0.01 * 4e-7 * 4384
    why = "The tool's common-cause term is twice Annex B's"
    yield Figure(f"{NIOSH} Figure 26", "PFDavg of the switches", 3.9e-5, switches, 1e-6, by_hand, why)
    why = "That row takes twice the rate of the others"
    yield Figure("GL-SAFETY-CCF-001 2.3", "PFDavg of 1oo1 at 5e-7 /h", 4.4e-3, simplified(5e-7), 1e-6, 5e-7 * half, why)
    for what, path, published, rate, why in [
        ("PFDavg of SIF-002's valve", "/valve", 1.3e-3, 3e-6, "A tenfold slip"),
        ("PFDavg of the agent", "/agent", 4.4e-5, 1e-7, "A tenfold slip"),
        ("PFDavg of SIF-002", "", 5.5e-3, 2 * 5e-7 + 1e-7 + 3e-6, "It is SIL 1, not SIL 2"),
    ]:
        ours = worked(f"GL-001-published/SIF-002{path}")["pfd_avg"]
        yield Figure(f"{GREENLANG} GL-001", what, published, ours, 1e-6, rate * half, why)


@cache
def figures():
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        return [*agreeing(), *slips()]


def page():
    def cells(each):
        return f"| {each.source} | {each.what} | {number(each.published)} | {number(each.ours, 4)} |"

    good = (f"{cells(x)} {x.ours / x.published - 1:+.1%} | {x.tolerance:.1%} |" for x in figures() if not x.why)
    wrong = (f"{cells(each)} {each.why} |" for each in figures() if each.why)
    return (ROOT / "tests/published.md").read_text("utf-8").format(agreeing="\n".join(good), slips="\n".join(wrong))

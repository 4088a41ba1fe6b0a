"""The calibration tables that apply unless the configuration replaces them, written as it would write them."""

from typing import Annotated, Any

from silcheck.spec.values.scalars import choice

_LECTURE = "An Overview of the Safety Requirement Specification Process in IEC 61508 (lecture)"
_SEVERITIES = ["negligible", "marginal", "critical", "catastrophic"]
_FREQUENCIES = ["incredible", "improbable", "remote", "occasional", "probable", "frequent"]
EXAMPLE = "an example, from memory, which must be calibrated"

CLASSES = ("IV", "III", "II", "I")
ASILS = ("QM", "A", "B", "C", "D")
RiskClassLevel = Annotated[str, choice(CLASSES)]
AsilLevel = Annotated[str, choice(ASILS)]

DEFAULT_TABLES: dict[str, dict[str, Any]] = {
    "risk_matrix": {
        "source": "NIOSH IC 9480 Table 10",
        "axes": {"frequency": _FREQUENCIES[1:], "severity": _SEVERITIES},
        "cells": {
            "improbable": "0 1 1 2",
            "remote": "0 1 1 2",
            "occasional": "1 2 2 3",
            "probable": "1 2 3 3",
            "frequent": "2 3 3 3",
        },
    },
    "risk_graph": {
        "source": EXAMPLE,
        "axes": {
            "consequence": ["CA", "CB", "CC", "CD"],
            "exposure": ["FA", "FB"],
            "avoidance": ["PA", "PB"],
            "demand": ["W1", "W2", "W3"],
        },
        "cells": {
            **dict.fromkeys(["CA FA PA", "CA FA PB", "CA FB PA", "CA FB PB"], "0 0 0"),
            "CB FA PA": "0 0 1",
            **dict.fromkeys(["CB FA PB", "CB FB PA", "CC FA PA"], "0 1 2"),
            **dict.fromkeys(["CB FB PB", "CC FA PB", "CC FB PA", "CD FA PA"], "1 2 3"),
            **dict.fromkeys(["CC FB PB", "CD FA PB", "CD FB PA"], "2 3 4"),
            "CD FB PB": "3 4 5",
        },
    },
    "severity_matrix": {
        "source": EXAMPLE,
        "axes": {
            "layers": ["3", "2", "1"],
            "severity": ["minor", "serious", "extensive"],
            "likelihood": ["low", "medium", "high"],
        },
        "cells": {
            "3 minor": "0C 0C 0C",
            "3 serious": "0C 0C 0C",
            "3 extensive": "0C 1 1",
            "2 minor": "0C 0C 1",
            "2 serious": "0C 1 2",
            "2 extensive": "1 2 3B",
            "1 minor": "1 1 2",
            "1 serious": "1 2 3B",
            "1 extensive": "3B 3B 3A",
        },
    },
    "risk_class": {
        # The source prints II for occasional and negligible, between two better cells. III fits.
        "source": _LECTURE,
        "axes": {"frequency": _FREQUENCIES, "consequence": _SEVERITIES},
        "cells": {
            "incredible": "IV IV IV IV",
            "improbable": "IV IV III III",
            "remote": "IV III III II",
            "occasional": "III III II I",
            "probable": "III II I I",
            "frequent": "II I I I",
        },
    },
    "frequency_class": {
        "source": _LECTURE,
        "axes": {"frequency": _FREQUENCIES},
        "cells": {"rate": "1e-8/h 1e-7/h 1e-6/h 1e-5/h 1e-4/h 1e-3/h"},
    },
    "asil": {
        "source": _LECTURE,
        "axes": {
            "severity": ["S0", "S1", "S2", "S3"],
            "exposure": ["E0", "E1", "E2", "E3", "E4"],
            "controllability": ["C0", "C1", "C2", "C3"],
        },
        "cells": {
            **dict.fromkeys(
                [f"S0 E{e}" for e in range(5)] + ["S1 E0", "S2 E0", "S3 E0", "S1 E1", "S1 E2", "S2 E1"], "QM QM QM QM"
            ),
            **dict.fromkeys(["S1 E3", "S2 E2", "S3 E1"], "QM QM QM A"),
            **dict.fromkeys(["S1 E4", "S2 E3", "S3 E2"], "QM QM A B"),
            **dict.fromkeys(["S2 E4", "S3 E3"], "QM A B C"),
            "S3 E4": "QM B C D",
        },
    },
    "combination": {
        "source": _LECTURE,
        "axes": {"beta": ["10%", "5%", "1%", "0.5%"], "secondary": ["1", "2", "3"], "primary": ["1", "2", "3"]},
        "cells": {
            **dict.fromkeys(["10% 1", "5% 1", "1% 1", "0.5% 1"], "1 2 3"),
            "10% 2": "2 3 3",
            "10% 3": "3 3 3",
            **dict.fromkeys(["5% 2", "1% 2", "0.5% 2"], "2 3 4"),
            **dict.fromkeys(["5% 3", "1% 3"], "3 4 4"),
            "0.5% 3": "3 4 5",
        },
    },
}


def level_kind(table: str, axis: str) -> str:
    """What a spec's reference to a level is called."""
    return f"{table.replace('_', ' ')} {axis}"

from pathlib import Path

import pytest

from silcheck.testing import rule_cases


@pytest.mark.parametrize("case", rule_cases(Path(__file__).with_name("cases.yaml")), ids=str)
def test_rule(case):
    case.check()

import pytest
from jsonschema import Draft202012Validator

from silcheck.spec.problems import BadValueError
from silcheck.spec.schema import spec_schema
from silcheck.spec.values import quantities as q
from support import check, function_of, refusal, spec, valid

SCHEMA = Draft202012Validator(spec_schema())
RATES = ["1e-6", "1E-06", "1 x 10^-6", "1×10⁻⁶", "10^-6", ".1e-5", "0,000001", "1000 FIT", "1 000 fit", "1000FIT"]
RATES += ["1e-6 /h", "1e-6/hr", "1e-6 1/h", "0.00876 /y", "8.76e-3 per year", "1e−6"]
YEARS = ["1 y", "1y", "12 mo", "12 Months", "8760 h", "8 760 hours", "365 d", "1,0 yr", "8,760.0 h", "525600 min"]


@pytest.mark.parametrize("text", RATES)
def test_spellings_of_one_rate(text):
    assert q.failure_rate(text) == 1e-6
    SCHEMA.validate(spec(device={"lambda_du": text}))


@pytest.mark.parametrize("text", YEARS)
def test_spellings_of_one_year(text):
    assert q.interval(text) == 8760
    SCHEMA.validate(spec(proof_test={"interval": text}))


@pytest.mark.parametrize(
    ("parse", "text", "value"),
    [
        (q.duration, "1,5 h", 1.5),
        (q.duration, "0,125 h", 0.125),
        (q.duration, "1,000,000 h", 1e6),
        (q.duration, "1800 s", 0.5),
        (q.duration, "2 wk", 336),
        (q.duration, "0 h", 0),
        (q.distance, "300 mm", 0.3),
        (q.distance, "1 ft", 0.3048),
        (q.distance, "12 in", 0.3048),
        (q.fraction, "5 %", 0.05),
        (q.fraction, "1", 1),
        (q.frequency, "876 /y", 0.1),
        (q.frequency, "2/h", 2),
    ],
)
def test_units(parse, text, value):
    assert parse(text) == value


@pytest.mark.parametrize(
    ("parse", "text", "said"),
    [
        (q.duration, "8,760 h", "`8760 h` or `8.76 h`"),
        (q.interval, "8.760 h", "`8760 h` or `8.76 h`"),
        (q.failure_rate, "2.500 FIT", "`2500 FIT` or `2.5 FIT`"),
        (q.duration, "12", "needs a unit"),
        (q.duration, "3 m", "min"),
        (q.duration, "3 monthes", "did you mean `months`"),
        (q.duration, "-8 h", "negative"),
        (q.interval, "0 y", "above zero"),
        (q.failure_rate, "250", "250 FIT"),
        (q.failure_rate, "1e-3", "1e-3 /y"),
        (q.failure_rate, ".nan", "finite"),
        (q.failure_rate, ".inf", "finite"),
        (q.failure_rate, "1e999 FIT", "range"),
        (q.failure_rate, "1e-999", "range"),
        (q.failure_rate, "true", "number"),
        (q.fraction, "90", "90%"),
        (q.fraction, "101%", "above 100%"),
        (q.frequency, "0.1", "needs a unit"),
    ],
)
def test_slips_are_refused_with_the_likely_meaning(parse, text, said):
    with pytest.raises(BadValueError) as caught:
        parse(text)
    assert said in f"{caught.value.message} {caught.value.remedy}"


@pytest.mark.parametrize("sil", [2, "2", "SIL 2", "sil2", "SIL-2", "SIL_2", "SIL\u00a02"])
def test_spellings_of_a_sil(sil):
    assert function_of(spec(sil=sil))["sil"]["target"] == 2
    SCHEMA.validate(spec(sil=sil))


@pytest.mark.parametrize("mode", ["high-demand", "High Demand", "HIGH_DEMAND"])
def test_spellings_of_a_choice(mode):
    assert function_of(spec(function={"mode": mode}))["mode"] == "high-demand"
    SCHEMA.validate(spec(function={"mode": mode}))


@pytest.mark.parametrize(
    "wrong",
    [
        {"sil": 5},
        {"sil": True},
        {"mttr": 8},
        {"role": "valve"},
        {"colour": "red"},
        {"device": {"lambda_du": 250}},
        {"rated": {"pfd": 0.1}, "voting": "1oo2"},
        {"top": {"functions": []}},
    ],
)
def test_the_schema_and_the_loader_both_refuse(wrong):
    assert check(spec(**wrong))["verdict"] == "error"
    assert not SCHEMA.is_valid(spec(**wrong))


@pytest.mark.parametrize(
    ("voting", "said"),
    [("3oo2", "impossible"), ("0oo1", "impossible"), ("1oo33", "32"), ("1002", "1oo2"), ("2oo3D", "1oo2D")],
)
def test_bad_votings(voting, said):
    assert said in refusal(spec(voting=voting))


def test_thirty_two_channels_are_allowed():
    assert valid(spec(voting="31 out of 32", ccf={"beta": "5%"}))["specs"][0]["functions"][0]["pfd_avg"] > 0

"""The HTML report in a real browser."""

import os
import re
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

from designs import changed, sound
from silcheck.reports.html.templates import printable
from silcheck.reports.phrases import one_line
from support import HOSTILE, ROOT, hostile_spec, run, spec, write


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("google-chrome")
    if not chromium and not os.environ.get("CI"):
        pytest.skip("needs chromium on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=["--disable-background-networking"])


@pytest.fixture
def show(browser):
    page, trouble = browser.new_page(), []
    page.on("pageerror", trouble.append)
    page.on("console", trouble.append)
    page.on("request", lambda request: request.url.endswith(".html") or trouble.append(request.url))

    def open_report(*paths):
        run("check", *paths, "--as-of", "2026-12-20", "--format", "html", "--output", "report.html")
        page.goto(Path("report.html").absolute().as_uri())
        return page

    yield open_report
    page.close()
    assert not trouble


def test_a_function_has_its_diagram_curve_barriers_and_working(show):
    page = show(ROOT / "specs/gl-007.yaml")
    assert "✓ PASS" in page.inner_text("h1")
    assert page.locator("#portfolio tbody tr").count() == 5
    function = page.locator("#s1f1")
    assert function.locator(".stage").first.locator(".channels p").count() == 3
    assert len(function.locator("path.c0").first.get_attribute("d").split()) > 60
    assert "proof-test interval" in function.locator("figure").last.text_content()
    assert all(
        words in function.inner_text()
        for words in ("Systematic capability", "assessment 3", "Working: valves", "Assumptions")
    )


def test_findings_can_be_filtered_and_paper_gets_them_all(show):
    page = show(
        ROOT / "specs/failing/niosh-example-8.yaml", ROOT / "specs/gl-005.yaml", "--config", ROOT / "pyproject.toml"
    )
    units = page.locator(".unit:visible")
    everything = units.count()
    page.fill("#words", "sff-constraint")
    assert (units.count(), page.inner_text("#shown")) == (1, f"Showing 1 of {everything}")
    assert page.locator("#portfolio tbody tr:visible").count() == 1
    assert "✗ FAIL" in units.inner_text()
    page.emulate_media(media="print")
    assert units.count() == everything


def test_the_worked_plant_names_all_its_equipment_and_prints_within_34_pages(show):
    shutil.copytree(ROOT / "specs/plant", "plant")
    library = Path("plant/equipment.yaml").read_text()
    tags = re.findall(r"(?m)^  ([A-Z]+-\w+):", library)
    library = library.replace("15 y, source: assumed", "15 y, source: FMEDA 41, manufacturer: North")
    write("plant/equipment.yaml", library.replace("source: assumed", "source: certificate 968"))
    write("silcheck.toml", '[report]\nproject = "Works"\ndocument = "W-1"\nrevision = "B"\nchecked_by = "Safety"')
    page = show("plant")
    assert len(tags) > 20
    assert all(
        tag in page.inner_text(table) for tag in tags for table in ("#equipment", "#schedule", "#functions-part")
    )
    assert page.locator("#devices tr", has_text="ball-valve").inner_text().split("\t")[1:6] == [
        "North",
        "A",
        "520",
        "0",
        "850",
    ]
    assert "FMEDA 41" in page.inner_text("#devices")
    assert page.locator("#certificates tr", has_text="certificate 968").count() == 1
    assert all(words in page.inner_text("#cover") for words in ("Works", "W-1", "Safety"))
    assert "2027-05-11 proof test of" in page.inner_text("#summary-part")  # a year after the last
    columns, row = (
        page.locator(".effects tr", has_text=x).locator("> *").all_inner_texts() for x in ("Trigger", "SIF-101")
    )
    assert [tag for tag, mark in zip(columns, row, strict=True) if mark == "X"] == ["XV-101", "XV-102"]
    assert Path("report.html").stat().st_size <= 12 * 12_000
    assert 12 < len(re.findall(rb"/Type /Page\b", page.pdf(prefer_css_page_size=True))) <= 34
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") == 360


@pytest.mark.parametrize("flags", [[], ["--all"]])
def test_the_working_prints_when_asked_for(show, flags):
    page = show(write("a.yaml", sound()), *flags)
    assert page.locator(".function .steps").first.is_visible()
    page.emulate_media(media="print")
    assert page.locator(".function .steps").first.is_visible() == bool(flags)


def test_a_warning_does_not_look_like_a_failure(show):
    page = show(write("a.yaml", changed(sound(), {"F.reset": None, "F.trip_direction": "energise"})))
    assert (page.locator(".fail, .unknown").count(), page.locator(".function .finding .warning").count()) == (0, 2)
    assert "There are 2 warnings" in page.inner_text("#summary-part")


def test_a_folder_has_an_index_and_a_page_for_each_spec(browser):
    write("specs/a.yaml", sound())
    write("specs/b.yaml", changed(sound(9000), {"id": "plant.", "site": "other"}))
    write("out/spec-notes.html", "mine")
    assert run("check", "specs", "--format", "html", "--output", "out/").exit_code == 1
    page = browser.new_page()
    page.goto(Path("out/index.html").absolute().as_uri())
    assert page.locator("#specs .badge:not(.warning)").all_inner_texts() == ["✓ PASS", "✗ FAIL"]
    page.locator("#summary-part .finding a").first.click()
    page.wait_for_selector(".function .finding .fail")
    assert "✗ FAIL" in page.inner_text("h1")
    Path("specs/b.yaml").unlink()
    run("check", "specs", "--also", "html=out")
    assert sorted(each.name for each in Path("out").iterdir()) == ["index.html", "spec-notes.html", "spec-plant.html"]
    assert run("check", "specs", "--output", "out").exit_code == 2


def test_an_invalid_spec_is_on_the_page(show):
    page = show(write("a.yaml", sound()), write("b.yaml", "silcheck: 1\nfunctons: []"))
    assert ("✗ ERROR" in page.inner_text("h1"), "functons" in page.inner_text("#others-part")) == (True, True)
    assert page.locator(".badge.pass").count() == 0


def test_a_users_text_stays_text(show):
    page = show(write("a.yaml", hostile_spec()))
    assert (page.locator("img").count(), page.locator("script").count()) == (0, 1)
    assert HOSTILE in page.inner_text("#portfolio")
    assert "approved by" in page.inner_text("main")


def test_a_large_report_starts_folded_and_a_link_unfolds_its_function(show):
    design = spec()
    design["functions"] = [design["functions"][0] | {"id": f"F{n}"} for n in range(50)]
    page = show(write("a.yaml", design))
    assert page.locator(".unit[open]").count() == 0
    page.click("#portfolio a >> text=F29")
    page.wait_for_selector("#s1f30[open] svg")
    assert page.locator(".unit[open]").count() == 1


def test_hazards_are_placed_drawn_and_traced(show):
    page = show(ROOT / "specs/niosh-example-9.yaml")
    assert page.locator(".matrix tr", has_text="probable").first.locator("td").last.inner_text().split() == [
        "SIL",
        "3",
        "●",
        "H1",
        "●",
        "H2",
    ]
    assert page.locator("#s1h2 .lopa rect").count() == 2
    assert "E-STOP: SIL 3" in page.inner_text(".trace")


def test_an_untagged_channels_overdue_test_is_flagged_and_every_link_leads_somewhere(show):
    late = {"sensors.tags": ["PT-1"], "sensors.proof_test.last": "2024-01-01"}
    page = show(write("a.yaml", changed(sound(), late)))
    assert "2025-01-01\tOVERDUE" in page.locator("#schedule tr", has_text="F/sensors").inner_text()
    assert "test overdue" in page.inner_text("#portfolio")
    assert page.evaluate("[...document.links].filter(a => !document.getElementById(a.hash.slice(1))).length") == 0


def test_a_page_loses_the_characters_that_every_other_format_does():
    every = "".join(chr(code) for code in range(0x10000) if code != 10 and not 0xD800 <= code <= 0xDFFF)
    assert printable(every).decode() == one_line(every)

"""The HTML report in a real browser."""

import os
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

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
    page.on("request", lambda request: request.url.endswith("report.html") or trouble.append(request.url))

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
    assert function.locator(".stage").first.locator(".channel").count() == 3
    assert len(function.locator("polyline").get_attribute("points").split()) > 100
    assert all(
        words in function.inner_text()
        for words in ("Systematic capability", "assessment 3", "Working: valves", "Assumed:")
    )


def test_findings_can_be_filtered_and_paper_gets_them_all(show):
    page = show(
        ROOT / "specs/failing/niosh-example-8.yaml", ROOT / "specs/gl-005.yaml", "--config", ROOT / "pyproject.toml"
    )
    rows = page.locator(".unit tr[data-status]:visible")
    everything = rows.count()
    page.select_option("#status", "fail")
    assert 0 < rows.count() < everything
    assert all("✗ FAIL" in text for text in rows.all_inner_texts())
    assert page.locator("#portfolio tbody tr:visible").count() == 1
    page.fill("#words", "sff-constraint")
    assert (rows.count(), page.inner_text("#shown")) == (1, f"Showing 1 of {everything} findings")
    page.emulate_media(media="print")
    assert rows.count() == everything
    assert page.pdf().startswith(b"%PDF")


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
    assert "switches, wire, breaker" in page.inner_text(".trace")

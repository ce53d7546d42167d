"""The report in headless Chromium."""

import json
import shutil
from dataclasses import replace
from xml.etree import ElementTree

import pytest

import prover
from prover.algebra import LinearMap, Ring
from prover.auditing.result import AuditFailure
from prover.reporting.entry import PAGE_ROWS
from prover.reporting.page import Report
from prover.wording import printable
from tests.schemes import classical, strassen
from tests.writers.subjects import HOSTILE_FILE, result_of

webdriver = pytest.importorskip("selenium.webdriver", reason="the report's browser tests need selenium")
WebDriverWait = pytest.importorskip("selenium.webdriver.support.wait").WebDriverWait

HOSTILE = printable(HOSTILE_FILE)


@pytest.fixture(scope="module")
def browser():
    binary = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    driver = shutil.which("chromedriver")
    if not binary or not driver:
        pytest.skip("the report's browser tests need chromium and chromedriver")
    options = webdriver.ChromeOptions()
    options.binary_location = binary
    for flag in ("headless", "no-sandbox", "disable-dev-shm-usage", "window-size=1280,1000"):
        options.add_argument(f"--{flag}")
    options.set_capability("goog:loggingPrefs", {"performance": "ALL", "browser": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as chrome:
        yield chrome


def written(folder, outcomes):
    with Report(folder / "report.html") as report:
        for outcome in outcomes:
            report.add(outcome)
    return (folder / "report.html").as_uri()


def hostile():
    return result_of(strassen(), HOSTILE_FILE, published=19, notes=(HOSTILE_FILE,))


@pytest.fixture(scope="module")
def short_report(tmp_path_factory):
    outcomes = [
        result_of(strassen(Ring.GF2), "s10.json", published=1200),
        AuditFailure("broken <i>.json", "<img src=x onerror=alert(1)> is not a number"),
        hostile(),
        result_of(classical(2, 3, 4), "s9.json", published=120),
        result_of(LinearMap.from_dense([[1, 1], [1, -1]]), "lone.txt"),
    ]
    return written(tmp_path_factory.mktemp("short"), outcomes)


@pytest.fixture(scope="module")
def long_report(tmp_path_factory):
    small = result_of(LinearMap.from_dense([[1, 1]]), "")
    outcomes = [*(replace(small, name=f"map{n}") for n in range(PAGE_ROWS + 9)), hostile()]
    return written(tmp_path_factory.mktemp("long"), outcomes)


@pytest.fixture
def visit(browser):
    """Opens a page. When the test ends, the page has asked for nothing, logged nothing and run no name."""
    opened = []

    def open_page(address):
        browser.get("about:blank")
        browser.get_log("performance")
        browser.get(address)
        opened.append(address.partition("#")[0])

    yield open_page
    events = (json.loads(entry["message"])["message"] for entry in browser.get_log("performance"))
    asked = [e["params"]["request"]["url"] for e in events if e["method"] == "Network.requestWillBeSent"]
    assert [url for url in asked if not url.startswith("data:")] == opened
    assert browser.get_log("browser") == []
    assert browser.title.startswith("Audit of")
    assert len(browser.find_elements("css selector", "script, img, i")) == 1


def find(browser, selector):
    return browser.find_element("css selector", selector)


def column(browser, key):
    script = "return Array.from(document.querySelectorAll(arguments[0]), (cell) => cell.textContent)"
    return browser.execute_script(script, f"#results tr[data-verdict]:not([hidden]) td.{key}")


def test_sorts_numbers_as_numbers_with_blanks_last(browser, visit, short_report):
    visit(short_report)
    find(browser, "th.published").click()
    # s10.json is over GF(2), and comes first either way: models are not ranked against each other.
    assert column(browser, "file")[:3] == ["s10.json", HOSTILE, "s9.json"]
    find(browser, "th.published").click()
    assert column(browser, "published") == ["1,200", "120", "19", "–"]
    find(browser, "th.file button").send_keys("\n")
    assert column(browser, "file") == [HOSTILE, "broken <i>.json", "lone.txt", "s9.json", "s10.json"]


@pytest.mark.parametrize(
    ("words", "verdict", "expected"),
    [
        ("2X3x4", "", ["s9.json"]),
        ("json gf(2)", "", ["s10.json"]),
        ("<script>", "", [HOSTILE]),
        ("", "error", ["broken <i>.json"]),
        ("json", "optimal", ["s10.json", "s9.json"]),
        ("", "open", []),
        ("nothing", "", []),
    ],
)
def test_filters(browser, visit, short_report, words, verdict, expected):
    visit(short_report)
    find(browser, "#filter").send_keys(words)
    find(browser, f"#verdict option[value='{verdict}']").click()
    assert column(browser, "file") == expected
    assert find(browser, "#count").text == f"{len(expected)} of 5"


def assert_hostile_details(browser):
    WebDriverWait(browser, 20).until(lambda _: find(browser, ".details h3"))
    assert find(browser, ".details h3").text == HOSTILE
    assert find(browser, ".details .command").text.startswith("cn122-prove verify scheme-")
    assert "m7 = " in find(browser, ".details .program").text
    assert find(browser, ".details svg.circuit").size["width"] > 500
    assert "target" in find(browser, ".details .proof").text


def test_a_name_opens_and_closes_its_details(browser, visit, short_report):
    visit(short_report)
    assert not find(browser, "#scheme-3").is_displayed()
    find(browser, "a[href='#scheme-3']").click()
    assert_hostile_details(browser)
    find(browser, "th.upper").click()
    assert find(browser, "tr:has(+ .details) .file").text == HOSTILE
    find(browser, "a[href='#scheme-3']").click()
    assert not browser.find_elements("css selector", ".details")


def test_a_long_table_sorts_and_filters_the_rows_not_yet_shown(browser, visit, long_report):
    visit(long_report)
    assert len(column(browser, "file")) == PAGE_ROWS
    find(browser, "#more").click()
    assert len(column(browser, "file")) == PAGE_ROWS + 10
    find(browser, "th.rank").click()
    assert column(browser, "file")[0] == HOSTILE
    find(browser, "#filter").send_keys(f"map{PAGE_ROWS + 8}")
    assert column(browser, "file") == [f"map{PAGE_ROWS + 8}"]


def test_a_link_opens_compressed_details(browser, visit, long_report):
    visit(f"{long_report}#scheme-{PAGE_ROWS + 10}")
    assert_hostile_details(browser)


def test_a_column_of_the_plot_opens_its_scheme(browser, visit, tmp_path):
    visit(written(tmp_path, [hostile(), *(result_of(classical(1, n, 1), f"dot{n}") for n in range(1, 10))]))
    find(browser, "#filter").send_keys("dot")
    browser.find_elements("css selector", "#plot .column")[-1].click()
    assert_hostile_details(browser)


def test_the_plot_saves_as_an_svg_file(browser, visit, short_report, tmp_path):
    browser.execute_cdp_cmd(
        "Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(tmp_path)}
    )
    visit(short_report)
    find(browser, "#plot button").click()
    saved = tmp_path / "plot.svg"
    WebDriverWait(browser, 20, 0.1).until(lambda _: saved.exists() and saved.stat().st_size)
    root = ElementTree.parse(saved).getroot()
    assert ".plot .upper" in root.find("{http://www.w3.org/2000/svg}style").text
    assert "1,200" in root.itertext()


def test_a_certificate_downloads_and_is_valid(browser, visit, long_report, tmp_path):
    browser.execute_cdp_cmd(
        "Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(tmp_path)}
    )
    visit(f"{long_report}#scheme-{PAGE_ROWS + 10}")
    WebDriverWait(browser, 20).until(lambda _: find(browser, ".details a[download]")).click()
    saved = tmp_path / find(browser, ".details .command").text.split()[-1]
    WebDriverWait(browser, 20, 0.1).until(lambda _: saved.exists() and saved.stat().st_size)
    assert prover.verify(saved, source=strassen())


def test_nothing_runs_off_a_phone_screen(browser, visit, short_report):
    phone = {"width": 390, "height": 800, "deviceScaleFactor": 1, "mobile": True}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", phone)
    try:
        visit(f"{short_report}#scheme-3")
        parts = [find(browser, each).rect for each in ("#plot svg", "td.verdict", ".details .proof")]
    finally:
        browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
    assert all(0 < part["x"] + part["width"] <= phone["width"] for part in parts)

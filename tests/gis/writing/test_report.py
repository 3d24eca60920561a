import json
import os
import shlex
import shutil

import pytest
from farms import frames
from selenium import webdriver

NAME = "<script>document.title='run'</script>"


@pytest.fixture
def browser():
    programs = shutil.which("chromium"), shutil.which("chromedriver")
    if not all(programs):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not installed")
    options = webdriver.ChromeOptions()
    options.binary_location = programs[0]
    quiet = "disable-gpu disable-quic no-first-run disable-background-networking disable-sync"
    for flag in ["headless", "disable-component-update", *quiet.split()]:
        options.add_argument(f"--{flag}")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(programs[1])) as driver:
        yield driver


def test_the_report_works_offline_and_reproduces_its_run(browser, summary_of, farm_files, tmp_path):
    turbines = frames()[0]
    turbines.loc[:1, "id"] = [NAME, "=1+1"]
    turbines.to_file(farm_files[0])
    report = tmp_path / "report.html"
    summary = summary_of(
        *farm_files, "--bound", "--seed", 7, "--max-feeders", 3, "--report", report
    )
    browser.get(report.as_uri())

    def found(selector):
        return browser.find_elements("css selector", selector)

    assert len(found("svg.map path.cable")) == 12
    assert found("svg.map")[0].size["height"] > 300
    assert found("#total_cost")[0].text == f"{summary['total_cost']:,.0f}"
    assert found("#gap")[0].text == f"{summary['gap']:.2%}"
    assert "thick" in found(".legend")[0].text
    assert found(".scale text")[0].text.endswith("m")
    assert {NAME, "=1+1"} <= {label.text for label in found("svg.map text")}
    assert not found("script")
    assert browser.get_log("browser") == []
    events = [json.loads(entry["message"])["message"] for entry in browser.get_log("performance")]
    sent = [e["params"] for e in events if e["method"] == "Network.requestWillBeSent"]
    urls = {
        request["request"]["url"] for request in sent if request["documentURL"] == report.as_uri()
    }
    assert urls - {"data:,"} == {report.as_uri()}

    words = shlex.split(found("#command")[0].text)
    assert summary_of(*words[2:5], *words[7:])["total_cost"] == summary["total_cost"]

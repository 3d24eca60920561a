import json
import shlex

import shapely
from farms import frames
from grounds import hills, shapes_layer, write_raster

import windcable

NAME = "<script>document.title='run'</script>"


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


def test_the_report_shows_the_terrain_and_a_profile_of_each_feeder(browser, tmp_path):
    river = shapely.LineString([(1300, -2000), (1300, 5000)])
    design = windcable.design(
        *frames(),
        effort="quick",
        elevation=write_raster(tmp_path / "heights.tif", 30 * hills(1)),
        barriers=shapes_layer([river], cost=[9000], name=[NAME]),
    )
    (report := tmp_path / "report.html").write_text(design.to_html(), encoding="utf-8")
    browser.get(report.as_uri())

    def found(selector):
        return browser.find_elements("css selector", selector)

    decode = (
        "const picture = new Image(); picture.src = arguments[0].href.baseVal;"
        "return picture.decode().then(() => picture.width)"
    )
    assert browser.execute_script(decode, found("svg.map image.terrain")[0]) == 900
    assert len(found("svg.profile")) == design.summary["feeders"]
    assert len(found("svg.profile polyline")) == 12
    assert len(found("svg.map .crossing")) == len(design.crossings) > 0
    assert found("#ground_cost")[0].text == f"{design.summary['ground_cost']:,.0f}"
    assert f"1 ({NAME})" in {cell.text for cell in found("td")}
    assert not found("script")
    assert browser.get_log("browser") == []

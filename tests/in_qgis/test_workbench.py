"""The panel, worked through its own widgets and map tools in QGIS's window."""

import json

import geopandas as gpd
import pandas as pd
import pyogrio
import pytest

import windcable


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("workbench")


@pytest.fixture(scope="module")
def seen(qgis, folder):
    return qgis.desktop("workbench.py", folder)


def figure(text):
    return int(text.replace(",", ""))


def test_what_is_missing_or_wrong_is_named_by_its_label(seen):
    assert seen["without_layers"] == "Choose a layer for “Turbines”."
    assert "give “Turbine rating (MW)”" in seen["without_ratings"]
    assert "“Voltage (kV)” must be a number, not '6,6'" in seen["wrong_number"]
    assert "Select some cables" in seen["nothing_selected"]


def test_options_are_searched_and_marked(seen):
    assert (seen["found"], seen["marked"]) == ([True, False, False], [True, False])


def test_a_cancelled_run_leaves_no_variant_and_a_whole_one_needs_no_edit(seen):
    assert seen["cancelled"] == ["Cancelled.", []]
    total, checked, is_edited, faults = seen["designed"]
    assert (checked, is_edited, faults) == ([total, 0], False, ["No rule is broken."])


def test_three_clicks_reconnect_a_turbine_at_the_cost_under_the_pointer(seen):
    first, (total, checked, change) = seen["designed"][0], seen["reconnected"]
    assert checked == [total, 0]
    assert figure(seen["tip"].split(": ")[1]) == pytest.approx(total - first, abs=1)
    assert change.startswith(f"Last change: {seen['tip'].split(': ')[1]}")
    assert seen["loads"] == [True, True]
    assert seen["undone"] == [first, True, False]


def test_an_edit_with_the_tools_of_qgis_is_priced_and_takes_one_undo(seen):
    total, checked, is_renamed, faults = seen["dragged"]
    assert (checked, is_renamed) == ([total, len(faults)], True)
    assert "cross" in faults[0]
    assert seen["fault_scale"] == pytest.approx(10_000)
    assert (seen["undone_by_qgis"], seen["redone"]) == ([seen["designed"][0], True], [total, True])


def test_quick_edits_end_on_the_right_total_although_the_worker_dies(seen):
    assert seen["quick_edits"] == [seen["reconnected"][0], True]


def test_the_cables_follow_a_substation_there_and_back(seen):
    change, total, checked, _ = seen["moved"]
    assert (change != 0, checked, seen["moved_back"]) == (True, [total, 0], 0)


def test_the_rest_is_designed_around_the_marked_links(seen):
    assert seen["saved"] == [seen["reconnected"][0], False]
    assert seen["steered"] == [True, False]
    total, checked, label = seen["second"]
    assert (checked, label) == ([total, 0], "Keep (1)")


def test_variants_are_compared_copied_renamed_and_deleted(seen):
    names, costs, _, differences = list(zip(*seen["table"]))[:4]
    assert names == ("Variant 1", "<b>[% 1 + 1 %]", "Variant 3")
    assert list(map(figure, costs)) == [seen[key][0] for key in ("saved", "second", "rings")]
    assert figure(differences[2]) == pytest.approx(figure(costs[2]) - figure(costs[0]), abs=1)
    assert seen["rings"][1:] == [[seen["rings"][0], 0], False]
    assert seen["changes"][0] > 2
    assert (seen["taken"], seen["visible"]) == ("branched", ["Variant 1"])
    assert seen["copy"] == [seen["saved"][0], "Copy of Variant 1"]
    rings, trees = seen["colours"]
    assert all(rings[name] == trees[name] for name in set(rings) & set(trees))


def test_the_project_keeps_everything_beside_it(seen, folder):
    total = seen["edit_across_saving"][0]
    assert seen["edit_across_saving"] == [total, total]
    assert seen["cleared"] == [[], ""]
    assert seen["reopened"] == [total, True, "66", ["<b>[% 1 + 1 %]"]]
    assert seen["are_valid"]
    assert json.loads(seen["state"])["variants"] == "./walney.variants.gpkg"
    file = folder / "project" / "walney.variants.gpkg"
    assert "variant_4" not in pyogrio.list_layers(file)[:, 0]
    verdict = windcable.check(f"{file}|layername=variant_2")
    assert verdict.total_cost == pytest.approx(total, abs=1)
    cables = gpd.read_file(file, layer="variant_2")
    assert cables.cost.sum() == pytest.approx(verdict.summary["investment"])


def test_the_sheet_and_the_documents_are_of_the_edited_variant(seen, folder):
    total = seen["reopened"][0]
    assert seen["styles"] == ["By cable type", "By feeder", "By utilisation", "By voltage rise"]
    assert seen["classes"][3:5] == ["Utilisation up to 100 %", "Utilisation over 100 %"]
    parts = "Label", "Legend", "Map", "ScaleBar"
    assert {f"QgsLayoutItem{part}" for part in parts} <= set(seen["items"])
    assert "<b>[% 1 + 1 %]" in seen["labels"]
    assert any(label.startswith(f"{total:,}") for label in seen["labels"])
    assert (folder / "sheet.pdf").stat().st_size > 10_000
    assert len(pd.read_excel(folder / "documents" / "schedule.xlsx")) == 87
    assert f"{total:,}" in (folder / "documents" / "report.html").read_text(encoding="utf-8")
    assert seen["asked_before_replacing"]


def test_saved_settings_serve_the_panel_and_python(seen, folder):
    assert seen["from_settings"] == seen["designed"][0]
    design = windcable.design(settings=folder / "farm" / "panel.toml")
    assert design.total_cost == pytest.approx(seen["designed"][0], abs=1)


@pytest.fixture(scope="module")
def on_land(qgis, tmp_path_factory):
    folder = tmp_path_factory.mktemp("on_land")
    return {**qgis.desktop("workbench_on_land.py", folder, "de"), "folder": folder}


def test_the_onshore_example_is_priced_with_the_layers_on_its_map(on_land):
    total, checked, edited = on_land["designed"]
    assert (checked, edited) == ([total, 0], [])
    assert on_land["dearer_zones"] > total + 10_000
    assert on_land["zones_undone"] == total
    assert on_land["names"] == [
        f"{name} (Variante 1)" for name in ("Querungen von Barrieren", "Kabel", "Gräben")
    ]


def test_the_trenches_follow_an_edit_and_are_saved_or_discarded_with_it(on_land):
    total, checked, ground = on_land["reconnected"]
    assert (checked[0], total != on_land["designed"][0]) == (total, True)
    assert ground[0] == pytest.approx(ground[1])
    assert on_land["discarded"] == [on_land["designed"][0], []]
    assert on_land["saved"] == [total, []]
    file = on_land["folder"] / "land.variants.gpkg"
    verdict = windcable.check(f"{file}|layername=variant_1")
    assert verdict.total_cost == pytest.approx(total, abs=1)
    trenches = gpd.read_file(file, layer="variant_1_trenches")
    assert trenches.cost.sum() == pytest.approx(verdict.summary["ground_cost"])


def test_a_saved_example_reopens_whole(on_land):
    assert on_land["reopened"] == [on_land["saved"][0], 0]


def test_what_the_user_removes_or_filters_is_named(on_land):
    assert "Filter" in on_land["filtered"]
    assert "„Wege“ wurde entfernt" in on_land["without_roads"]
    assert on_land["cables_again"] == 24
    assert on_land["newer"] == [False, True]


@pytest.fixture(scope="module")
def detours(qgis, tmp_path_factory):
    return qgis.desktop("workbench_detours.py", tmp_path_factory.mktemp("detours"))


def test_undo_takes_the_edits_back_in_order_whatever_their_layer(detours):
    first, (one_move, two_moves) = detours["designed"], detours["moved"]
    assert len({first, one_move, two_moves}) == 3
    assert detours["undone"] == [one_move, first, False]
    assert detours["undone_after_switching"] == first


def test_the_undo_of_qgis_takes_a_moved_node_along_with_its_cables(detours):
    assert detours["undone_by_qgis"] == [detours["designed"], False]
    assert detours["redone_by_qgis"] == 0


def test_quick_clicks_through_the_variants_need_one_worker(detours):
    assert (detours["most_workers"], detours["after_switching"]) == (1, detours["designed"])


def test_discarded_cables_that_no_longer_fit_show_no_total(detours):
    total, (fault,), is_edited = detours["unfit"]
    assert (total, "no longer fit" in fault, is_edited) == (None, True, False)
    total, checked = detours["fit_again"]
    assert checked == [total, 0]


def test_a_stated_type_outlasts_other_edits(detours):
    assert detours["types"] == ["Cu 500"] * 4


def test_a_variant_takes_the_layer_that_replaces_a_removed_one(detours):
    before, after, notice = detours["with_new_border"]
    assert (detours["without_border"], after, "was removed" in notice) == (None, before, True)


def test_a_project_saved_during_a_run_gets_its_variants_afterwards(detours):
    warning, file, must_be_saved = detours["saved_in_a_run"]
    assert ("Save again" in warning, file, must_be_saved) == (True, "sea.variants.gpkg", True)


def test_a_project_opens_as_it_was_saved_but_for_a_deleted_variant(detours):
    assert detours["reopened"] == [0, "By cable type", ""]
    assert ("variant_2" in detours["tables"], "variant_3" in detours["tables"]) == (True, False)


def test_faults_turn_a_row_red_and_a_discarded_edit_leaves_no_style_behind(detours):
    assert (detours["faulty"], detours["legend_is_back"]) == ([True, 0xD7], True)


def test_a_layer_that_is_no_variant_is_copied_only_after_a_question(detours):
    assert not detours["copied_unasked"]


def test_the_name_of_a_deleted_layer_is_not_used_again(detours):
    assert detours["keys"] == ["variant_1", "variant_2", "variant_4"]


def test_the_export_cables_follow_the_grid_point(detours):
    before, after = detours["export"]
    assert after > before + 10_000


def test_links_with_the_same_names_in_two_sites_are_marked_apart(detours):
    assert detours["marks"] == "Keep (2)"


def test_the_installation_rules_are_kept_shown_and_judged(qgis, tmp_path):
    seen, no_fault = qgis.desktop("workbench_installation.py", tmp_path), ["No rule is broken."]
    total, checked, faults = seen["designed"]
    assert (checked, faults, seen["sectors"]) == ([total, 0], no_fault, [89, "SimpleFill"])
    assert "the run-in is 150 m" in " ".join(seen["dragged"])
    assert "the bend radius of 100 m" in " ".join(seen["dragged"])
    assert (seen["reconnected"], seen["moved"]) == (no_fault, [no_fault, True, True])


def test_both_gaps_are_shown_until_the_layout_changes(qgis, tmp_path):
    seen = qgis.desktop("workbench_gaps.py", tmp_path)
    assert 0 <= 2 * float(seen["proven"]["Gap %\non routes"]) < float(seen["proven"]["Gap %"])
    assert not {"Gap %", "Gap %\non routes"} & set(seen["edited"])


def test_a_comparison_makes_variants_and_an_edit_may_build_a_substation(qgis, tmp_path):
    seen = qgis.desktop("workbench_comparison.py", tmp_path)
    names = [f"substation_price={price}, max_feeders=" for price in (1000, 90_000_000)]
    assert ([row[0] for row in seen["table"]], seen["built"]) == (names, [2, 1])
    assert seen["notices"].count("max_feeders=1: There are too few feeders") == 2
    cheap, dear = ([figure(cell or "0") for cell in row[1:4]] for row in seen["table"])
    assert cheap[1] > 0 and dear[2] == pytest.approx(sum(dear[:2]) - sum(cheap[:2]), abs=2)
    assert seen["reconnected"] == [2, True]
    assert seen["cancelled"] == 2

import geopandas as gpd
import pytest
import shapely
from farms import frames, layers_in


def test_the_summary_matches_the_layer(summary_of, farm_files, tmp_path):
    summary = summary_of(*farm_files)
    layer = gpd.read_file(tmp_path / "out.gpkg", layer="cables")
    assert summary["total_cost"] == pytest.approx(layer["cost"].sum())
    assert summary["total_length_m"] == pytest.approx(layer.length.sum())
    assert summary["feeders"] == (layer.to_id == "S1").sum()
    assert summary["solve_seconds"] > 0


def with_geometry(geometry):
    def change(turbines):
        turbines.loc[2, "geometry"] = geometry
        return turbines

    return change


@pytest.fixture
def refusal(command, farm_files, tmp_path):
    """The message of a run that must fail and leave the folder as it was."""

    def run(*options, output=tmp_path / "out.geojson"):
        (tmp_path / "out.geojson").write_text("an earlier result")
        before = {path: path.read_bytes() for path in tmp_path.iterdir()}
        done = command("design", *farm_files, "-o", output, *options)
        assert done.exit_code == 2
        assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before
        return done.stderr

    return run


@pytest.mark.filterwarnings("ignore:'crs' was not provided")
@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda turbines: turbines[:0], "no features"),
        (with_geometry(None), "no geometry: 3 (T3)"),
        (with_geometry(shapely.box(0, 0, 1, 1)), "Polygon, not a single point: 3 (T3)"),
        (lambda turbines: turbines.set_crs(None, allow_override=True), "names no CRS"),
        (lambda turbines: turbines.set_crs(4326, allow_override=True), "Is the CRS right"),
        (with_geometry(frames()[0].geometry[0]), "one position: T1 = T3"),
    ],
)
def test_bad_turbines_are_named(refusal, farm_files, change, message):
    change(frames()[0]).to_file(farm_files[0])
    assert message in refusal()


@pytest.mark.parametrize(
    ("table", "messages"),
    [
        ("name,capacity\na,5\n", ["cost_per_m"]),
        ("name,capacity,cost_per_m\n", ["no rows"]),
        ("name,capacity,cost_per_m\na,5,10\nb,8,-3\n", ["row", "positive number", "'-3'"]),
        ("name,capacity,cost_per_m\na,many,10\n", ["row", "capacity", "'many'"]),
        ("name,capacity,cost_per_m\na,5,nan\n", ["positive number"]),
        ("name,capacity,cost_per_m\na,5,10\na,8,20\n", ["its own name"]),
        ("name,capacity,cost_per_m\na,0.5,10\n", ["No cable type carries even one turbine"]),
    ],
)
def test_bad_cable_tables_are_named(refusal, farm_files, table, messages):
    farm_files[2].write_text(table)
    text = refusal()
    assert all(message in text for message in messages), text


def test_small_substations_are_refused_with_both_figures(refusal):
    text = refusal("--substation-capacity", 7)
    assert "7 turbines" in text
    assert "12 turbines" in text


def test_missing_and_damaged_inputs_are_named(refusal, farm_files):
    farm_files[1].write_text("no database")
    assert "cannot be read" in refusal()
    farm_files[1].unlink()
    assert "there is no file" in refusal()


def test_outputs_that_cannot_be_written_are_named(refusal, tmp_path):
    assert "folder does not exist" in refusal(output=tmp_path / "nowhere" / "out.gpkg")
    assert "must end in one of" in refusal(output=tmp_path / "out.doc")
    assert "folder does not exist" in refusal("--summary", tmp_path / "nowhere" / "summary.json")


def test_an_output_never_replaces_an_input(refusal, farm_files):
    assert "replace an input" in refusal(output=f"{farm_files[0]}|layername=turbines")
    assert "replace an input" in refusal("--summary", farm_files[2])


def test_a_geopackage_keeps_its_other_layers(command, farm_files):
    project = farm_files[0]
    frames()[1].to_file(project, layer="substations")
    inputs = [f"{project}|layername=turbines", f"{project}|layername=substations", farm_files[2]]
    for _ in range(2):
        assert command("design", *inputs, "-o", project).exit_code == 0
    sizes = {name: len(gpd.read_file(project, layer=name)) for name in layers_in(project)}
    assert sizes == {"turbines": 12, "substations": 1, "cables": 12}
    assert (
        "pick one of its layers" in command("design", *farm_files, "-o", f"{project}.json").stderr
    )


@pytest.mark.filterwarnings("ignore:'crs' was not provided")
def test_the_crs_option_serves_inputs_that_name_none(summary_of, farm_files):
    expected = summary_of(*farm_files)["total_cost"]
    frames()[0].set_crs(None, allow_override=True).to_file(farm_files[0])
    assert summary_of(*farm_files, "--crs", "EPSG:32631")["total_cost"] == expected

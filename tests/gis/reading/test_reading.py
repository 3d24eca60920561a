import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import saved_farms as saved
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from saved_farms import SUBSTATIONS, TURBINES

import windcable
from windcable.gis.reading.cables.cable_table import read_cable_table
from windcable.gis.reading.tables import limits
from windcable.options import FarmOptions
from windcable.options.description import flag_of


@pytest.mark.parametrize("way", saved.WAYS)
def test_each_way_to_save_a_farm_costs_the_same(way, summary_of, tmp_path):
    inputs, options = saved.save(way, tmp_path)
    words = [word for name, value in options.items() for word in (flag_of(name), value)]
    cost = summary_of(*inputs.values(), *words)["total_cost"]
    assert cost == pytest.approx(saved.expected_cost(), rel=0.002)
    assert saved.ids_in(tmp_path / "out.gpkg") == TURBINES.id.tolist()


def read(content, folder, log=None, **options):
    control = windcable.Control(
        on_message=lambda level, text: (log if log is not None else []).append(text)
    )
    return read_cable_table(saved.text(content)(folder), FarmOptions(**options), control)


@pytest.mark.parametrize(
    ("content", "message", "options", "cost"),
    [
        (
            "name;capacity;cost_per_m\na;5;1.250\n",
            "may be 1.25 or 1250",
            {"decimal": "comma"},
            1250,
        ),
        (
            'name,capacity,cost_per_m\na,5,"1,250"\n',
            "may be 1250 or 1.25",
            {"decimal": "point"},
            1250,
        ),
        ("name,capacity,cost\na,5,2000\n", "per m or per km", {"cost_unit": "km"}, 2),
        ("name,rating,cost_per_m\na,5,7\n", "turbines, MW or A", {"capacity_unit": "MW"}, 7),
        (
            "name,capacity,ampacity_a,cost_per_m\na,5,300,7\n",
            "both 'capacity' and 'ampacity_a'",
            {"capacity_column": "Capacity"},
            7,
        ),
        (
            "name,capacity,offer\na,5,7\n",
            "cost_per_m",
            {"cost_column": "offer", "cost_unit": "m"},
            7,
        ),
    ],
)
def test_two_readings_stop_the_run_and_an_option_settles_them(
    content, message, options, cost, tmp_path
):
    with pytest.raises(windcable.InputError, match=message):
        read(content, tmp_path)
    assert read(content, tmp_path, **options).cost_per_m.tolist() == [cost]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("name,capacity,cost_per_m\na,5,144,5\n", "row 2 has 4 cells"),
        ('name,capacity,cost_per_m\na,5,"7\nb,6,8\n', "quotation mark"),
        ("name,Short-circuit current (kA),cost_per_m\na,5,7\n", "needs a column"),
        ("Typ;Kapazität (µF/km);Kosten (€/m)\na;0,2;7\n", "needs a column"),
        ("name,capacity,cost_per_m\na,5,7 €/km\n", "contradicts"),
        ("name,capacity,cost_per_m\na,5,7\nb,6,8\nTotal,11,15\n", "row 4 is a total"),
        ("name,capacity,cost_per_m\na,5,12 34\n", "positive number"),
    ],
)
def test_what_could_be_misread_is_refused(content, message, tmp_path):
    with pytest.raises(windcable.InputError, match=message):
        read(content, tmp_path)


@pytest.mark.parametrize("header", ["Cost (£/drum)", "Price (ezer HUF/km)"])
def test_a_named_column_with_an_unknown_unit_is_refused(header, tmp_path):
    with pytest.raises(windcable.InputError, match="not understood"):
        read(f"name,capacity,{header}\na,5,7\n", tmp_path, cost_column=header, cost_unit="km")


def test_an_unused_price_is_a_warning(tmp_path):
    log = []
    read(
        "name,capacity,cost_per_m,Laying (EUR/m),Voltage (kV),Colour\na,5,7,9,33,red\n",
        tmp_path,
        log,
    )
    assert [line.split("'")[1] for line in log[1:]] == ["Laying (EUR/m)"]


def test_the_log_says_which_column_was_read_as_what(tmp_path):
    log = []
    read("Typ;Nennstrom;Preis (€/km);Farbe\na;300;9000;rot\n", tmp_path, log)
    assert (
        "'Nennstrom' = capacity in A; 'Preis (€/km)' = price per km; 'Farbe' = not used" in log[0]
    )


@settings(max_examples=300)
@given(st.sampled_from(sorted(saved.CABLE_TABLES)), st.integers(0, 10**6))
def test_a_damaged_table_gives_a_table_or_a_plain_error(tmp_path_factory, way, seed):
    path = saved.CABLE_TABLES[way](tmp_path_factory.getbasetemp())
    rng, content = np.random.default_rng(seed), bytearray(path.read_bytes())
    for _ in range(rng.integers(1, 5)):
        start = rng.integers(len(content) + 1)
        junk = rng.choice(list(b'\0\n\r",;.\t-e9\xff\xc3\x81 '), rng.integers(4)).tolist()
        content[start : start + rng.choice([0, 1, 5, 999])] = junk
    path.write_bytes(content)
    try:
        table = read_cable_table(path, FarmOptions(), windcable.Control.silent())
    except windcable.InputError as error:
        assert str(error).startswith("Cable table")
    else:
        assert (table.cost_per_m > 0).all()
        assert np.isfinite(table.rating).all()


def design(turbines=TURBINES, substations=SUBSTATIONS, cables=None, **options):
    table = pd.DataFrame({"name": ["a"], "capacity": [5], "cost_per_m": [1]})
    return windcable.design(
        turbines, substations, table if cables is None else cables, method="mst", **options
    )


def test_implausible_points_are_refused_by_name():
    with pytest.raises(windcable.InputError, match=r"duplicate id in 'id': 1 \(001\), 2 \(001\)"):
        design(TURBINES.replace({"id": {"002": "001"}}))
    with pytest.raises(windcable.InputError, match=r"look like degrees.*001"):
        design(TURBINES.to_crs(4326).set_crs(32631, allow_override=True))
    swapped = SUBSTATIONS.to_crs(4326)
    swapped.geometry = shapely.transform(swapped.geometry.values, lambda points: points[:, ::-1])
    with pytest.raises(windcable.InputError, match=r"from every turbine: S1.*swapped"):
        design(substations=swapped)


def test_a_malformed_geojson_feature_is_not_dropped_in_silence(tmp_path):
    path = saved.layer(TURBINES, "t.geojson")(tmp_path)
    path.write_text(path.read_text().replace('"Feature"', '"feature"', 1))
    with pytest.raises(windcable.InputError, match="malformed"):
        design(path)


def test_an_option_picks_the_id_field():
    tagged = TURBINES.assign(tag=[f"A{number}" for number in range(10)])
    assert design(tagged, id_field="TAG").cables.from_id[3] == "A3"


def test_input_beyond_a_limit_is_refused(tmp_path):
    crowd = gpd.GeoDataFrame(geometry=shapely.points(np.zeros((50_001, 2))), crs=32631)
    border = gpd.GeoDataFrame(
        geometry=[shapely.Polygon(np.arange(1_000_002).reshape(-1, 2))], crs=32631
    )
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(limits.TABLE_BYTES + 1)
    for message, arguments in {
        "50,000 turbines": {"turbines": crowd},
        "2,000 substations": {"substations": crowd},
        "500,000 vertices": {"border": border},
        "20,000,000 bytes": {"cables": tmp_path / "huge.csv"},
        "200 cable types": {"cables": saved.text(saved.CLEAN + "x,1,1\n" * 200)(tmp_path)},
        "200 columns": {"cables": saved.text("a," * 300 + "x", name="wide.csv")(tmp_path)},
        "100,000 rows": {
            "turbines": saved.text("x,y\n" + "1,2\n" * 100_001, name="long.csv")(tmp_path)
        },
    }.items():
        with pytest.raises(windcable.InputError, match=f"limit of {message}"):
            design(**arguments)


@pytest.mark.parametrize("suffix", [".geojson", ".shp", ".dxf"])
def test_each_output_format_can_be_written_twice_and_read(suffix, command, farm_files, tmp_path):
    for _ in range(2):
        assert (
            command(
                "design", *farm_files, "--effort", "quick", "-o", tmp_path / f"out{suffix}"
            ).exit_code
            == 0
        )
    layer = gpd.read_file(tmp_path / f"out{suffix}")
    assert len(layer) == 12
    assert set(layer["Layer" if suffix == ".dxf" else "cable_type"]) == {"thin", "thick"}

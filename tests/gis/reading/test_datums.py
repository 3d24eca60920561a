import geopandas as gpd
import numpy as np
import pyproj
import pytest
import shapely
from farms import frames, scatter

import windcable
from windcable.gis.reading.geometry.crs import degrees_of, geographic_crs_of, reprojected

CABLES = frames()[2]
# EPSG:1314, the shift for all of Great Britain. PROJ uses it only within its area.
OSGB = "+proj=tmerc +lat_0=49 +lon_0=-2 +k=0.9996012717 +x_0=400000 +y_0=-100000 +ellps=airy "
OSGB += "+towgs84=446.448,-125.157,542.06,0.15,0.247,0.842,-20.489"


def layer(points, crs):
    return gpd.GeoDataFrame(geometry=shapely.points(points), crs=crs)


@pytest.mark.parametrize("longitude", [1.2, 1.99, 2.48])
def test_a_datum_shift_does_not_end_at_the_edge_of_its_area(longitude):
    shift = pyproj.Transformer.from_crs(4326, OSGB, always_xy=True)
    station = np.array(shift.transform(longitude, 52.23))
    turbines = layer(scatter(0, 6) + station + 300, 27700)
    result = windcable.design(turbines, layer([(longitude, 52.23)], 4326), CABLES, effort="quick")
    feeder = result.cables[result.cables.to_id == "S1"].geometry.iloc[0]
    assert np.hypot(*(feeder.coords[-1] - station)) < 5
    assert result.warnings == []


def test_a_datum_with_no_known_shift_is_a_warning():
    turbines, substations, cables = frames()
    unknown = turbines.set_crs("+proj=utm +zone=31 +ellps=intl", allow_override=True)
    result = windcable.design(unknown, substations.to_crs(4326), cables, effort="quick")
    assert ["no transformation" in text for text in result.warnings] == [True]


@pytest.mark.parametrize("crs", ["local", 25832])
def test_plain_metres_are_not_rescaled(crs):
    turbines, substations = layer([(0, 1000), (0, 2000)], None), layer([(0, 0)], None)
    result = windcable.design(turbines, substations, CABLES, crs=crs, effort="quick")
    assert result.total_length_m == pytest.approx(2000, rel=1e-9)
    assert bool(result.warnings) == (crs != "local")


# Latitude first, grads from Paris, feet, westings, with heights, and with a shift of its own.
@pytest.mark.parametrize("name", [4326, 4807, 27572, 31467, 2277, 2053, 7405, OSGB])
def test_degrees_are_longitude_and_latitude_on_the_layers_own_datum(name):
    crs = pyproj.CRS(name)
    area = crs.area_of_use
    degrees = np.array([(area.west + 0.5, area.south + 1) if area else (1.0, 52.0)])
    points = reprojected(degrees, geographic_crs_of(crs), crs)
    assert degrees_of(points, crs) == pytest.approx(degrees, abs=1e-7)

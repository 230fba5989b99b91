"""Writes the winds and currents in `flows/`, and then their right values. Every one is made up."""

from typing import Any

import numpy as np
import pyproj
import right_flows
from numpy.typing import NDArray
from write import FOLDER, HOURS, LAT, LON, SINCE, island, message, netcdf, regular

Array = NDArray[Any]
Variables = dict[str, tuple[str, Any, dict[str, Any]]]

FLOWS = FOLDER / "flows"
TIME: Variables = {"time": ("time", HOURS.astype("f8"), SINCE)}
EAST, NORTH = {"units": "degrees_east"}, {"units": "degrees_north"}
MAPPINGS: dict[str, dict[str, Any]] = {
    "lambert": {
        "grid_mapping_name": "lambert_conformal_conic",
        "standard_parallel": [40.0, 60.0],
        "longitude_of_central_meridian": -25.0,
        "latitude_of_projection_origin": 45.0,
        "earth_radius": 6371008.8,
    },
    "polar": {
        "grid_mapping_name": "polar_stereographic",
        "standard_parallel": 70.0,
        "straight_vertical_longitude_from_pole": 130.0,
        "latitude_of_projection_origin": 90.0,
        "earth_radius": 6371008.8,
    },
    "rotated": {
        "grid_mapping_name": "rotated_latitude_longitude",
        "grid_north_pole_latitude": 30.0,
        "grid_north_pole_longitude": 140.0,
    },
}


def first(lon: Array, lat: Array, hours: float) -> Array:
    """A component that changes from each point and frame to the next, so that any shift or swap shows."""
    return np.asarray(0.6 + 0.5 * np.sin(2.1 * lon + 1.1 * lat + 0.4 * hours))


def second(lon: Array, lat: Array, hours: float) -> Array:
    return np.asarray(-0.4 + 0.5 * np.cos(1.3 * lon - 2.3 * lat - 0.3 * hours))


def bearing(lon: Array, lat: Array, hours: float) -> Array:
    """It passes through north, where a mean of the degrees would point south."""
    return np.asarray(150 * (second(lon, lat, hours) + 0.4) % 360)


def frames(field: Any, lon: Array, lat: Array, hours: Array = HOURS) -> Array:
    return np.array([field(lon, lat, hour) for hour in hours], "f4")


def write(name: str, variables: Variables) -> None:
    netcdf(f"flows/{name}", variables)


def in_degrees(lon: Array = LON, lat: Array = LAT) -> tuple[Variables, list[Array]]:
    return {"lon": ("lon", lon, EAST), "lat": ("lat", lat, NORTH)}, list(np.meshgrid(lon, lat))


def pair(names: str, order: str, places: list[Array], *attributes: dict[str, Any], hours: Array = HOURS) -> Variables:
    fields = zip(names.split(), [first, second], attributes, strict=True)
    return {name: (order, frames(field, places[0], places[1], hours), own) for name, field, own in fields}


def standard(template: str, ways: str, **more: Any) -> list[dict[str, Any]]:
    return [{"standard_name": template.format(way), "units": "m s-1"} | more for way in ways.split()]


def write_regular() -> None:
    order = "time lat lon"
    currents = standard("{}_sea_water_velocity", "eastward northward")
    axes, places = in_degrees()
    by_depth = {
        name: (
            "time depth lat lon",
            np.where(island(*places), np.nan, np.stack([100 * values, -30 * values], 1)).astype("f4"),
            own | {"units": "cm s-1"},
        )
        for name, (_, values, own) in pair("uo vo", order, places, *currents).items()
    }
    write("currents.nc", TIME | axes | {"depth": ("depth", [0.5, 10.0], {"units": "m"})} | by_depth)

    speed, direction = frames(first, *places), frames(bearing, *places)
    polar: Variables = {}
    for name, of_speed, of_direction, unit in [
        ("a", "wind_speed", "wind_from_direction", "knots"),
        ("b", "wind_speed", "wind_to_direction", "km h-1"),
        ("c", "sea_water_speed", "sea_water_velocity_to_direction", "m s-1"),
        ("d", "sea_water_speed", "sea_water_velocity_from_direction", "ft/s"),
    ]:
        polar[f"{name}1"] = (order, speed, {"standard_name": of_speed, "units": unit})
        polar[f"{name}2"] = (order, direction, {"standard_name": of_direction, "units": "degree"})
    write("directions.nc", TIME | axes | polar)

    winds = standard("{}_wind", "eastward northward")
    members = {
        name: ("number time lat lon", np.stack([values, 2 - values, 3 * values]), own)
        for name, (_, values, own) in pair("u10 v10", order, places, *winds).items()
    }
    write("members.nc", TIME | axes | {"number": ("number", np.arange(3, dtype="i4"), {})} | members)

    steady = {name: ("lat lon", own[1][0], own[2]) for name, own in pair("uo vo", order, places, *currents).items()}
    write("steady.nc", axes | steady)

    bounds: Variables = {
        "time": ("time", HOURS + 3.0, SINCE | {"bounds": "bounds"}),
        "bounds": ("time ends", np.stack([HOURS + 0.0, HOURS + 3.0], 1), {}),
    }
    means = [own | {"cell_methods": "time: mean"} for own in currents]
    write("means.nc", bounds | axes | pair("uo vo", order, places, *means))

    # Its grid, its zone, its unit of time and its period are none of the others'.
    axes, places = in_degrees(np.arange(7.9, 12.4, 0.4), np.arange(51.7, 48.2, -0.3))
    hours = np.array([1, 2.5, 5, 9])
    clock: Variables = {"time": ("time", hours * 60, {"units": "minutes since 2024-03-10T08:00:00+10:00"})}
    write("own-clock.nc", clock | axes | pair("u10 v10", order, places, *winds, hours=hours))

    axes, places = in_degrees(np.arange(0.0, 360, 15), np.arange(90.0, -91, -10))
    write("global.nc", TIME | axes | pair("u10 v10", order, places, *winds))


def lines_of(mapping: dict[str, Any], step: float, count: int) -> tuple[Array, Array, Any]:
    """The x and y of a grid around 10° E 50° N, and the way from those to degrees."""
    crs = pyproj.CRS.from_cf(mapping)
    back = pyproj.Transformer.from_crs(crs, crs.source_crs, always_xy=True)
    x, y = back.transform(10, 50, direction="INVERSE")
    return x + step * (np.arange(count + 1) - count / 2), y + step * (np.arange(count) - count / 2), back.transform


def write_projected() -> None:
    for name, template, ways in [
        ("lambert", "{}_wind", "x y"),
        ("lambert-earth", "{}_wind", "eastward northward"),
        ("polar", "sea_water_{}_velocity", "x y"),
        ("rotated", "grid_{}_wind", "eastward northward"),
    ]:
        mapping = MAPPINGS[name.removesuffix("-earth")]
        step, unit = (0.3, "degrees") if name == "rotated" else (3e4, "m")
        x, y, to_degrees = lines_of(mapping, step, 10)
        # Both axes of this one descend.
        x, y = (x[::-1], y[::-1]) if name == "polar" else (x, y)
        places = list(to_degrees(*np.meshgrid(x, y)))
        lines: Variables = {"x": ("x", x, {"units": unit}), "y": ("y", y, {"units": unit})}
        components = pair("u v", "time y x", places, *standard(template, ways, grid_mapping="crs"))
        write(f"{name}.nc", TIME | lines | {"crs": ("", np.int32(0), mapping)} | components)
        if name == "lambert":
            unnamed = pair("u v", "time y x", places, *[{"units": "m/s", "grid_mapping": "crs"}] * 2)
            write("unnamed.nc", TIME | lines | {"crs": ("", np.int32(0), mapping)} | unnamed)


def write_models() -> None:
    """ROMS has one face fewer than it has cells, and WRF one more."""
    x, y, to_degrees = lines_of(MAPPINGS["lambert"], 3e4, 10)
    lon, lat = to_degrees(*np.meshgrid(x, y))
    angle = right_flows.grid_angle(pyproj.CRS.from_cf(MAPPINGS["lambert"]), lon, lat)
    is_sea = np.ones(lon.shape, bool)
    # An island, and two more that leave a channel one cell wide.
    is_sea[2:4, 2:4] = is_sea[6:8, 5] = is_sea[6:8, 7] = False
    roms: Variables = {
        "ocean_time": ("ocean_time", HOURS * 3600.0, {"units": "seconds since 2024-03-09 22:00:00"}),
        "lon_rho": ("eta_rho xi_rho", lon, EAST),
        "lat_rho": ("eta_rho xi_rho", lat, NORTH),
        "angle": ("eta_rho xi_rho", angle, {"long_name": "angle between XI-axis and EAST", "units": "radians"}),
        "mask_rho": ("eta_rho xi_rho", is_sea.astype("f4"), {}),
    }
    for name, field, lines, is_open in [
        ("u", first, (x[1:] - 1.5e4, y), is_sea[:, 1:] & is_sea[:, :-1]),
        ("v", second, (x, y[1:] - 1.5e4), is_sea[1:] & is_sea[:-1]),
    ]:
        order, places = f"eta_{name} xi_{name}", to_degrees(*np.meshgrid(*lines))
        own = {"long_name": f"{name}-momentum component", "units": "meter second-1", "_FillValue": np.float32(1e37)}
        roms[f"lon_{name}"], roms[f"lat_{name}"] = (order, places[0], EAST), (order, places[1], NORTH)
        roms[name] = (f"ocean_time {order}", np.where(is_open, frames(field, *places), 1e37).astype("f4"), own)
    write("roms.nc", roms)
    write("roms-no-angle.nc", {name: own for name, own in roms.items() if name != "angle"})
    write("roms-centres-only.nc", {name: own for name, own in roms.items() if name[-2:] not in ["_u", "_v"]})

    dates = np.array([list(f"2024-03-{day}:00:00") for day in ["09_22", "10_01", "10_04"]], "S1")
    wrf: Variables = {"Times": ("Time DateStrLen", dates, {})}
    marks = {"units": "m s-1", "MemoryOrder": "XY "}
    for ending, order, lines in [
        ("", "south_north west_east", (x, y)),
        ("_U", "south_north west_east_stag", (np.append(x, x[-1] + 3e4) - 1.5e4, y)),
        ("_V", "south_north_stag west_east", (x, np.append(y, y[-1] + 3e4) - 1.5e4)),
    ]:
        places = list(to_degrees(*np.meshgrid(*lines)))
        for name, values, unit in [("XLONG", places[0], "degree_east"), ("XLAT", places[1], "degree_north")]:
            wrf[name + ending] = (f"Time {order}", np.array([values] * 3, "f4"), {"units": unit})
        both = pair("U V" if ending else "U10 V10", f"Time {order}", places, marks, marks)
        wrf |= {name: own for name, own in both.items() if name.startswith(ending[1:])}
    write("wrf-no-angle.nc", wrf)
    for name, values in [("SINALPHA", np.sin(angle)), ("COSALPHA", np.cos(angle))]:
        wrf[name] = ("Time south_north west_east", np.array([values] * 3, "f4"), {})
    write("wrf.nc", wrf)


def write_grib() -> None:
    def grib(name: str, sample: str, keys: dict[str, Any], fields: dict[Any, Any] | None = None) -> None:
        parts = [
            message(sample, keys, hours, field, product=dict(product) | {"step": int(hours)})
            for hours in HOURS
            for product, field in (fields or wind).items()
        ]
        (FLOWS / name).write_bytes(b"".join(parts))

    def parameter(discipline: int, category: int, number: int) -> tuple[tuple[str, int], ...]:
        return (("discipline", discipline), ("parameterCategory", category), ("parameterNumber", number))

    wind = {(("shortName", "10u"),): first, (("shortName", "10v"),): second}
    for edition, ending in [(1, "grib"), (2, "grib2")]:
        plain = f"regular_ll_sfc_grib{edition}"
        plane = {"Nx": 11, "Ny": 10, "DxInMetres": 30000, "DyInMetres": 30000, "jScansPositively": 1}
        plane |= {"latitudeOfFirstGridPointInDegrees": 49, "longitudeOfFirstGridPointInDegrees": 7}
        cone = {"LoVInDegrees": 345, "Latin1InDegrees": 40, "Latin2InDegrees": 60}
        cone |= {"LaDInDegrees": 40} if edition == 2 else {}
        for name, flag in [("lambert", 1), ("lambert-earth", 0)]:
            grib(f"{name}.{ending}", plain, {"gridType": "lambert"} | plane | cone | {"uvRelativeToGrid": flag})
        pole = {"latitudeOfSouthernPoleInDegrees": -40, "longitudeOfSouthernPoleInDegrees": 340, "uvRelativeToGrid": 1}
        # The columns of this one run westward, and its rows southward.
        keys = regular(21, 17, 5.5, 2.5, iScansNegatively=1, **pole)
        grib(f"rotated.{ending}", f"rotated_ll_sfc_grib{edition}", keys)
    south = plane | {"latitudeOfFirstGridPointInDegrees": -62, "longitudeOfFirstGridPointInDegrees": 100}
    south |= {"orientationOfTheGridInDegrees": 30, "LaDInDegrees": -60, "projectionCentreFlag": 128}
    grib("south-polar.grib2", "polar_stereographic_sfc_grib2", south | {"resolutionAndComponentFlags": 8})
    grib("wind-direction.grib2", plain, regular(), {parameter(0, 2, 1): first, parameter(0, 2, 0): bearing})
    grib("current-direction.grib2", plain, regular(), {parameter(10, 1, 1): first, parameter(10, 1, 0): bearing})


def write_csv() -> None:
    """Its times are two hours ahead of UTC, and begin an hour before the others'."""
    rows = [
        f"2024-03-{time}+02:00,{lon},{lat},{lon - lat + 45 + index}\n"
        for index, time in enumerate(["09T23:00", "10T02:00", "10T05:00"])
        for lat in [49, 50, 51]
        for lon in [8.5, 10, 11.5]
    ]
    (FLOWS / "rain.csv").write_text("time,lon,lat,rain (mm/h)\n" + "".join(rows))


if __name__ == "__main__":
    FLOWS.mkdir(exist_ok=True)
    write_regular()
    write_projected()
    write_models()
    write_grib()
    write_csv()
    (FLOWS / "right-values.json").write_text(right_flows.of_folder(FLOWS))

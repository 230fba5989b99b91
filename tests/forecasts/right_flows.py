"""Works out where a parcel drifts in each file of `flows/`, with xarray, ecCodes and pyproj, and none of Lull's code."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import eccodes as ec
import numpy as np
import pyproj
import xarray as xr
from numpy.typing import NDArray

Array = NDArray[Any]
# The longitudes and latitudes of a grid, its times, and the m/s east and north at each time and point.
Flow = tuple[Array, Array, Array, Array, Array]

SPHERE = pyproj.Geod(a=6371008.8, f=0)
METRES_PER_SECOND = {"m s-1": 1, "cm s-1": 0.01, "knots": 1852 / 3600, "km h-1": 1 / 3.6, "ft/s": 0.3048}
# A parcel is followed for this long before and after each moment.
SECONDS = 10


def grid_angle(crs: pyproj.CRS, lon: Array, lat: Array) -> Array:
    """The radians from east to a projection's x axis, counterclockwise."""
    forth = pyproj.Transformer.from_crs(crs.source_crs, crs, always_xy=True)
    x, y = forth.transform(lon, lat)
    further = forth.transform(x + (1 if crs.is_projected else 1e-5), y, direction="INVERSE")
    return np.asarray(np.radians(90 - SPHERE.inv(lon, lat, *further)[0]))


def turned(flow: Flow, angle: Array) -> Flow:
    lon, lat, times, u, v = flow
    on_earth = (u + 1j * v) * np.exp(1j * angle)
    return lon, lat, times, on_earth.real, on_earth.imag


def of_bearing(flow: Flow, is_from: bool) -> Flow:
    lon, lat, times, speed, degrees = flow
    heading = np.radians(degrees + 180 * is_from)
    return lon, lat, times, speed * np.sin(heading), speed * np.cos(heading)


def of_regular(data: xr.Dataset, names: str) -> Flow:
    first, second = (data[name] for name in names.split("+"))
    lon, lat = np.meshgrid(data.lon, data.lat)
    values = [own.values * METRES_PER_SECOND.get(own.units, 1) for own in [first, second]]
    flow = (lon, lat, data.time.values, values[0], values[1])
    return of_bearing(flow, "from" in second.standard_name) if second.units == "degree" else flow


def of_projected(path: Path, is_along_grid: bool) -> Flow:
    data = xr.load_dataset(path)
    crs = pyproj.CRS.from_cf(data.crs.attrs)
    lon, lat = pyproj.Transformer.from_crs(crs, crs.source_crs, always_xy=True).transform(*np.meshgrid(data.x, data.y))
    return turned((lon, lat, data.time.values, data.u.values, data.v.values), is_along_grid * grid_angle(crs, lon, lat))


def centred(faces: xr.DataArray, dimension: str) -> Array:
    """The mean of each two faces. Nothing flows through one that has no value."""
    return np.asarray(faces.fillna(0).rolling({dimension: 2}).mean().isel({dimension: slice(1, None)}))


def of_roms(path: Path) -> Flow:
    data = xr.load_dataset(path)
    u, v = (centred(data[name].pad({along: 1}, mode="edge"), along) for name, along in [("u", "xi_u"), ("v", "eta_v")])
    flow = (data.lon_rho.values, data.lat_rho.values, data.ocean_time.values, np.where(data.mask_rho, u, np.nan), v)
    return turned(flow, data.angle.values)


def of_wrf(path: Path, is_staggered: bool) -> Flow:
    data = xr.load_dataset(path)
    times = np.array([text.decode().replace("_", "T") for text in data.Times.values], "datetime64[s]")
    u, v = data.U10.values, data.V10.values
    if is_staggered:
        u, v = centred(data.U, "west_east_stag"), centred(data.V, "south_north_stag")
    # This is the formula of WRF's own manual.
    cos, sin = data.COSALPHA.values, data.SINALPHA.values
    return data.XLONG.values[0], data.XLAT.values[0], times, u * cos - v * sin, v * cos + u * sin


def of_grib(path: Path) -> Flow:
    """The file's messages are of its two variables in turn."""
    with path.open("rb") as file:
        handles = list(iter(lambda: ec.codes_grib_new_from_file(file), None))
    own = handles[0]
    shape = (ec.codes_get(own, "Nj"), ec.codes_get(own, "Ni"))
    lon, lat = (ec.codes_get_array(own, key).reshape(shape) for key in ["longitudes", "latitudes"])
    start = np.datetime64("2024-03-09T22:00")
    times = np.array([start + np.timedelta64(ec.codes_get(handle, "step", int), "h") for handle in handles[::2]])
    values = np.array([ec.codes_get_values(handle).reshape(shape) for handle in handles])
    flow = (lon, lat, times, values[::2], values[1::2])
    if "direction" in path.name:
        # WMO's table 4.2 has a wind's direction "from which blowing", and a current's "towards which flowing".
        return of_bearing(flow, ec.codes_get(own, "discipline") == 0)
    if not ec.codes_get(own, "resolutionAndComponentFlags") & 8:
        return flow
    if ec.codes_get(own, "gridType") == "rotated_ll":
        pole = {
            "grid_mapping_name": "rotated_latitude_longitude",
            "grid_north_pole_latitude": -ec.codes_get(own, "latitudeOfSouthernPoleInDegrees"),
            "grid_north_pole_longitude": ec.codes_get(own, "longitudeOfSouthernPoleInDegrees") - 180,
        }
        return turned(flow, grid_angle(pyproj.CRS.from_cf(pole), lon, lat))
    return turned(flow, grid_angle(pyproj.CRS(ec.codes_get(own, "projString")), lon, lat))


def probes(flow: Flow, near: tuple[float, float] | None, km: float) -> Iterator[list[Any]]:
    """A time, and where a parcel is just before and just after it: at points, and amid four points and two frames."""
    lon, lat, times, east, north = flow
    rows, columns = lon.shape
    random, count = np.random.default_rng(2018), 0
    for point in random.permutation((rows - 1) * (columns - 1)):
        (j, i), frame, width = divmod(point, columns - 1), count // 2 % (len(times) - 1), 1 + count % 2
        cell = np.s_[j : j + width, i : i + width]
        x, y = float(lon[cell].mean()), float(lat[cell].mean())
        u, v = (float(own[frame : frame + width, *cell].mean()) for own in [east, north])
        if np.isnan(u + v) or abs(y) == 90 or near and SPHERE.inv(x, y, *near)[2] > 1e3 * km:
            continue
        time = times[frame] + (times[frame + 1] - times[frame]).astype("m8[s]") * (width - 1) // 2
        ends = (SPHERE.fwd(x, y, np.degrees(np.arctan2(u, v)), way * SECONDS * np.hypot(u, v)) for way in [-1, 1])
        yield [f"{time.astype('M8[s]')}Z", *([round(at, 10) for at in end[:2]] for end in ends)]
        count += 1
        if count == 16:
            return


def cases(folder: Path) -> Iterator[dict[str, Any]]:
    def case(
        files: str, name: str, flow: Flow, near: tuple[float, float] | None = None, km: float = 0, **more: Any
    ) -> dict[str, Any]:
        return {"files": files.split(), "source": {"flow": name} | more, "probes": list(probes(flow, near, km))}

    def regular(file: str, name: str) -> Flow:
        return of_regular(xr.load_dataset(folder / file), name)

    currents = xr.load_dataset(folder / "currents.nc")
    for depth in [0.5, 10]:
        yield case("currents.nc", "uo+vo", of_regular(currents.sel(depth=depth), "uo+vo"), select=[f"depth={depth}"])
    surface = of_regular(currents.sel(depth=0.5), "uo+vo")
    yield case("currents.nc", "vo+uo", surface, select=["depth=0.5"], value="uo+vo")
    yield case("../lambert.grib2 currents.nc", "uo+vo", surface, (10, 50), 110, select=["depth=0.5"])
    for name in ["a1+a2", "b1+b2", "c1+c2", "d1+d2"]:
        yield case("directions.nc", name, regular("directions.nc", name), value="none")
    members = xr.load_dataset(folder / "members.nc")
    yield case("members.nc", "u10+v10", of_regular(members.mean("number", keep_attrs=True), "u10+v10"))
    yield case("members.nc", "u10+v10", of_regular(members.sel(number=1), "u10+v10"), select=["member=1"])
    means = xr.load_dataset(folder / "means.nc")
    yield case("means.nc", "uo+vo", of_regular(means.assign_coords(time=means.bounds.mean("ends")), "uo+vo"))
    own_clock = of_regular(xr.load_dataset(folder / "own-clock.nc").isel(time=slice(3)), "u10+v10")
    for threat in ["rain.csv", "../classic.nc"]:
        yield case(f"{threat} own-clock.nc", "u10+v10", own_clock, (10, 50), 100)

    # Across the grid's seam, across the date line and around a pole, where north is far from up.
    for x, y in [(0, 55), (180, -40), (60, 80)]:
        yield case("global.nc", "u10+v10", regular("global.nc", "u10+v10"), (x, y), 3000, square=[x, y, 3000])

    for file, name, is_along_grid in [
        ("lambert.nc", "u+v", True),
        ("lambert-earth.nc", "u+v", False),
        ("polar.nc", "u+v", True),
        ("rotated.nc", "u+v", True),
        ("unnamed.nc", "u+v:grid", True),
        ("unnamed.nc", "u+v:earth", False),
    ]:
        yield case(file, name, of_projected(folder / file, is_along_grid))
    for file in ["roms.nc", "roms-no-angle.nc", "roms-centres-only.nc"]:
        yield case(file, "u+v", of_roms(folder / "roms.nc"))
    yield case("../classic.nc roms.nc", "u+v", of_roms(folder / "roms.nc"), (10, 50), 130)
    for file in ["wrf.nc", "wrf-no-angle.nc"]:
        for name in ["U10+V10", "U+V"]:
            yield case(file, name, of_wrf(folder / "wrf.nc", name == "U+V"), value="none")
    for path in sorted(folder.glob("*.grib*")):
        name = {"wind-direction": "ws+wdir", "current-direction": "spc+dirc"}.get(path.stem, "u10+v10")
        yield case(path.name, name, of_grib(path))
    lon, lat, times, east, north = of_grib(folder / "lambert.grib2")
    yield case("rain.csv lambert.grib2", "u10+v10", (lon, lat, times[:2], east, north), (10, 50), 100)


def on_plane(folder: Path, file: str, is_along_grid: bool) -> dict[str, Any]:
    """A case whose map is in the projection's own x and y."""
    crs = pyproj.CRS.from_cf(xr.load_dataset(folder / file).crs.attrs)
    forth = pyproj.Transformer.from_crs(crs.source_crs, crs, always_xy=True).transform
    found = probes(of_projected(folder / file, is_along_grid), None, 0)
    projected = [[time, *([round(at, 5) for at in forth(*end)] for end in ends)] for time, *ends in found]
    return {"files": [file], "source": {"flow": "u+v", "geographic": False}, "probes": projected}


def of_folder(folder: Path) -> str:
    planes = [on_plane(folder, "polar.nc", True), on_plane(folder, "lambert-earth.nc", False)]
    return "[\n" + ",\n".join(json.dumps(case) for case in [*cases(folder), *planes]) + "\n]\n"

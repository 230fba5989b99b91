"""Writes the small forecasts in this folder with netCDF4 and ecCodes. Every one is made up.

Each holds `truth`, at the places that ecCodes or PROJ give its points, so a test can tell what a reader must find.
"""

import gzip
from datetime import datetime, timedelta
from pathlib import Path

import eccodes as ec
import netCDF4
import numpy as np
import pyproj

FOLDER = Path(__file__).parent
HOURS = np.array([0, 3, 6])
START = datetime(2024, 3, 9, 22)
SINCE = {"units": "hours since 2024-03-09 22:00:00"}
LON, LAT = np.arange(8, 12.1, 0.5), np.arange(48.5, 51.6, 0.5)


def truth(lon, lat, hours):
    return 20 + 2 * (lon - 10) - 3 * (lat - 50) + 0.5 * hours


def cube(lon=LON, lat=LAT):
    lon, lat = np.meshgrid(lon, lat) if lon.ndim == 1 else (lon, lat)
    return np.array([truth(lon, lat, hours) for hours in HOURS])


def island(lon, lat):
    return (abs(lon - 10) < 0.1) & (abs(lat - 50) < 0.6)


def netcdf(name, variables, kind="NETCDF3_CLASSIC", **storage):
    """Each variable is its dimensions, its values as they are stored, and its attributes."""
    with netCDF4.Dataset(FOLDER / name, "w", format=kind) as file:
        for key, (dimensions, values, attributes) in variables.items():
            values = np.asarray(values)
            for dimension, size in zip(dimensions.split(), values.shape, strict=True):
                if dimension not in file.dimensions:
                    file.createDimension(dimension, None if dimension == "record" else size)
            attributes = dict(attributes)
            options = storage if values.ndim > 2 else {}
            variable = file.createVariable(
                key, values.dtype, dimensions.split(), fill_value=attributes.pop("_FillValue", None), **options
            )
            variable.set_auto_maskandscale(False)
            variable.setncatts(attributes)
            variable[...] = values


def write_netcdf():
    time = {"time": ("time", HOURS.astype("f8"), SINCE)}
    places = {"lat": ("lat", LAT, {"units": "degrees_north"}), "lon": ("lon", LON, {"units": "degrees_east"})}
    axes, order = time | places, "time lat lon"
    waves = {"long_name": "Wave height", "units": "m"}
    land = island(*np.meshgrid(LON, LAT))
    netcdf("classic.nc", axes | {"swh": (order, cube().astype("f4"), waves)})
    (FOLDER / "classic.nc.gz").write_bytes(gzip.compress((FOLDER / "classic.nc").read_bytes(), mtime=0))
    netcdf(
        "records.nc",
        places | {"time": ("record", HOURS.astype("i4"), SINCE), "swh": ("record lat lon", cube(), waves)},
        "NETCDF3_64BIT_DATA",
    )
    packed = np.where(land, -32767, np.round((cube() - 20) / 0.001)).astype("i2")
    netcdf(
        "island.nc",
        axes | {"swh": (order, packed, waves | {"scale_factor": 0.001, "add_offset": 20.0, "_FillValue": -32767})},
        "NETCDF4",
        zlib=True,
        chunksizes=(2, 4, 4),
    )
    ranged = np.where(land, 77, cube()).astype("f4")
    netcdf("island-by-range.nc", axes | {"swh": (order, ranged, waves | {"valid_range": np.array([0, 50], "f4")})})
    unsigned = np.round(cube() * 8).astype("u1").view("i1")
    netcdf("unsigned.nc", axes | {"swh": (order, unsigned, waves | {"scale_factor": 0.125, "_Unsigned": "true"})})
    turned = {
        "lat": ("lat", LAT[::-1].astype("f4"), {}),
        "swh": ("lon time lat", cube()[:, ::-1].transpose(2, 0, 1), waves),
    }
    netcdf("turned.nc", axes | turned, "NETCDF4_CLASSIC")
    for name, units, calendar, per_hour in [
        ("julian-origin", "hours since 1-1-1 00:00:0.0", "standard", 1),
        ("noleap", "days since 1850-01-01", "noleap", 1 / 24),
        ("360-day", "days since 2000-01-01", "360_day", 1 / 24),
    ]:
        first = netCDF4.date2num(START, units, calendar)
        netcdf(
            f"{name}.nc",
            axes
            | {
                "time": ("time", first + HOURS * float(per_hour), {"units": units, "calendar": calendar}),
                "swh": (order, cube(), waves),
            },
        )
    netcdf(
        "zoned.nc",
        axes
        | {
            "time": ("time", HOURS * 60.0, {"units": "minutes since 2024-03-10T08:00:00+10:00"}),
            "swh": (order, cube(), waves),
        },
    )
    run = {
        "time": ("", 0.0, SINCE | {"standard_name": "forecast_reference_time"}),
        "step": ("step", HOURS * 1.0, {"units": "hours"}),
    }
    netcdf("run-and-step.nc", places | run | {"swh": ("step lat lon", cube(), waves)})
    for frame, hours in enumerate(HOURS):
        netcdf(
            f"hour-{hours}.nc", places | {"time": ("", float(hours), SINCE), "swh": ("lat lon", cube()[frame], waves)}
        )
    totals = np.array([cube()[0] * hours + 0.25 * hours**2 for hours in HOURS])
    bounds = {
        "time": ("time", HOURS * 1.0, SINCE | {"bounds": "bounds"}),
        "bounds": ("time ends", np.stack([0.0 * HOURS, HOURS], 1), {}),
    }
    netcdf("totals.nc", places | bounds | {"tp": (order, totals, {"units": "mm", "cell_methods": "time: sum"})})

    levels = np.stack([2 * cube(), cube()], 1)
    wind = {
        f"{name}": ("time level lat lon", share * levels, {"long_name": f"{way} wind", "units": "m s**-1"})
        for name, way, share in [("u", "Eastward", 0.6), ("v", "Northward", -0.8)]
    }
    others = {
        "swh": (order, cube(), waves),
        "mwd": (order, 10 * cube(), {"long_name": "Mean wave direction", "units": "degree"}),
        "depth": ("lat lon", cube()[0], {}),
    }
    netcdf("several.nc", axes | {"level": ("level", [500.0, 850.0], {"units": "hPa"})} | wind | others)

    # Member k holds k times the truth.
    numbers = np.array([1, 2], "i4")
    both = np.stack([number * cube() for number in numbers], 1)
    netcdf(
        "members.nc",
        axes | {"realization": ("realization", numbers, {}), "swh": ("time realization lat lon", both, waves)},
    )
    for number in numbers:
        netcdf(f"members-file-{number}.nc", axes | {"swh": (order, number * cube(), waves)})
        for part, hours in enumerate([slice(0, 2), slice(2, 3)]):
            own = {"time": ("time", HOURS[hours].astype("f8"), SINCE), "number": ("", number, {})}
            netcdf(f"members-{number}-part-{part}.nc", places | own | {"swh": (order, number * cube()[hours], waves)})

    sphere = {"earth_radius": 6371229.0}
    mappings = {
        "lambert": sphere
        | {
            "grid_mapping_name": "lambert_conformal_conic",
            "standard_parallel": [40.0, 60.0],
            "longitude_of_central_meridian": -15.0,
            "latitude_of_projection_origin": 45.0,
            "false_easting": 4e5,
        },
        "polar": {
            "grid_mapping_name": "polar_stereographic",
            "standard_parallel": 60.0,
            "straight_vertical_longitude_from_pole": -30.0,
            "latitude_of_projection_origin": 90.0,
            "semi_major_axis": 6378137.0,
            "inverse_flattening": 298.257223563,
        },
        "rotated": {
            "grid_mapping_name": "rotated_latitude_longitude",
            "grid_north_pole_latitude": 30.0,
            "grid_north_pole_longitude": 170.0,
        },
    }
    for name, mapping in mappings.items():
        crs = pyproj.CRS.from_cf(mapping)
        forth = pyproj.Transformer.from_crs(crs.source_crs, crs, always_xy=True)
        step, unit = (0.4, "degrees") if name == "rotated" else (4e4, "m")
        x, y = (centre + step * np.arange(-5, 6) for centre in forth.transform(10, 50))
        lon, lat = forth.transform(*np.meshgrid(x, y), direction="INVERSE")
        lines = {"x": ("x", x, {"units": unit}), "y": ("y", y, {"units": unit})}
        netcdf(
            f"{name}.nc",
            time
            | lines
            | {"crs": ("", np.int32(0), mapping), "swh": ("time y x", cube(lon, lat), waves | {"grid_mapping": "crs"})},
        )
        if name == "lambert":
            curved = {"lon": ("y x", lon, {"units": "degrees_east"}), "lat": ("y x", lat, {"units": "degrees_north"})}
            netcdf(
                "curved.nc",
                time | lines | curved | {"swh": ("time y x", cube(lon, lat), waves | {"coordinates": "lon lat"})},
            )
    netcdf(
        "stations.nc",
        time | {"lon": ("site", LON, {}), "lat": ("site", LON + 40, {}), "swh": ("time site", cube()[:, 0], waves)},
    )


def regular(west=8, east=12, north=51.5, south=48.5, **more):
    ends = {
        "longitudeOfFirstGridPointInDegrees": west,
        "longitudeOfLastGridPointInDegrees": east,
        "latitudeOfFirstGridPointInDegrees": north,
        "latitudeOfLastGridPointInDegrees": south,
    }
    return {"Ni": 9, "Nj": 7, "iDirectionIncrementInDegrees": 0.5, "jDirectionIncrementInDegrees": 0.5} | ends | more


def message(sample, keys, hours, values=truth, packing=None, product=None):
    handle = ec.codes_grib_new_from_samples(sample)
    settings = {"dataDate": 20240309, "dataTime": 2200} | keys | (product or {"shortName": "swh", "step": int(hours)})
    for key, value in settings.items():
        ec.codes_set(handle, key, value)
    count = (
        keys["Ni"] * keys["Nj"]
        if "Ni" in keys
        else keys["Nx"] * keys["Ny"]
        if "Nx" in keys
        else ec.codes_get(handle, "numberOfDataPoints")
    )
    ec.codes_set_values(handle, np.zeros(count))
    lon, lat = ((ec.codes_get_array(handle, "longitudes") + 180) % 360 - 180, ec.codes_get_array(handle, "latitudes"))
    field = values(lon, lat, hours)
    if np.isnan(field).any():
        ec.codes_set(handle, "bitmapPresent", 1)
    ec.codes_set(handle, "bitsPerValue", 16 if count < 1000 else 12)
    ec.codes_set_values(handle, np.nan_to_num(field, nan=9999))
    if packing:
        ec.codes_set(handle, "packingType", packing)
        assert ec.codes_get(handle, "packingType") == packing
    return ec.codes_get_message(handle)


def sections(whole):
    rest = whole[16:-4]
    while rest:
        length = int.from_bytes(rest[:4])
        yield rest[:length]
        rest = rest[length:]


def write_grib():
    def write(name, sample, keys, **options):
        (FOLDER / name).write_bytes(b"".join(message(sample, keys, hours, **options) for hours in HOURS))

    def at_sea(lon, lat, hours):
        return np.where(island(lon, lat), np.nan, truth(lon, lat, hours))

    for edition, ending in [(1, "grib"), (2, "grib2")]:
        plain = f"regular_ll_sfc_grib{edition}"
        write(f"regular.{ending}", plain, regular())
        write(f"island.{ending}", plain, regular(), values=at_sea)
        write(f"backwards.{ending}", plain, regular(12, 8, 48.5, 51.5, iScansNegatively=1, jScansPositively=1))
        write(f"by-column.{ending}", plain, regular(jPointsAreConsecutive=1))
        rows = ec.codes_get_gaussian_latitudes(160)
        gaussian = {
            "N": 160,
            "Ni": 9,
            "Nj": 8,
            "iDirectionIncrementInDegrees": 0.5,
            "longitudeOfFirstGridPointInDegrees": 8,
            "longitudeOfLastGridPointInDegrees": 12,
        }
        write(
            f"gaussian.{ending}",
            f"regular_gg_sfc_grib{edition}",
            gaussian | {"latitudeOfFirstGridPointInDegrees": rows[67], "latitudeOfLastGridPointInDegrees": rows[74]},
        )
        pole = {"latitudeOfSouthernPoleInDegrees": -40, "longitudeOfSouthernPoleInDegrees": 5}
        write(f"rotated.{ending}", f"rotated_ll_sfc_grib{edition}", regular(1, 5, 1.5, -1.5, **pole))
        plane = {
            "Nx": 12,
            "Ny": 12,
            "latitudeOfFirstGridPointInDegrees": 48.5,
            "longitudeOfFirstGridPointInDegrees": 6.5,
            "DxInMetres": 40000,
            "DyInMetres": 40000,
            "jScansPositively": 1,
        }
        cone = {"LoVInDegrees": 0, "Latin1InDegrees": 40, "Latin2InDegrees": 60} | (
            {"LaDInDegrees": 40} if edition == 2 else {}
        )
        write(f"lambert.{ending}", plain, {"gridType": "lambert"} | plane | cone)
        write(
            f"polar.{ending}",
            f"polar_stereographic_sfc_grib{edition}",
            plane | {"orientationOfTheGridInDegrees": 0} | ({"LaDInDegrees": 60} if edition == 2 else {}),
        )

    plain = "regular_ll_sfc_grib2"
    write(
        "reduced.grib2",
        "reduced_gg_pl_32_grib2",
        {},
        values=lambda lon, lat, hours: np.clip(truth(lon, lat, hours), -20, 60),
        packing="grid_ccsds",
    )
    for packing in ["ccsds", "jpeg", "png", "complex", "complex_spatial_differencing", "ieee"]:
        write(f"{packing.replace('_', '-')}.grib2", plain, regular(), packing=f"grid_{packing}")
    write("island-jpeg.grib2", plain, regular(), values=at_sea, packing="grid_jpeg")

    def to_and_fro(lon, lat, hours):
        rows = cube()[list(HOURS).index(hours), ::-1].copy()
        rows[1::2] = rows[1::2, ::-1]
        return rows.ravel()

    write("to-and-fro.grib2", plain, regular(alternativeRowScanning=1), values=to_and_fro)
    for hours in HOURS:
        (FOLDER / f"hour-{hours}.grib2").write_bytes(b"HEADING 0001\r\r\n" + message(plain, regular(), hours) + b"\r\n")

    # One message of three fields, of which the later ones refer to the first one's bitmap.
    first, *later = (message(plain, regular(), hours, at_sea) for hours in HOURS)
    same_bitmap = bytes([0, 0, 0, 6, 6, 254])
    body = first[16:-4] + b"".join(
        same_bitmap if part[4] == 6 else part for whole in later for part in sections(whole) if part[4] >= 4
    )
    (FOLDER / "island-shared-bitmap.grib2").write_bytes(first[:8] + (len(body) + 20).to_bytes(8) + body + b"7777")

    def total(lon, lat, hours):
        return truth(lon, lat, 0) * hours + 0.25 * hours**2

    rain = {
        "productDefinitionTemplateNumber": 8,
        "parameterCategory": 1,
        "parameterNumber": 8,
        "typeOfStatisticalProcessing": 1,
    }
    (FOLDER / "totals.grib2").write_bytes(
        b"".join(message(plain, regular(), hours, total, product=rain | {"stepRange": f"0-{hours}"}) for hours in HOURS)
    )

    def wind(name, share, member, hours):
        product = {"productDefinitionTemplateNumber": 1, "number": member, "shortName": name, "step": int(hours)}
        return message(plain, regular(), hours, lambda *at: share * member * truth(*at), product=product)

    (FOLDER / "members.grib2").write_bytes(
        b"".join(
            wind(name, share, member, hours)
            for hours in HOURS
            for member in [1, 2]
            for name, share in [("10u", 0.6), ("10v", -0.8)]
        )
    )
    (FOLDER / "members-file-2.grib2").write_bytes(
        b"".join(message(plain, regular(), hours, lambda *at: 2 * truth(*at)) for hours in HOURS)
    )
    (FOLDER / "spectral.grib2").write_bytes(b"".join(spectral(hours) for hours in HOURS[:2]))


def spectral(hours):
    handle = ec.codes_grib_new_from_samples("sh_sfc_grib2")
    ec.codes_set(handle, "dataDate", int(f"{START + timedelta(days=int(hours)):%Y%m%d}"))
    return ec.codes_get_message(handle)


if __name__ == "__main__":
    write_netcdf()
    write_grib()

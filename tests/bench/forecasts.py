"""`write FILE FRAMES` makes up a global forecast. `read FILE WEST EAST SOUTH NORTH` is xarray reading a region of it."""

import sys
import time

import eccodes as ec
import netCDF4
import numpy as np
import xarray as xr

LON, LAT = np.arange(1440) / 4, 90 - np.arange(721) / 4


def frame(hour):
    """Waves that drift east, with noise so that the file packs no better than a real one."""
    waves = np.sin(np.radians(LAT * 20))[:, None] * np.cos(np.radians((LON - hour / 2) * 15))
    return 10 + 8 * waves + np.random.default_rng(hour).random(waves.shape)


def write_netcdf(path, frames):
    with netCDF4.Dataset(path, "w") as file:
        axes = [("time", range(frames), "hours since 2024-03-09"), ("latitude", LAT, "degrees_north")]
        for name, values, units in [*axes, ("longitude", LON, "degrees_east")]:
            file.createDimension(name, len(values))
            file.createVariable(name, "f8", name)[:] = values
            file[name].units = units
        gust = file.createVariable("gust", "f4", tuple(file.dimensions), zlib=True, chunksizes=(1, 721, 1440))
        for hour in range(frames):
            gust[hour] = frame(hour)


def write_grib(path, frames):
    grid = {"Ni": 1440, "Nj": 721, "iDirectionIncrementInDegrees": 0.25, "jDirectionIncrementInDegrees": 0.25}
    for end, lon, lat in [("First", 0, 90), ("Last", 359.75, -90)]:
        grid |= {f"longitudeOf{end}GridPointInDegrees": lon, f"latitudeOf{end}GridPointInDegrees": lat}
    message = ec.codes_grib_new_from_samples("regular_ll_sfc_grib2")
    with open(path, "wb") as file:
        for hour in range(frames):
            for key, value in {**grid, "shortName": "gust", "step": hour, "bitsPerValue": 16}.items():
                ec.codes_set(message, key, value)
            ec.codes_set_values(message, frame(hour).ravel())
            ec.codes_write(message, file)


def read(path, west, east, south, north):
    """Prints the seconds that it took, without Python's own start."""
    began = time.perf_counter()
    options = {"engine": "cfgrib", "indexpath": ""} if path.endswith("grib2") else {}
    region = xr.open_dataset(path, **options).gust.sel(longitude=slice(west, east), latitude=slice(north, south))
    assert np.isfinite(region.values).all() and region.size > 1000
    print(time.perf_counter() - began)


if __name__ == "__main__":
    command, path, *numbers = sys.argv[1:]
    (read if command == "read" else write_grib if path.endswith("grib2") else write_netcdf)(path, *map(int, numbers))

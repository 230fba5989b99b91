"""The right values of the awkward forecasts, as ecCodes, netCDF4, xarray and PROJ read the files.

A reader gives frames. A rule then says at which moments a table must have which of their values.
"""

import bz2
import json
import lzma
import tempfile
import zipfile
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from itertools import pairwise

import eccodes as ec
import netCDF4
import numpy as np
import pandas as pd
import pyproj
import xarray as xr

HOUR = timedelta(hours=1)
SAMPLED_FRAMES = 9


@dataclass
class Frame:
    start: datetime
    end: datetime
    lon: np.ndarray
    lat: np.ndarray
    values: np.ndarray
    member: int = 0


def grib(path, wanted=lambda handle: True):
    with tempfile.TemporaryFile() as file:
        file.write({".bz2": bz2.decompress, ".xz": lzma.decompress}.get(path.suffix, bytes)(path.read_bytes()))
        file.seek(0)
        handles = list(iter(lambda: ec.codes_grib_new_from_file(file), None))
    frames = []
    for handle in filter(wanted, handles):
        run = datetime.strptime(
            f"{ec.codes_get(handle, 'dataDate')}{ec.codes_get(handle, 'dataTime'):04}", "%Y%m%d%H%M"
        )
        times = (run + ec.codes_get(handle, key, int) * HOUR for key in ["startStep", "endStep"])
        member = ec.codes_get(handle, "typeOfEnsembleForecast") - 1 if "paired" in path.name else 0
        frames.append(
            Frame(*times, *(ec.codes_get_array(handle, key) for key in ["longitudes", "latitudes", "values"]), member)
        )
    return frames


def grib_magnitude(path):
    def named(letter):
        return grib(
            path,
            lambda handle: (
                letter in ec.codes_get(handle, "shortName").replace("gust", "").replace("efg", "u").replace("nfg", "v")
            ),
        )

    return [replace(u, values=np.hypot(u.values, v.values)) for u, v in zip(named("u"), named("v"), strict=True)]


def frames_of(array, ends, starts=None, places=None):
    """`array` has a frame for each time, and perhaps that for each member."""
    lon, lat = places or np.meshgrid(
        *(next(array[key].values for key in array.coords if key.startswith(name)) for name in ["lon", "lat"])
    )
    starts, ends = (
        [pd.Timestamp(str(time)).to_pydatetime() for time in times]
        for times in [ends if starts is None else starts, ends]
    )
    return [
        Frame(start, end, lon.ravel(), lat.ravel(), values, member)
        for member, cube in enumerate(array.values.reshape(-1, len(ends), lon.size))
        for start, end, values in zip(starts, ends, cube, strict=True)
    ]


def opened(path, **options):
    """The file, and its variable of most dimensions."""
    file = xr.load_dataset(path, engine="netcdf4", **options)
    return file, max(file.data_vars.values(), key=lambda variable: variable.ndim)


def netcdf(path, **options):
    file, array = opened(path, **options)
    time = file["valid_time" if "valid_time" in file else "time"]
    if "bounds" in time.attrs:
        bounds = file[time.attrs["bounds"]].values
        return frames_of(array, bounds[:, 1], bounds[:, 0])
    leads = [file[name] for name in ["step", "prediction_timedelta"] if name in file]
    return frames_of(array, sum(leads, time).values.ravel())


def counted_from(path, origin):
    """xarray does not read these files' clocks. The origin is the one that UDUNITS or the file's maker means."""
    file, array = opened(path, decode_times=False, decode_timedelta=False)
    return frames_of(array, [origin(file.time) + float(hours) * HOUR for hours in file.time.values])


def cams(path):
    return counted_from(path, lambda time: datetime.strptime(time.long_name[-8:], "%Y%m%d"))


def with_zone(path, pattern):
    def origin(time):
        at = datetime.strptime(time.units.removeprefix("hours since ").replace("+530", "+0530"), pattern)
        return at.replace(tzinfo=None) - at.utcoffset()

    return counted_from(path, origin)


def absolute(path):
    file, array = opened(path, decode_times=False)
    return frames_of(
        array, [datetime.strptime(str(int(day)), "%Y%m%d") + timedelta(day % 1) for day in file.time.values]
    )


def unwritten(path):
    """xarray takes the default fill for a value, and netCDF4 masks it."""
    file, array = opened(path)
    with netCDF4.Dataset(path) as masking:
        return frames_of(array.copy(data=masking[array.name][:].filled(np.nan)), file.time.values)


def zipped(path, name):
    with zipfile.ZipFile(path) as archive, tempfile.TemporaryDirectory() as folder:
        members = [archive.extract(member, folder) for member in archive.namelist()]
        return next(netcdf(member) for member in members if opened(member)[1].name == name)


def wrf(path):
    file = xr.load_dataset(path, engine="netcdf4")
    times = [text.decode().replace("_", " ") for text in file.Times.values]
    return frames_of(np.hypot(file.U10, file.V10), times, places=[file.XLONG.values[0], file.XLAT.values[0]])


def projected(path):
    file, array = opened(path)
    crs = pyproj.CRS.from_cf(file.crs.attrs)
    back = pyproj.Transformer.from_crs(crs, crs.source_crs, always_xy=True)
    return frames_of(array, file.time.values, places=back.transform(*np.meshgrid(file.x, file.y)))


def csv(path, member=0):
    table = pd.read_csv(path)
    table["time"] = pd.to_datetime(table.time).dt.tz_localize(None)
    array = table.set_index(["time", "lat", "lon"]).iloc[:, 0].to_xarray()
    return [replace(frame, member=member) for frame in frames_of(array, array.time.values)]


def since_the_frame_before(frames):
    return [replace(frame, start=before.end) for before, frame in pairwise(frames)]


def since_midnight(frames):
    return [replace(frame, start=(frame.end - HOUR).replace(hour=0)) for frame in frames]


def instants(frames):
    return frames


def held(frames):
    """Just inside both ends of each interval, and half way across each gap."""
    frames, minute = [frame for frame in frames if frame.start < frame.end], HOUR / 60
    inside = [replace(frame, start=at, end=at) for frame in frames for at in [frame.start + minute, frame.end - minute]]
    gaps = [(a, b, a.end + (b.start - a.end) / 2) for a, b in pairwise(frames) if a.end < b.start]
    return inside + [replace(a, start=at, end=at, values=(a.values + b.values) / 2) for a, b, at in gaps]


def rates(frames, are_means=False):
    """What is new in each interval, for each hour, at the middle of the new part."""

    def total(frame):
        return frame.values * ((frame.end - frame.start) / HOUR if are_means else 1)

    result = []
    for before, frame in zip([None, *frames], frames, strict=False):
        start, counted = (before.end, total(before)) if before and before.start == frame.start else (frame.start, 0)
        middle = start + (frame.end - start) / 2
        result.append(
            replace(frame, start=middle, end=middle, values=(total(frame) - counted) / ((frame.end - start) / HOUR))
        )
    return result


def case(files, frames, rule=instants, value=None, first=0):
    """The frames before `first` are only there to be subtracted."""
    moments, samples = rule(frames)[first:], []
    for frame in moments[:: -(-len(moments) // SAMPLED_FRAMES)] + moments[-1:]:
        lon = (frame.lon + 180) % 360 - 180
        # Two points well inside the data and near each other, and one that is missing if there is any.
        middle = np.argsort(np.hypot(lon - lon[lon.size // 2], frame.lat - np.median(frame.lat)), kind="stable")
        if np.ptp(frame.lat) > 30:
            # Round the globe, they lie at the seam.
            middle = np.argsort(np.hypot(lon + 1, frame.lat - 40), kind="stable")
        for index in [*middle[[1, 4]], *np.flatnonzero(np.isnan(frame.values))[:1]]:
            at = float(frame.values[index])
            place = [round(float(lon[index]), 7), round(float(frame.lat[index]), 7)]
            samples.append(
                [frame.member, *place, f"{frame.end:%Y-%m-%dT%H:%M:%SZ}", None if np.isnan(at) else float(f"{at:.7g}")]
            )
    begins = frames[first - 1].end if first else min(frame.start for frame in frames)
    period = [f"{at:%Y-%m-%dT%H:%M:%S}" for at in [begins, max(frame.end for frame in frames)]]
    members = len({frame.member for frame in frames})
    return {"files": files.split(), "value": value, "period": period, "members": members, "samples": samples}


def of_folder(folder):
    def one(name, read, *rule, **options):
        return (folder / name).exists() and case(name, read(folder / name), *rule, **options)

    def several(names, read):
        return case(
            names, [frame for number, name in enumerate(names.split()) for frame in read(folder / name, number)]
        )

    plain = (
        "png.grb2 const-grid_simple-D2.grib2 tprate.grib2 hmax-new.grib2 spread.grib2 origin.grb2 paired-members.grib2"
    )
    days = {frame.end: frame for name in ["ENS_FORECAST.nc", "ENS_FORECAST_next.nc"] for frame in cams(folder / name)}
    cases = [
        *(one(name, grib) for name in f"{plain} plain.grb2 channel.grb2 fiji.grb2 ll-date.grib".split()),
        *(one(name, grib, held) for name in ["gale.grb2", "calm.grb2", "gusts.grib"]),
        one("periods.grb2", grib, rates),
        one("means.grb2", grib, lambda frames: rates(frames, are_means=True)),
        *(one(name, grib_magnitude) for name in ["sail.grb.bz2", "sail.grb.xz", "gust-components.grib2"]),
        one("daily-totals.nc", lambda path: since_midnight(netcdf(path)), rates, first=1),
        *(one(name, netcdf, rates) for name in ["bounds.nc", "bounds-middle.nc"]),
        one("maxima.nc", lambda path: since_the_frame_before(netcdf(path)), held),
        *(
            one(name, lambda path: netcdf(path, decode_timedelta=True))
            for name in ["zstd.nc", "realization.nc", "lead.nc"]
        ),
        *(
            one(
                "nests.nc",
                lambda path, group=group: netcdf(path, group=group),
                value=f"{group}/{opened(folder / 'nests.nc', group=group)[1].name}",
            )
            for group in ["inner", "outer"]
        ),
        one("unwritten-i2.nc", unwritten),
        one("clock.nc", lambda path: with_zone(path, "%Y-%m-%dT%H%M%z")),
        one("units-5.nc", lambda path: with_zone(path, "%Y-%m-%d %H:%M %z")),
        one("absolute.nc", absolute),
        one("download.nc", lambda path: zipped(path, "i10fg"), value="i10fg"),
        one("download.nc", lambda path: since_the_frame_before(zipped(path, "tp")), rates, value="tp"),
        one("wrfout_d01", wrf, value="U10+V10"),
        one("merc-k.nc", projected),
        one("zone-none.csv", csv),
        case("ENS_FORECAST.nc ENS_FORECAST_next.nc", list(days.values())),
        several("member-0.csv member-1.csv member-2.csv", csv),
        several("scalar-0.nc scalar-3.nc scalar-6.nc", lambda path, _: netcdf(path, decode_timedelta=True)),
    ]
    return "[\n" + ",\n".join(json.dumps(case, separators=(",", ":")) for case in cases if case) + "\n]\n"

"""Writes the forecasts in `awkward/`, which are easy to misread, and then their right values. Every one is made up."""

import bz2
import io
import lzma
import struct
import zipfile
import zlib
from datetime import datetime, timedelta

import netCDF4
import numpy as np
import pyproj
import right_values
from write import FOLDER, message, netcdf, regular, sections

AWKWARD = FOLDER / "awkward"
START = datetime(2025, 3, 4)
SINCE = {"units": "hours since 2025-03-04"}
STEPS = np.arange(0, 25, 3)
# In the Atlantic, far from any land.
LON, LAT = np.arange(-30, -25.9, 0.5), np.arange(40, 43.1, 0.5)
ATLANTIC = regular(330, 334, 43, 40)
PLAIN = "regular_ll_sfc_grib2"
GUST = {"centre": "kwbc", "parameterCategory": 2, "parameterNumber": 22}


def weather(lon, lat, hours):
    """A swell that travels, so that no two frames, columns or rows are alike."""
    return 10 + 5 * np.sin(0.9 * lon + 0.3 * hours) + 3 * np.cos(1.3 * lat - 0.2 * hours)


def cube(hours=STEPS, lon=LON, lat=LAT):
    return np.array([weather(*np.meshgrid(lon, lat), hour) for hour in hours], "f4")


def grib(hours, product, values=weather, grid=ATLANTIC, sample=PLAIN, **options):
    return message(sample, {"dataDate": 20250304, "dataTime": 0} | grid, hours, values, product=product, **options)


def write(name, parts):
    (AWKWARD / name).write_bytes(b"".join(parts))


def instants(product, hours=STEPS, **options):
    return [grib(hour, product | {"step": int(hour)}, **options) for hour in hours]


def over(start, end, process, product, values=weather):
    interval = {"typeOfStatisticalProcessing": process, "stepRange": f"{start}-{end}"}
    return grib(end, {"productDefinitionTemplateNumber": 8} | product | interval, values)


def level(value):
    return lambda lon, lat, hours: value + 0.01 * (lat - 40)


def write_grib_intervals():
    write("gale.grb2", (over(hour, hour + 6, 2, GUST, level(25 if hour == 6 else 8)) for hour in range(0, 24, 6)))
    zeros = over(0, 0, 2, GUST, lambda lon, lat, hours: 0 * lon)
    write("calm.grb2", [zeros, *(over(hour, hour + 3, 2, GUST, level(25)) for hour in STEPS[:-1])])
    rain = {"centre": "kwbc", "parameterCategory": 1}
    periods = [(0, 3), (3, 6), (6, 9), (9, 12), (12, 18), (18, 24)]
    write("periods.grb2", (over(*period, 1, rain | {"parameterNumber": 8}) for period in periods))

    def mean(start):
        return lambda lon, lat, end: 1e-4 * np.mean([weather(lon, lat, hour) for hour in range(start, end, 3)], 0)

    starts = [(hour - 1) // 6 * 6 for hour in STEPS[1:]]
    write(
        "means.grb2",
        (
            over(start, end, 0, rain | {"parameterNumber": 7}, mean(start))
            for start, end in zip(starts, STEPS[1:], strict=True)
        ),
    )

    def gust(table, number, start, end):
        product = {
            "table2Version": table,
            "indicatorOfParameter": number,
            "timeRangeIndicator": 2,
            "P1": start,
            "P2": end,
        }
        return grib(end, product, grid=regular(-30, -26, 43, 40), sample="regular_ll_sfc_grib1")

    write(
        "gusts.grib",
        [
            gust(128, 49, 2, 3),
            gust(128, 49, 5, 6),
            gust(228, 28, 6, 9),
            gust(228, 28, 9, 12),
            gust(128, 123, 12, 18),
            gust(128, 123, 18, 24),
        ],
    )


def with_octets(whole, section, first, octets):
    """A GRIB 2 message with some octets of one section replaced, for what ecCodes reads and would not write."""
    at = 16
    while whole[at + 4] != section:
        at += int.from_bytes(whole[at : at + 4])
    return whole[: at + first - 1] + octets + whole[at + first - 1 + len(octets) :]


def ten_bit_png(hours):
    """As NCEP's library writes it: the message says 10 bits, and the image has 16. ecCodes cannot write so small a one."""
    integers = np.round(32 * cube([hours])[0, ::-1]).astype(">u2")

    def chunk(kind, contents):
        return len(contents).to_bytes(4) + kind + contents + zlib.crc32(kind + contents).to_bytes(4)

    header = struct.pack(">IIBBBBB", len(LON), len(LAT), 16, 0, 0, 0, 0)
    pixels = zlib.compress(b"".join(b"\0" + row.tobytes() for row in integers))
    image = b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"IDAT", pixels) + chunk(b"IEND", b"")
    # Template 5.41, with a reference value of 0, a binary scale of -5, no decimal scale, and 10 bits.
    whole = with_octets(grib(hours, GUST | {"step": int(hours)}), 5, 10, struct.pack(">HfHHB", 41, 0, 0x8005, 0, 10))
    body = b"".join(part for part in sections(whole) if part[4] < 7) + (5 + len(image)).to_bytes(4) + b"\7" + image
    return whole[:8] + (len(body) + 20).to_bytes(8) + body + b"7777"


def write_grib_forms():
    write("png.grb2", map(ten_bit_png, STEPS))
    constant, *later = instants({"shortName": "t"}, STEPS[:3], values=lambda lon, lat, hours: 60 + hours * (lat - 40))
    write("const-grid_simple-D2.grib2", [with_octets(constant, 5, 18, (2).to_bytes(2)), *later])
    write("tprate.grib2", instants({"parameterCategory": 1, "parameterNumber": 52}))
    write("hmax-new.grib2", instants({"discipline": 10, "parameterCategory": 0, "parameterNumber": 93}))
    write("spread.grib2", instants(GUST | {"productDefinitionTemplateNumber": 2, "derivedForecast": 2}))

    def components(products, **options):
        shares = zip(products, [0.6, -0.8], strict=True)
        return [
            part
            for product, share in shares
            for part in instants(product, values=lambda *at, share=share: share * weather(*at), **options)
        ]

    wind = components(
        [{"shortName": "10u"}, {"shortName": "10v"}], grid=regular(-30, -26, 43, 40), sample="regular_ll_sfc_grib1"
    )
    write("sail.grb.bz2", [bz2.compress(b"".join(wind))])
    write("sail.grb.xz", [lzma.compress(b"".join(wind))])
    write("gust-components.grib2", components([GUST | {"parameterNumber": number} for number in [23, 24]]))

    def globe(west):
        steps = {"iDirectionIncrementInDegrees": 10, "jDirectionIncrementInDegrees": 10}
        return regular(west, (west + 350) % 360, 60, 20, Ni=36, Nj=5) | steps

    write("origin.grb2", (grib(hour, GUST | {"step": int(hour)}, grid=globe(180 * (hour % 2))) for hour in STEPS))

    def member(kind, number, offset):
        product = GUST | {"productDefinitionTemplateNumber": 1, "typeOfEnsembleForecast": kind, "number": number}
        return instants(product, STEPS[:3], values=lambda *at: offset + weather(*at))

    write("paired-members.grib2", member(1, 0, 0) + member(2, 1, 1) + member(3, 1, 2))
    write("plain.grb2", instants(GUST))
    write("channel.grb2", instants(GUST, grid=regular(358, 2, 52, 49)))
    write("fiji.grb2", instants(GUST, grid=regular(178, 182, -16, -19)))
    write(
        "ll-date.grib", instants({"shortName": "t"}, grid=regular(178, -178, 51.5, 48.5), sample="regular_ll_sfc_grib1")
    )


def write_netcdf():
    def axes(lon=LON, lat=LAT):
        return {"lat": ("lat", lat, {"units": "degrees_north"}), "lon": ("lon", lon, {"units": "degrees_east"})}

    def simple(name, time, values=None, attributes=None, more=None, kind="NETCDF3_CLASSIC", **storage):
        """`time` is its values and its attributes."""
        variable = ("time lat lon", cube() if values is None else values, attributes or {"units": "m"})
        netcdf(f"awkward/{name}", axes() | {"time": ("time", *time), "v": variable} | (more or {}), kind, **storage)

    hours, steps = np.arange(1, 37), (STEPS * 1.0, SINCE)
    daily = np.concatenate([cube(day).cumsum(0) for day in [hours[:24], hours[24:]]])
    simple("daily-totals.nc", (hours * 1.0, SINCE), daily, {"units": "mm", "GRIB_stepType": "accum"})
    summed, bounded = {"units": "mm", "cell_methods": "time: sum"}, SINCE | {"bounds": "ends"}
    simple(
        "bounds.nc", (STEPS * 1.0, bounded), None, summed, {"ends": ("time two", np.stack([STEPS, STEPS + 3.0], 1), {})}
    )
    since_start = {"ends": ("time two", np.stack([0 * STEPS, STEPS + 3.0], 1), {})}
    simple("bounds-middle.nc", ((STEPS + 3) / 2, bounded), cube().cumsum(0), summed, since_start)
    simple("maxima.nc", steps, None, {"units": "m s-1", "cell_methods": "area: mean time: maximum"})
    for name, day in [("ENS_FORECAST.nc", 0), ("ENS_FORECAST_next.nc", 1)]:
        time = {"units": "hours", "long_name": f"FORECAST time from {START + timedelta(day):%Y%m%d}"}
        simple(name, (STEPS.astype("f4"), time), cube(STEPS + 24 * day))
    packed = np.round(cube() * 100).astype("i2")
    packed[:, 3, 4] = netCDF4.default_fillvals["i2"]
    simple("unwritten-i2.nc", steps, packed, {"units": "m", "scale_factor": 0.01})
    simple("clock.nc", (STEPS + 5.0, {"units": "hours since 2025-03-03T1900Z"}))
    simple("units-5.nc", (STEPS * 1.0, {"units": "hours since 2025-03-04 5:30 +530"}))
    simple("absolute.nc", (20250304 + STEPS / 24, {"units": "day as %Y%m%d.%f"}))
    simple("zstd.nc", steps, kind="NETCDF4", compression="zstd", chunksizes=(4, 7, 5))

    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as zipped:
        for name, attributes in [("i10fg", {"units": "m s**-1"}), ("tp", {"units": "m", "GRIB_stepType": "accum"})]:
            netcdf(
                "awkward/download.nc", axes() | {"time": ("time", *steps), name: ("time lat lon", cube(), attributes)}
            )
            zipped.writestr(zipfile.ZipInfo(f"{name}.nc"), (AWKWARD / "download.nc").read_bytes(), zipfile.ZIP_DEFLATED)
    write("download.nc", [archive.getvalue()])

    with netCDF4.Dataset(AWKWARD / "nests.nc", "w") as file:
        for name, shift in [("inner", 0), ("outer", 1.5)]:
            group = file.createGroup(name)
            for key, (_, values, attributes) in (
                axes(LON + shift, LAT - shift) | {"time": ("", STEPS + 2 * shift, SINCE)}
            ).items():
                group.createDimension(key, len(values))
                group.createVariable(key, "f8", key)[:] = values
                group[key].setncatts(attributes)
            group.createVariable("v", "f4", ("time", "lat", "lon"))[:] = cube()

    texts = [list(f"{START + timedelta(hours=int(hour)):%Y-%m-%d_%H:%M:%S}") for hour in STEPS]
    order, wind = "Time south_north west_east", {"units": "m s-1", "coordinates": "XLONG XLAT"}
    lon, lat = (np.broadcast_to(at, cube().shape).astype("f4") for at in np.meshgrid(LON, LAT))
    wrf = {"XLONG": (order, lon, {"units": "degree_east"}), "XLAT": (order, lat, {"units": "degree_north"})}
    wrf |= {"U10": (order, 0.6 * cube(), wind), "V10": (order, -0.8 * cube(), wind)}
    netcdf("awkward/wrfout_d01", {"Times": ("Time DateStrLen", np.array(texts, "S1"), {})} | wrf)

    members = {"member_id": ("member_id", np.array([0, 1], "i4"), {"standard_name": "realization"})}
    simple("realization.nc", steps, more=members | {"v": ("member_id time lat lon", [cube(), cube() + 1], {})})
    for hour in STEPS[:3]:
        run = {
            "time": ("", 0.0, SINCE),
            "step": ("", float(hour), {"units": "hours", "standard_name": "forecast_period"}),
        }
        netcdf(f"awkward/scalar-{hour}.nc", axes() | run | {"v": ("lat lon", cube([hour])[0], {})})
    lead = {"prediction_timedelta": ("prediction_timedelta", STEPS * 1.0, {"units": "hours"})}
    simple("lead.nc", ([0.0], SINCE), more=lead | {"v": ("time prediction_timedelta lat lon", [cube()], {})})

    mapping = {
        "grid_mapping_name": "mercator",
        "longitude_of_projection_origin": -20.0,
        "scale_factor_at_projection_origin": 0.9,
    }
    crs = pyproj.CRS.from_cf(mapping)
    centre = pyproj.Transformer.from_crs(crs.source_crs, crs, always_xy=True).transform(-28, 41.5)
    x, y = (at + 4e4 * np.arange(-half, half + 1) for at, half in zip(centre, [4, 3], strict=True))
    plane = {"x": ("x", x, {"units": "m"}), "y": ("y", y, {"units": "m"}), "crs": ("", np.int32(0), mapping)}
    netcdf("awkward/merc-k.nc", plane | {"time": ("time", *steps), "v": ("time y x", cube(), {"grid_mapping": "crs"})})


def write_csv():
    def table(name, zone, offset=0):
        rows = [
            f"{START + timedelta(hours=hours):%Y-%m-%d %H:%M}{zone},{lon},{lat},{weather(lon, lat, hours) + offset:.2f}\n"
            for hours in [0, 6, 12]
            for lat in LAT[::2]
            for lon in LON[::2]
        ]
        (AWKWARD / name).write_text("time,lon,lat,wind\n" + "".join(rows))

    for member in range(3):
        table(f"member-{member}.csv", "Z", member)
    table("zone-none.csv", "")


if __name__ == "__main__":
    write_grib_intervals()
    write_grib_forms()
    write_netcdf()
    write_csv()
    (AWKWARD / "right-values.json").write_text(right_values.of_folder(AWKWARD))

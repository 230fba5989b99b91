//! The forms in which common tools write a table. Each must plan like the tidy one.

use serde_json::Value;

use crate::common::{folder, report};
use crate::{assert_notice, assert_refused, plan};

const TRIP: &str = "--start=10,44.5 --goal=11.25,44.5 --speed 50 --grid 16";

/// One row of a table of 5 frames, an hour apart, of 6 × 5 points.
#[derive(Clone, Copy)]
struct Row {
    frame: usize,
    site: usize,
    /// The day of March 2024, and the hour.
    day: usize,
    hour: usize,
    lon: f64,
    lat: f64,
    rain: f64,
}

impl Row {
    fn new(frame: usize, site: usize) -> Self {
        let (lon, lat) = (10.0 + (site % 6) as f64 / 4.0, 44.0 + (site / 6) as f64 / 4.0);
        let is_dry = (site + frame) % 7 == 3;
        let rain = if is_dry { 0.0 } else { ((site * 11 + frame * 17) % 23) as f64 / 2.0 };
        Self { frame, site, day: 9 + (22 + frame) / 24, hour: (22 + frame) % 24, lon, lat, rain }
    }

    fn time(self) -> String {
        format!("2024-03-{:02} {:02}:00", self.day, self.hour)
    }

    fn with(self, value: impl ToString) -> String {
        format!("{},{},{},{}", self.time(), self.lat, self.lon, value.to_string())
    }

    fn after(self, time: impl ToString) -> String {
        format!("{},{},{},{}", time.to_string(), self.lat, self.lon, self.rain)
    }
}

fn table(header: &str, write: impl Fn(Row) -> String) -> String {
    let rows: Vec<_> = (0..150).map(|n| write(Row::new(n / 30, n % 30))).collect();
    format!("{header}\n{}\n", rows.join("\n"))
}

fn values<T: ToString>(value: impl Fn(Row) -> T) -> String {
    table("time,lat,lon,rain", |row| row.with(value(row)))
}

fn tidy() -> String {
    values(|row| row.rain)
}

#[track_caller]
fn assert_alike(found: &Value, twin: &Value, what: &str) {
    let [cost, twin_cost] = [found, twin].map(|report| report["cost"].as_f64().unwrap());
    assert!((cost / twin_cost - 1.0).abs() < 1e-5, "{cost} against {twin_cost}: {what}");
    assert_eq!(found["times"].to_string().replace('Z', ""), twin["times"].to_string(), "{what}");
}

#[track_caller]
fn assert_twins(form: &str, flags: &str, twin: &str) -> Value {
    let found = plan(form, format!("{TRIP} {flags}").trim());
    assert_alike(&found, &plan(twin, TRIP), &form[..200]);
    found
}

#[test]
fn time_in_any_parts_reads_the_same() {
    let forms = [
        table("Year,Month,Day,Hour,lat,lon,rain", |row| {
            row.after(format!("2024,3,{},{}", row.day, row.hour))
        }),
        table("yyyy,mm,dd,hh,min,lat,lon,rain", |row| {
            row.after(format!("2024,03,{},{},0", row.day, row.hour))
        }),
        table("-BEGIN HEADER-\nDates: 03/09/2024, UTC\n-END HEADER-\nYEAR,MO,DY,HR,LAT,LON,PRECIP", |row| {
            row.after(format!("2024,3,{},{}", row.day, row.hour))
        }),
        table("year,day_of_year,hour,lat,lon,rain", |row| {
            row.after(format!("2024,{},{}", 60 + row.day, row.hour))
        }),
        table("Date,Hour,lat,lon,rain", |row| row.after(format!("2024-03-{:02},{:02}", row.day, row.hour))),
        table("time,step,lat,lon,rain", |row| {
            row.after(format!("2024-03-09 20:00,0 days 0{}:00:00", row.frame + 2))
        }),
        table("init_time,forecast_hour,lat,lon,rain", |row| {
            row.after(format!("2024-03-09 22:00,{}", row.frame))
        }),
        table("time,lat,lon,rain", |row| row.after(1_710_021_600 + 3600 * row.frame)),
        table("timestamp,lat,lon,rain", |row| row.after(1_710_021_600_000 + 3_600_000 * row.frame as u64)),
    ];
    forms.iter().for_each(|form| _ = assert_twins(form, "", &tidy()));

    let monthly =
        |day: &str| table("time,lat,lon,rain", |row| row.after(format!("2024-0{}{day}", row.frame + 1)));
    let [found, twin] = ["", "-01"].map(|day| plan(&monthly(day), "--grid 16"));
    assert_alike(&found, &twin, "months");
}

#[test]
fn a_spreadsheets_days_are_asked_about() {
    let days = table("time,lat,lon,rain", |row| row.after(45360.0 + (22 + row.frame) as f64 / 24.0));
    assert_refused(&days, TRIP, &["spreadsheet", "--time-unit"]);
    assert_twins(&days, "--time-unit spreadsheet", &tidy());
}

#[test]
fn any_tools_layout_reads_the_same() {
    let wide = |name: fn(Row) -> String| {
        let line = |cell: &dyn Fn(usize) -> String| (0..5).map(cell).collect::<Vec<_>>().join(",");
        let rows = (0..30).map(|site| {
            let Row { lon, lat, .. } = Row::new(0, site);
            format!("{lon},{lat},{}\n", line(&|frame| Row::new(frame, site).rain.to_string()))
        });
        format!("lon,lat,{}\n", line(&|frame| name(Row::new(frame, 0)))) + &rows.collect::<String>()
    };
    let sites: String = (0..30)
        .map(|site| Row::new(0, site))
        .map(|row| format!("{},{},{},5.0\n", row.site, row.lat, row.lon))
        .collect();
    let forms = [
        table("", |row| {
            format!(
                "\"2024-03-09 18:00:00\",\"{}:00\",\"APCP\",\"surface\",{},{},{}",
                row.time(),
                row.lon,
                row.lat,
                row.rain
            )
        }),
        table("#   date   time   lon   lat   value", |row| {
            format!(" {}:00 {:>7} {:>7} {:>7} ", row.time(), row.lon, row.lat, row.rain)
        }),
        wide(|row| format!("X2024.03.{:02}.{:02}.00.00", row.day, row.hour)),
        wide(Row::time),
        format!("location_id,latitude,longitude,elevation\n{sites}\n")
            + &table("location_id,time,rain (mm)", |row| format!("{},{},{}", row.site, row.time(), row.rain)),
        table("time,lat,lon,expver,rain", |row| {
            let [first, second] = [row.frame < 3, row.frame >= 3]
                .map(|has| if has { row.rain.to_string() } else { String::new() });
            format!("{}\n{}", row.with(format!("1,{first}")), row.with(format!("5,{second}")))
        }),
        table("time,lat,lon,rain", |row| {
            let slip = (row.frame % 2) as f64 * 3e-6;
            Row { lon: row.lon + slip, lat: row.lat - slip, ..row }.with(row.rain)
        }),
    ];
    forms.iter().for_each(|form| _ = assert_twins(form, "", &tidy()));
}

#[test]
fn the_value_is_never_a_constant_or_a_direction() {
    let beside = |header: &str, other: fn(Row) -> f64| {
        table(&format!("time,lat,lon,{header}"), |row| row.with(format!("{},{}", other(row), row.rain)))
    };
    let bearing = |row: Row| (row.site * 47 % 360) as f64;
    let forms = [
        beside("heightAboveGround,t", |_| 2.0),
        beside("crs,z", |_| 0.0),
        beside("wind_direction,wind_speed", bearing),
        beside("VMDR,VHM0", bearing),
    ];
    forms.iter().for_each(|form| _ = assert_twins(form, "", &tidy()));
    assert_refused(&beside("snow,rain", bearing), TRIP, &["“snow”", "“rain”", "--value-column"]);
}

#[test]
fn two_components_give_their_magnitude() {
    let pair = |names: &str| {
        table(&format!("time,lat,lon,{names}"), |row| {
            let (sin, cos) = (row.site as f64).sin_cos();
            row.with(format!("{},{}", row.rain * cos, row.rain * sin))
        })
    };
    for names in ["u10,v10", "uo,vo", "UGRD,VGRD", "x_wind,y_wind", "eastward_wind,northward_wind"] {
        assert_twins(&pair(names), "", &tidy());
    }
    assert_twins(&pair("a,b"), "--value-column a+b", &tidy());
}

#[test]
fn a_fill_value_on_either_side_is_missing() {
    let marked = |mark: &str| {
        values(|row| if row.site == 14 && row.frame < 3 { mark.into() } else { row.rain.to_string() })
    };
    for mark in ["1e20", "9.999e20", "9999", "-999.9", "-32768", "1.0000000200408773e+20", "-9e33"] {
        assert_twins(&marked(mark), "", &marked(""));
    }
    assert_twins(&marked("-3"), "--missing-value=-3", &marked(""));
}

#[test]
fn a_spike_is_noticed_and_a_scale_clips_it() {
    let spiked = |height: f64| values(|row| if (row.site, row.frame) == (2, 1) { height } else { row.rain });
    assert_notice(&plan(&spiked(2873.4), TRIP), "--scale");
    assert_twins(&spiked(2873.4), "--scale 0,12", &spiked(12.0));
}

#[test]
fn totals_become_the_rise_at_the_middle_of_each_hour() {
    let totals = values(|row| (0..row.frame).map(|frame| Row::new(frame, row.site).rain).sum::<f64>().abs());
    assert_notice(&plan(&totals, TRIP), "--accumulated");
    let mut rates = String::from("time,lat,lon,rain\n");
    for (clock, rise, minutes) in
        [(0, 0, "00"), (0, 0, "30"), (1, 1, "30"), (2, 2, "30"), (3, 3, "30"), (4, 3, "00")]
    {
        let time = Row::new(clock, 0).time().replace(":00", &format!(":{minutes}"));
        rates.extend((0..30).map(|site| Row::new(rise, site).after(&time) + "\n"));
    }
    assert_twins(&totals, "--accumulated", &rates);
}

#[test]
fn dry_rows_and_empty_frames_may_be_left_out() {
    let wet =
        table("time,lat,lon,rain", |row| if row.rain > 0.0 { row.with(row.rain) } else { String::new() });
    assert_twins(&wet, "--missing 0", &tidy());
    let empty: String =
        (0..30).map(|site| Row { day: 9, hour: 20, ..Row::new(0, site) }.with("NaN") + "\n").collect();
    assert_notice(&assert_twins(&(tidy() + &empty), "", &tidy()), "frame");
}

#[test]
fn several_files_and_a_part_of_one_read_like_the_same_frames() {
    let frames = |wanted: fn(usize) -> bool| {
        table("time,lat,lon,rain", |row| if wanted(row.frame) { row.with(row.rain) } else { String::new() })
    };
    let parts =
        folder(&[("late.csv", &frames(|frame| frame >= 2)), ("early.csv", &frames(|frame| frame < 2))]);
    assert_alike(
        &report(&parts, &format!("{TRIP} --table late.csv early.csv")),
        &plan(&tidy(), TRIP),
        "files",
    );

    // The values keep their scale, since these frames have the least and the greatest too.
    let part = plan(&tidy(), &format!("{TRIP} --from 2024-03-09T23:00 --until 02:00"));
    assert_alike(&part, &plan(&frames(|frame| frame >= 1), TRIP), "from 23:00");
    assert_refused(&tidy(), &format!("{TRIP} --from 2024-03-11"), &["2024-03-10"]);
}

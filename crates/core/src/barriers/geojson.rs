//! Reads no-go polygons, and polygons of land, from GeoJSON (RFC 7946).

use serde_json::Value;

use super::NoGo;
use super::no_go::{check_polygon, check_size};
use super::polygon::{Place, bounds, crossing, edges, side, surrounds};
use crate::{Error, Units, ascending, text};

/// An outline, and then its holes.
type Rings = Vec<Vec<Place>>;

impl NoGo {
    /// The size of the largest GeoJSON file.
    pub const MOST_BYTES: usize = 20_000_000;

    /// Reads the polygons of a GeoJSON file, whose coordinates are those of `units`: longitude and
    /// latitude for a table that has them. Holes stay open.
    ///
    /// Fails on anything that is not an area, and names the feature.
    ///
    /// ```
    /// # use lull_core::{NoGo, Planner, Problem, Scenario, Units};
    /// let mut scenario = Scenario::three_peaks(16);
    /// let file = r#"{"type": "Polygon", "coordinates": [[[-2, -2], [2, -2], [0, 3], [-2, -2]]]}"#;
    /// scenario.no_go = NoGo::from_geojson(file.as_bytes(), &Units::plain(&scenario))?;
    /// let plan = Planner::Optimal.plan(&Problem::new(&scenario)?)?;
    /// assert!(plan.track.iter().all(|&[x, y, _]| scenario.no_go.polygon_at([x, y]).is_none()));
    /// # Ok::<(), lull_core::Error>(())
    /// ```
    #[inline]
    pub fn from_geojson(bytes: &[u8], units: &Units) -> Result<Self, Error> {
        Self::read_geojson(bytes, units).map(|(areas, _)| areas)
    }

    /// The same, with a notice if an area seems to be meant the other way round the Earth.
    #[doc(hidden)]
    #[inline]
    pub fn read_geojson(bytes: &[u8], units: &Units) -> Result<(Self, Option<String>), Error> {
        let polygons = read_polygons(bytes, units, Kind::NoGo)?;
        let rings = || polygons.iter().flatten();
        check_size(rings().count(), rings().map(Vec::len).sum())?;
        let notice = long_way_round(&polygons, units);
        Ok((
            Self::from(
                polygons.into_iter().flat_map(|rings| on_map(&join(rings), units)).collect::<Vec<_>>(),
            ),
            notice,
        ))
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    NoGo,
    /// A real coast has rocks so small that rounding leaves them no area. They are no fault.
    Land,
}

/// The polygons of a coast in the table's own coordinates, and a notice as for no-go areas.
#[inline]
pub(crate) fn read_land(bytes: &[u8], units: &Units) -> Result<(Vec<Rings>, Option<String>), Error> {
    let polygons = read_polygons(bytes, units, Kind::Land)?;
    let notice = long_way_round(&polygons, units);
    Ok((polygons, notice))
}

/// GeoJSON's edges are straight in longitude and latitude, so one from 179 to −179 goes nearly round the Earth.
#[inline]
fn long_way_round(polygons: &[Rings], units: &Units) -> Option<String> {
    let is_long = |[from, to]: &[Place; 2]| {
        units.is_geographic() && (180.0..359.999).contains(&((to[0] - from[0]).abs() - 1e-9))
    };
    let [from, to] = polygons.iter().flatten().flat_map(|ring| edges(ring)).find(is_long)?;
    Some(format!(
        "An area spans over 180° of longitude, from {} to {} the long way round. If it is meant to cross the date line, \
         split it there into two polygons, one that ends at 180 and one that begins at -180.",
        from[0], to[0]
    ))
}

#[inline]
fn read_polygons(bytes: &[u8], units: &Units, kind: Kind) -> Result<Vec<Rings>, Error> {
    if bytes.len() > NoGo::MOST_BYTES {
        return Err(Error::PastLimit(
            "a GeoJSON file may be at most 20 MB: simplify it, or cut it to the map".into(),
        ));
    }
    let root: Value = serde_json::from_str(&text::tidy_json(bytes)).map_err(|error| {
        Error::Unreadable(format!("this is not a GeoJSON file, since it is not valid JSON: {error}"))
    })?;
    let mut polygons = Vec::new();
    gather(&root, "the file", (units, kind), &mut polygons).map_err(Error::Unreadable)?;
    if polygons.is_empty() {
        return Err(Error::Unreadable("the file has no polygon".into()));
    }
    Ok(polygons)
}

/// Adds the polygons of any GeoJSON object, which is called `name` in an error.
#[inline]
fn gather(object: &Value, name: &str, how: (&Units, Kind), polygons: &mut Vec<Rings>) -> Result<(), String> {
    let list = |key: &str| object[key].as_array().ok_or_else(|| format!("{name} has no list of `{key}`"));
    let mut add = |rings, name: &str| {
        read_rings(rings, how).map(|rings| polygons.push(rings)).map_err(|fault| format!("{name} {fault}"))
    };
    match object["type"].as_str().unwrap_or_default().trim().to_ascii_lowercase().as_str() {
        "featurecollection" => list("features")?.iter().zip(1..).try_for_each(|(feature, number)| {
            let title = feature["properties"]["name"]
                .as_str()
                .map(|title| format!(" (“{}”)", title.chars().take(40).collect::<String>()));
            gather(feature, &format!("feature {number}{}", title.unwrap_or_default()), how, polygons)
        }),
        "feature" if object["geometry"].is_null() => Ok(()),
        "feature" => gather(&object["geometry"], name, how, polygons),
        "geometrycollection" => {
            list("geometries")?.iter().try_for_each(|part| gather(part, name, how, polygons))
        }
        "polygon" => add(&object["coordinates"], &name.replace("the file", "the polygon")),
        "multipolygon" => list("coordinates")?
            .iter()
            .zip(1..)
            .try_for_each(|(rings, number)| add(rings, &format!("polygon {number} of {name}"))),
        "point" | "multipoint" | "linestring" | "multilinestring" => Err(format!(
            "{name} is a {}, which has no inside: make it a Polygon, or remove it",
            object["type"].as_str().unwrap_or_default()
        )),
        _ => Err(format!(
            "{name} is not GeoJSON: its `type` must be FeatureCollection, Feature, Polygon or MultiPolygon"
        )),
    }
}

#[inline]
fn read_rings(rings: &Value, (units, kind): (&Units, Kind)) -> Result<Rings, &'static str> {
    const SHAPE: &str = "must be a list of rings, each a list of [x, y] in numbers";
    let read = |ring: &Value| {
        let corners: Option<Vec<_>> =
            ring.as_array().ok_or(SHAPE)?.iter().map(|at| Some([at[0].as_f64()?, at[1].as_f64()?])).collect();
        let mut corners = corners.ok_or(SHAPE)?;
        corners.dedup();
        if corners.len() > 1 && corners.first() == corners.last() {
            corners.pop();
        }
        if kind == Kind::NoGo {
            check_polygon(&corners)?;
        }
        if units.is_geographic() && corners.iter().any(|[x, y]| x.abs() > 540.0 || y.abs() > 90.0) {
            return Err("is not in degrees, with longitude first");
        }
        Ok(corners)
    };
    rings.as_array().filter(|rings| !rings.is_empty()).ok_or(SHAPE)?.iter().map(read).collect()
}

/// One outline for a polygon with holes: each is reached by a slit, and wound the other way.
#[inline]
fn join(mut rings: Rings) -> Vec<Place> {
    for (index, ring) in rings.iter_mut().enumerate() {
        let area: f64 = edges(ring).map(|edge| side(edge, ring[0])).sum();
        if index > 0 {
            let leftmost = (0..ring.len()).min_by(|&a, &b| ring[a][0].total_cmp(&ring[b][0]));
            ring.rotate_left(leftmost.unwrap_or(0));
        }
        if (area > 0.0) != (index == 0) {
            ring[1..].reverse();
        }
    }
    let mut outline = rings.remove(0);
    // A slit runs left from its hole, so it meets only what has been joined already.
    for index in ascending(&rings.iter().map(|hole| hole[0][0]).collect::<Vec<_>>()) {
        let (hole, [x, y]) = (&rings[index], rings[index][0]);
        let crossings =
            edges(&outline).enumerate().filter_map(|(edge, ends)| Some((edge, crossing(ends, y)?.0)));
        if let Some((edge, at)) = crossings.filter(|(_, at)| *at <= x).max_by(|a, b| a.1.total_cmp(&b.1)) {
            outline.splice(edge + 1..edge + 1, [&[[at, y]], &hole[..], &[[x, y], [at, y]]].concat());
        }
    }
    outline
}

/// A polygon on the map. On a globe it is put wherever a whole turn brings it over the map, and
/// else at its nearest.
#[inline]
fn on_map(polygon: &[Place], units: &Units) -> Vec<Vec<Place>> {
    if units.is_azimuthal {
        return vec![projected(polygon, units)];
    }
    let ([low, high], [across, up], centre) = (bounds(polygon), units.stretch(), units.centre);
    let turned = |turn: f64| {
        polygon.iter().map(|[x, y]| [(x + turn - centre[0]) * across, (y - centre[1]) * up]).collect()
    };
    if !units.is_geographic() {
        return vec![turned(0.0)];
    }
    let nearest = 360.0 * ((centre[0] - low[0].midpoint(high[0])) / 360.0).round();
    let reach = units.spans[0] / 2.0 / across;
    let is_over = |turn: &f64| {
        *turn == nearest || (low[0] + turn <= centre[0] + reach && centre[0] - reach <= high[0] + turn)
    };
    [nearest, nearest - 360.0, nearest + 360.0].into_iter().filter(is_over).map(turned).collect()
}

/// A polygon on a map around a trip, where its edges are curved.
#[inline]
fn projected(polygon: &[Place], units: &Units) -> Vec<Place> {
    /// In degrees. Over this the curve is within some metres of its chord.
    const LONGEST_EDGE: f64 = 0.25;
    let pieces = |[from, to]: [Place; 2]| {
        let count = ((to[0] - from[0]).abs().max((to[1] - from[1]).abs()) / LONGEST_EDGE).ceil().max(1.0);
        (0..count as usize)
            .map(move |piece| [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * piece as f64 / count))
    };
    let mut outline: Vec<_> = edges(polygon).flat_map(pieces).map(|corner| units.to_map(corner)).collect();
    // One that holds the far side of the Earth is turned inside out, so the rim of the Earth must bound it.
    let far_side = |turn: f64| [units.centre[0] + 180.0 + turn, -units.centre[1]];
    if [-360.0, 0.0].into_iter().any(|turn| surrounds(polygon, far_side(turn))) {
        let rim =
            [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]].map(|corner| corner.map(|at| at * 21_000.0));
        outline = join(vec![rim.to_vec(), outline]);
    }
    outline
}

//! Reads no-go polygons, and polygons of land, from GeoJSON (RFC 7946).

use geojson::{Geometry, GeometryValue, PolygonType, Position};
use lull_geometry::ascending;
use lull_geometry::polygon::{self, Place, bounds, crossing, edges, side, surrounds};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::{Units, text};

/// The size of the largest GeoJSON file.
pub const MOST_BYTES: usize = 20_000_000;
const TOO_LARGE: &str = "a GeoJSON file may be at most 20 MB: simplify it, or cut it to the map";

const TYPES: [&str; 9] = [
    "FeatureCollection",
    "Feature",
    "GeometryCollection",
    "Polygon",
    "MultiPolygon",
    "Point",
    "MultiPoint",
    "LineString",
    "MultiLineString",
];
const SHAPE: &str = "must be a list of rings, each a list of [x, y] in numbers";

/// A polygon's outline, and then its holes.
pub type Rings = Vec<Vec<Place>>;

/// What the polygons stand for.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// Areas that are never entered. Each must have an inside.
    NoGo,
    /// Land. A polygon with no area is accepted, since a real coast has rocks so small that rounding flattens them.
    Land,
}

/// The polygons of a file, in the table's own coordinates, and a notice if one seems to be meant the other way round the Earth.
///
/// Fails on anything that is not an area, with a message that names the feature.
pub fn read(bytes: &[u8], units: &Units, kind: Kind) -> Result<(Vec<Rings>, Option<String>), String> {
    if bytes.len() > MOST_BYTES {
        return Err(TOO_LARGE.into());
    }
    let mut root: Value = serde_json::from_str(&text::tidy_json(bytes))
        .map_err(|error| format!("this is not a GeoJSON file, since it is not valid JSON: {error}"))?;
    let mut polygons = Vec::new();
    gather(&mut root, "the file", (units, kind), &mut polygons)?;
    if polygons.is_empty() {
        return Err("the file has no polygon".into());
    }
    let notice = long_way_round(&polygons, units);
    Ok((polygons, notice))
}

/// Returns a notice if an edge spans over 180° of longitude. GeoJSON's edges are straight in longitude and latitude, so one
/// from 179 to −179 goes nearly round the Earth.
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

/// Adds the polygons of any GeoJSON object, which is called `name` in an error.
///
/// The `geojson` crate reads each geometry. The collections around them are walked here, since the crate would neither
/// name the feature that is at fault nor take a `type` in another letter case.
fn gather(
    object: &mut Value,
    name: &str,
    how: (&Units, Kind),
    polygons: &mut Vec<Rings>,
) -> Result<(), String> {
    let written = object["type"].as_str().unwrap_or_default().trim();
    let kind = TYPES.into_iter().find(|kind| kind.eq_ignore_ascii_case(written)).ok_or_else(|| {
        format!(
            "{name} is not GeoJSON: its `type` must be FeatureCollection, Feature, Polygon or MultiPolygon"
        )
    })?;
    let no_list = |key: &str| format!("{name} has no list of `{key}`");
    match kind {
        "FeatureCollection" => {
            let features = object["features"].as_array_mut().ok_or_else(|| no_list("features"))?;
            features.iter_mut().zip(1..).try_for_each(|(feature, number)| {
                let title =
                    feature["properties"]["name"].as_str().map(|title| format!(" ({})", text::quoted(title)));
                gather(feature, &format!("feature {number}{}", title.unwrap_or_default()), how, polygons)
            })
        }
        "Feature" if object["geometry"].is_null() => Ok(()),
        "Feature" => gather(&mut object["geometry"], name, how, polygons),
        "GeometryCollection" => {
            let parts = object["geometries"].as_array_mut().ok_or_else(|| no_list("geometries"))?;
            parts.iter_mut().try_for_each(|part| gather(part, name, how, polygons))
        }
        _ => {
            let mut bare = json!({ "type": kind, "coordinates": object["coordinates"].take() });
            drop_heights(&mut bare["coordinates"]);
            let whole = name.replace("the file", "the polygon");
            let mut add = |rings: &[Vec<Position>], name: &str| {
                read_rings(rings, how)
                    .map(|rings| polygons.push(rings))
                    .map_err(|fault| format!("{name} {fault}"))
            };
            match Geometry::deserialize(&bare).map(|geometry| geometry.value) {
                Ok(GeometryValue::Polygon { coordinates }) => add(&coordinates, &whole),
                Ok(GeometryValue::MultiPolygon { coordinates }) => coordinates
                    .iter()
                    .zip(1..)
                    .try_for_each(|(rings, number)| add(rings, &format!("polygon {number} of {name}"))),
                _ if kind == "Polygon" => Err(format!("{whole} {SHAPE}")),
                _ if kind == "MultiPolygon" => {
                    let parts = bare["coordinates"].as_array().ok_or_else(|| no_list("coordinates"))?;
                    let good =
                        parts.iter().take_while(|&part| PolygonType::deserialize(part).is_ok()).count();
                    Err(format!("polygon {} of {name} {SHAPE}", good + 1))
                }
                _ => Err(format!("{name} is a {kind}, which has no inside: make it a Polygon, or remove it")),
            }
        }
    }
}

/// Cuts each position down to its x and y. Some programs write `null` for a height, which is not GeoJSON.
fn drop_heights(coordinates: &mut Value) {
    match coordinates.as_array_mut() {
        Some(position) if position.first().is_some_and(Value::is_number) => position.truncate(2),
        list => list.into_iter().flatten().for_each(drop_heights),
    }
}

fn read_rings(rings: &[Vec<Position>], (units, kind): (&Units, Kind)) -> Result<Rings, &'static str> {
    let read = |ring: &Vec<Position>| {
        let corners: Option<Vec<Place>> =
            ring.iter().map(|at| at.as_slice().first_chunk().copied()).collect();
        let mut corners = corners.ok_or(SHAPE)?;
        corners.dedup();
        if corners.len() > 1 && corners.first() == corners.last() {
            corners.pop();
        }
        if kind == Kind::NoGo {
            polygon::check(&corners)?;
        }
        if units.is_geographic() && corners.iter().any(|[x, y]| x.abs() > 540.0 || y.abs() > 90.0) {
            return Err("is not in degrees, with longitude first");
        }
        Ok(corners)
    };
    if rings.is_empty() { Err(SHAPE) } else { rings.iter().map(read).collect() }
}

/// Returns a single outline for a polygon with holes. Each hole is joined to the outline by a slit of no width, and is wound
/// the opposite way.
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

/// Returns a polygon with holes as plain outlines on the map. On a flat map of the Earth there is a copy for each shift of
/// 360° in longitude that puts it over the map, and always the copy nearest to the map's centre.
pub fn on_map(rings: Rings, units: &Units) -> Vec<Vec<Place>> {
    let polygon = &join(rings);
    if units.is_azimuthal() {
        return vec![projected(polygon, units)];
    }
    let ([low, high], [across, up], centre) = (bounds(polygon), units.stretch(), units.centre());
    let turned = |turn: f64| {
        polygon.iter().map(|[x, y]| [(x + turn - centre[0]) * across, (y - centre[1]) * up]).collect()
    };
    if !units.is_geographic() {
        return vec![turned(0.0)];
    }
    let nearest = 360.0 * ((centre[0] - low[0].midpoint(high[0])) / 360.0).round();
    let reach = units.half_width() / across;
    let is_over = |turn: &f64| {
        *turn == nearest || (low[0] + turn <= centre[0] + reach && centre[0] - reach <= high[0] + turn)
    };
    [nearest, nearest - 360.0, nearest + 360.0].into_iter().filter(is_over).map(turned).collect()
}

/// Returns a polygon's outline on an azimuthal map. Its edges curve there, so they are cut into short pieces.
fn projected(polygon: &[Place], units: &Units) -> Vec<Place> {
    /// In degrees. A piece this long is within some metres of its chord.
    const LONGEST_EDGE: f64 = 0.25;
    let pieces = |[from, to]: [Place; 2]| {
        let count = ((to[0] - from[0]).abs().max((to[1] - from[1]).abs()) / LONGEST_EDGE).ceil().max(1.0);
        (0..count as usize)
            .map(move |piece| [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * piece as f64 / count))
    };
    let mut outline: Vec<_> = edges(polygon).flat_map(pieces).map(|corner| units.to_map(corner)).collect();
    // The projection turns a polygon inside out if it holds the point opposite the map's centre. Its outline then becomes a
    // hole in a square that is larger than the whole Earth.
    let far_side = |turn: f64| [units.centre()[0] + 180.0 + turn, -units.centre()[1]];
    if [-360.0, 0.0].into_iter().any(|turn| surrounds(polygon, far_side(turn))) {
        let rim =
            [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]].map(|corner| corner.map(|at| at * 21_000.0));
        outline = join(vec![rim.to_vec(), outline]);
    }
    outline
}

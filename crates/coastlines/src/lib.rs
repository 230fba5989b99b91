//! The world's coastlines as one small file.
//!
//! The file is a row of short lines, which join up into closed rings. Each is its box (west, south, east and north), its
//! length in bytes, and then each point's step from the one before, the first from the box's corner. Every number is a zigzag
//! varint, and places are in the steps of the source, so nothing is rounded twice.
#![warn(missing_docs)]

#[cfg(feature = "make")]
mod make;

#[cfg(feature = "make")]
pub use make::make;

/// The steps in a whole turn of longitude.
const TURN: i32 = 99_999;
/// The longitude and latitude of step 0, and the degrees in one step.
const ORIGIN: [f64; 2] = [-180.0, -85.221_937_757_999_91];
const STEP: [f64; 2] = [360.0 / TURN as f64, 0.001_688_577_269_882_698_6];
/// No line has more points, so that a reader can pass over most of a continent by the boxes.
const MOST_POINTS: usize = 256;

/// A stretch of coast, with the land on its right. One that crosses the date line runs on past ±180°.
pub struct Line<'a> {
    corners: [[i32; 2]; 2],
    steps: &'a [u8],
}

fn degrees(steps: [i32; 2]) -> [f64; 2] {
    [0, 1].map(|axis| ORIGIN[axis] + f64::from(steps[axis]) * STEP[axis])
}

impl Line<'_> {
    /// Its least longitude and latitude, and its greatest.
    pub fn bounds(&self) -> [[f64; 2]; 2] {
        self.corners.map(degrees)
    }

    /// Its longitudes and latitudes, in order.
    pub fn points(&self) -> Vec<[f64; 2]> {
        let (mut rest, mut at) = (self.steps, self.corners[0]);
        let next = || {
            at = [at[0].wrapping_add(take(&mut rest)?), at[1].wrapping_add(take(&mut rest)?)];
            Some(degrees(at))
        };
        std::iter::from_fn(next).collect()
    }
}

/// The lines of a file, as far as it is whole.
pub fn lines(mut file: &[u8]) -> impl Iterator<Item = Line<'_>> {
    std::iter::from_fn(move || {
        let corners = [[take(&mut file)?, take(&mut file)?], [take(&mut file)?, take(&mut file)?]];
        let length = usize::try_from(take(&mut file)?).ok()?;
        Some(Line { corners, steps: file.split_off(..length)? })
    })
}

/// A file of some closed rings, each of longitudes and latitudes with the land on its right.
pub fn pack(rings: &[Vec<[f64; 2]>]) -> Vec<u8> {
    let mut file = Vec::new();
    for ring in rings {
        let in_steps =
            |place: &[f64; 2]| [0, 1].map(|axis| ((place[axis] - ORIGIN[axis]) / STEP[axis]).round() as i32);
        let mut points: Vec<_> = ring.iter().map(in_steps).collect();
        points.dedup();
        for first in (0..points.len().saturating_sub(1)).step_by(MOST_POINTS - 1) {
            pack_line(points[first..points.len().min(first + MOST_POINTS)].to_vec(), &mut file);
        }
    }
    file
}

fn pack_line(mut points: Vec<[i32; 2]>, file: &mut Vec<u8>) {
    for index in 1..points.len() {
        let eastward = (points[index][0] - points[index - 1][0] + TURN / 2).rem_euclid(TURN) - TURN / 2;
        points[index][0] = points[index - 1][0] + eastward;
    }
    let [low, high] = [i32::min, i32::max]
        .map(|pick| [0, 1].map(|axis| points.iter().map(|point| point[axis]).reduce(pick).unwrap_or(0)));
    let (mut steps, mut last) = (Vec::new(), low);
    for point in points {
        (0..2).for_each(|axis| push(&mut steps, point[axis] - last[axis]));
        last = point;
    }
    [low[0], low[1], high[0], high[1], steps.len() as i32].into_iter().for_each(|number| push(file, number));
    file.extend(steps);
}

fn push(bytes: &mut Vec<u8>, number: i32) {
    let mut rest = ((number << 1) ^ (number >> 31)) as u32;
    while rest >= 0x80 {
        bytes.push(rest as u8 | 0x80);
        rest >>= 7;
    }
    bytes.push(rest as u8);
}

fn take(bytes: &mut &[u8]) -> Option<i32> {
    let varint = bytes.split_off(..=bytes.iter().position(|byte| byte & 0x80 == 0)?)?;
    let zigzag = varint.iter().rfold(0u32, |number, byte| number << 7 | u32::from(byte & 0x7f));
    Some((zigzag >> 1) as i32 ^ -((zigzag & 1) as i32))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ring_across_the_date_line_comes_back_in_one_piece() {
        let file = pack(&[vec![[179.0, 10.0], [179.0, 11.0], [-179.0, 11.0], [179.0, 10.0]]]);
        let [line] = &lines(&file).collect::<Vec<_>>()[..] else { panic!("it was cut up") };
        let rounded = |place: [f64; 2]| place.map(|at| (at * 100.0).round() / 100.0);
        assert_eq!(line.bounds().map(rounded), [[179.0, 10.0], [181.0, 11.0]]);
        assert_eq!(rounded(line.points()[2]), [181.0, 11.0]);
        assert_eq!(lines(&file[..file.len() - 1]).count(), 0);
    }
}

//! A sheet that gathers a diagram's marks.

use lull_protocol::{Drawing, Form, Grip, Ink, Mark, Sketch};

pub type Pixel = [f64; 2];
/// A rectangle's left, top, width and height.
pub type Area = [f64; 4];

/// The colour of whatever a term of an equation has lit.
pub const LIT: Ink = Ink::Frontier;
/// The room above a panel, for its title.
const TITLE: f64 = 22.0;
const GAP: f64 = 14.0;

pub struct Sheet<'a> {
    pub sketch: &'a Sketch,
    pub drawing: Drawing,
}

/// A number with three significant digits.
pub fn figure(value: f64) -> String {
    match value.abs() {
        0.0 => "0".into(),
        f64::INFINITY => "∞".into(),
        size => format!("{value:.*}", (2.0 - size.log10().floor()).clamp(0.0, 6.0) as usize),
    }
}

fn corners([left, top, width, height]: Area) -> Vec<Pixel> {
    vec![[left, top], [left + width, top], [left + width, top + height], [left, top + height], [left, top]]
}

impl<'a> Sheet<'a> {
    pub fn new(sketch: &'a Sketch) -> Self {
        Self { sketch, drawing: Drawing::default() }
    }

    pub fn is_lit(&self, term: &str) -> bool {
        self.sketch.lit == term
    }

    /// The colour of a term's mark: its own, unless the term is lit.
    pub fn ink(&self, term: &str, own: Ink) -> Ink {
        if self.is_lit(term) { LIT } else { own }
    }

    /// Lays out a square panel under each title, in as many columns as make the squares largest.
    pub fn panels<const COUNT: usize>(&mut self, titles: [&str; COUNT]) -> [Area; COUNT] {
        let [width, height] = self.sketch.size;
        let side_with = |columns: usize| {
            let (columns, rows) = (columns as f64, COUNT.div_ceil(columns) as f64);
            ((width - GAP * (columns - 1.0) - 4.0) / columns).min(height / rows - TITLE - 4.0).max(1.0)
        };
        let columns = (1..=COUNT).max_by(|&a, &b| side_with(a).total_cmp(&side_with(b))).unwrap_or(1);
        let side = side_with(columns);
        let left = (width - columns as f64 * (side + GAP) + GAP) / 2.0;
        std::array::from_fn(|index| {
            let [x, y] = [
                left + (index % columns) as f64 * (side + GAP),
                TITLE + (index / columns) as f64 * (side + TITLE + 4.0),
            ];
            self.text([x + side / 2.0, y - TITLE / 2.0], 0.5, titles[index], Ink::Text);
            [x, y, side, side]
        })
    }

    pub fn mark(&mut self, form: Form, points: impl Into<Vec<Pixel>>, ink: Ink, opacity: f64) {
        self.drawing.marks.push(Mark(form, points.into(), ink, opacity));
    }

    pub fn line(&mut self, points: impl Into<Vec<Pixel>>, ink: Ink, width: f64) {
        self.mark(Form::Line(width), points, ink, 1.0);
    }

    /// A line with a rim of the page's colour, which shows on any threat.
    pub fn route(&mut self, points: &[Pixel], ink: Ink, width: f64) {
        self.mark(Form::Line(width + 2.5), points, Ink::Paper, 0.85);
        self.line(points, ink, width);
    }

    /// An arrow that keeps `clearance` pixels from both of its ends.
    pub fn arrow(&mut self, [from, to]: [Pixel; 2], clearance: f64, ink: Ink, width: f64) {
        let length = (to[0] - from[0]).hypot(to[1] - from[1]).max(1e-9);
        let [x, y] = [0, 1].map(|axis| (to[axis] - from[axis]) / length);
        let ([tail, tip], head) = (
            [clearance, length - clearance].map(|along| [from[0] + along * x, from[1] + along * y]),
            3.0 + 1.5 * width,
        );
        let barb = |side: f64| [tip[0] - head * (x - side * y), tip[1] - head * (y + side * x)];
        self.route(&[tail, tip, barb(0.6), tip, barb(-0.6)], ink, width);
    }

    pub fn fill(&mut self, area: Area, ink: Ink, opacity: f64) {
        self.mark(Form::Polygon, corners(area), ink, opacity);
    }

    pub fn frame(&mut self, area: Area, ink: Ink, width: f64) {
        self.line(corners(area), ink, width);
    }

    pub fn dot(&mut self, at: Pixel, radius: f64, ink: Ink) {
        self.mark(Form::Dots(radius + 1.5), [at], Ink::Paper, 1.0);
        self.mark(Form::Dots(radius), [at], ink, 1.0);
    }

    /// Writes text whose left end, middle or right end is at a pixel, for `anchor` 0, 0.5 or 1.
    pub fn text(&mut self, at: Pixel, anchor: f64, text: &str, ink: Ink) {
        self.mark(
            Form::Text(text.into(), anchor, if ink == Ink::Muted { 11.5 } else { 13.0 }),
            [at],
            ink,
            1.0,
        );
    }

    pub fn label(&mut self, at: Pixel, anchor: f64, text: &str, ink: Ink) {
        self.mark(Form::Label(text.into(), anchor), [at], ink, 1.0);
    }

    /// Paints levels of threat, given row by row from the bottom.
    pub fn threat(
        &mut self,
        [left, top, width, height]: Area,
        levels: Vec<u8>,
        columns: usize,
        is_smooth: bool,
    ) {
        self.mark(
            Form::Threat(levels.into(), columns, is_smooth),
            [[left, top], [left + width, top + height]],
            Ink::Threat,
            1.0,
        );
    }

    /// Gives a figure to the text around the diagram.
    pub fn value(&mut self, name: &str, text: impl ToString) {
        self.drawing.values.push([name.into(), text.to_string()]);
    }

    /// Lets a drag across an area turn a dial through a range.
    pub fn grip(&mut self, area: Area, dial: usize, range: [f64; 2]) {
        self.drawing.grips.push(Grip { area, dial, axis: 0, range });
    }
}

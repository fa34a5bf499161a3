//! Which places of a surface belong to a face.
//!
//! A place is inside if a path to it from the outside crosses the loops an odd number of times, so the order and the
//! sense of the loops do not matter. A grid knows the answer at one place in each cell, and the path starts there.

mod strokes;
mod together;

use glam::{DVec2, UVec2, Vec2};

use self::strokes::{Stroke, strokes};
use crate::{Chart, Outline};

/// Where in each cell the answer is known: no round number, so that no edge runs through it.
const ANCHOR: DVec2 = DVec2::new(0.414_213_562_373, 0.577_215_664_901);

/// What a [`Trim`] says of a place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Verdict {
    /// Whether it belongs to the face.
    pub inside: bool,
    /// If it is so near an edge that the next face may disagree, the width of that band in millimetres; otherwise 0.
    pub doubt: f32,
}

/// Where a box of parameter space lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Site {
    /// On the face, and clear of its bands of doubt.
    Inside,
    /// Off the face, and clear of them.
    Outside,
    /// Perhaps across an edge.
    Edge,
}

/// A straight piece of a loop, in units of cells.
#[derive(Clone, Copy, Debug)]
struct Link {
    ends: [Vec2; 2],
    /// Half the size of the band of doubt around it,
    pad: Vec2,
    /// and the same in millimetres.
    doubt: f32,
}

impl Link {
    /// Whether the path between two places crosses it.
    #[inline(always)]
    fn parts(&self, from: DVec2, to: DVec2) -> bool {
        let (a, b) = (self.ends[0].as_dvec2(), self.ends[1].as_dvec2());
        let (path, step) = (to - from, b - a);
        let straddles = (path.perp_dot(a - from) > 0.0) != (path.perp_dot(b - from) > 0.0);
        straddles & ((step.perp_dot(from - a) > 0.0) != (step.perp_dot(to - a) > 0.0))
    }

    /// Whether its band meets the box that reaches `half` each way from `place`.
    #[inline(always)]
    fn is_near(&self, place: DVec2, half: DVec2) -> bool {
        let (a, b, pad) = (self.ends[0].as_dvec2(), self.ends[1].as_dvec2(), self.pad.as_dvec2() + half);
        let (step, off) = (b - a, (place - (a + b) * 0.5).abs());
        (step.perp_dot(place - a).abs() <= step.x.abs() * pad.y + step.y.abs() * pad.x)
            & (off.x <= step.x.abs() * 0.5 + pad.x)
            & (off.y <= step.y.abs() * 0.5 + pad.y)
    }
}

/// A face's part of its parameter space.
#[derive(Clone, Debug)]
pub struct Trim {
    low: DVec2,
    cells_per_unit: DVec2,
    shape: UVec2,
    /// Zero along an axis that does not repeat.
    period: DVec2,
    /// For each cell, twice the start of its part of `listed`, plus one if its anchor is inside. Then the end.
    cells: Vec<u32>,
    listed: Vec<u32>,
    links: Vec<Link>,
}

impl Trim {
    /// Prepares a face. `doubt` gives, for each edge, how far apart its faces may end, in millimetres.
    pub fn new(outline: &Outline, flipped: bool, doubt: impl Fn(u32) -> f64) -> Self {
        let (chart, strokes) = (&outline.chart, strokes(outline, doubt));
        let period = DVec2::from_array([0, 1].map(|axis| if chart.periodic[axis] { chart.span(axis) } else { 0.0 }));
        let mut trim = Self::around(&strokes, period);
        strokes.iter().for_each(|stroke| trim.add(stroke));
        trim.list_links();
        trim.mark_anchors();
        if trim.is_inside_out(chart, &strokes, flipped) {
            trim.cells.iter_mut().for_each(|cell| *cell ^= 1);
        }
        trim
    }

    /// An empty grid that holds the strokes.
    fn around(strokes: &[Stroke], period: DVec2) -> Self {
        let corners = strokes.iter().flat_map(|stroke| stroke.ends);
        let (mut low, mut high) = corners.fold((DVec2::MAX, DVec2::MIN), |(a, b), at| (a.min(at), b.max(at)));
        if strokes.is_empty() {
            (low, high) = (DVec2::ZERO, DVec2::ONE);
        }
        let reach = strokes.iter().fold(DVec2::MAX, |least, stroke| least.min(stroke.reach));
        let pad = strokes.iter().fold(DVec2::ZERO, |most, stroke| most.max(stroke.reach * stroke.doubt));
        let margin = (high - low) * 0.0137 + pad.min(high - low) + low.abs().max(high.abs()) * 1e-9 + 1e-12;
        let (low, size) = (low - margin, high - low + margin * 2.0);
        let size = DVec2::select(period.cmpgt(DVec2::ZERO), size.min(period), size);
        let (count, extent) = ((2 * strokes.len() + 8) as f64, size / reach);
        let columns = (count * extent.x / extent.y).sqrt().max(2.0).min(count / 2.0).round();
        let mut shape = DVec2::new(columns, (count / columns).ceil());
        // Wide bands would be listed in every cell of a fine grid.
        let covered = |shape: DVec2| {
            let cells = |stroke: &Stroke| {
                let (band, run) =
                    (stroke.reach * (2.0 * stroke.doubt) / size, (stroke.ends[1] - stroke.ends[0]).abs() / size);
                let band = band.min(DVec2::ONE) * shape + 1.0;
                band.element_product() + (run.min(DVec2::ONE) * shape).dot(DVec2::new(band.y, band.x))
            };
            strokes.iter().map(cells).sum::<f64>()
        };
        while shape.min_element() > 2.0 && covered(shape) > 32.0 * count || shape.max_element() > 4096.0 {
            shape = (shape * 0.5).ceil();
        }
        let (cells, listed, links) = (Vec::new(), Vec::new(), Vec::with_capacity(strokes.len()));
        Self { low, cells_per_unit: shape / size, shape: shape.as_uvec2(), period, cells, listed, links }
    }

    /// The shifts by whole periods that bring some of a box into the grid, or near it.
    fn shifts(&self, low: DVec2, high: DVec2) -> impl Iterator<Item = DVec2> + use<> {
        let ([start, end], period) = (self.window(), self.period);
        let turns = move |axis: usize| match period[axis] {
            0.0 => 0..=0,
            length => {
                let first = ((start[axis] - high[axis]) / length).ceil() as i32;
                first..=(((end[axis] - low[axis]) / length).floor() as i32).min(first.saturating_add(4))
            }
        };
        turns(0).flat_map(move |u| turns(1).map(move |v| DVec2::new(f64::from(u), f64::from(v)) * period))
    }

    /// Adds a link for each time that a stroke shows in the grid.
    fn add(&mut self, &Stroke { ends: [a, b], reach, doubt }: &Stroke) {
        let size = self.shape.as_dvec2() / self.cells_per_unit;
        let rounding = (size * 2e-7 / reach).max_element().min(1e-3 * (size / reach).max_element());
        let pad = (reach * doubt + size * 2e-7).min(size);
        for shift in self.shifts(a.min(b) - pad, a.max(b) + pad) {
            let ends = [a, b].map(|end| ((end + shift - self.low) * self.cells_per_unit).as_vec2());
            let (pad, doubt) = ((pad * self.cells_per_unit).as_vec2(), (doubt + rounding) as f32);
            self.links.push(Link { ends, pad, doubt });
        }
    }

    /// Lists each link in the cells that its band touches.
    fn list_links(&mut self) {
        let mut entries = Vec::with_capacity(3 * self.links.len());
        for (number, link) in (0..).zip(&self.links) {
            let ([a, b], pad) = (link.ends.map(|end| end.as_dvec2()), link.pad.as_dvec2());
            for row in self.cell_of(a.min(b) - pad).y..=self.cell_of(a.max(b) + pad).y {
                let x_at = |y: f64| a.x + ((y - a.y) / (b.y - a.y)).clamp(0.0, 1.0) * (b.x - a.x);
                let (below, above) = (f64::from(row) - pad.y, f64::from(row + 1) + pad.y);
                let (first, second) = if a.y == b.y { (a.x, b.x) } else { (x_at(below), x_at(above)) };
                let column = |x: f64| self.cell_of(DVec2::new(x, 0.0)).x;
                let columns = column(first.min(second) - pad.x)..=column(first.max(second) + pad.x);
                entries.extend(columns.map(|column| (row * self.shape.x + column, number)));
            }
        }
        self.cells = vec![0; self.shape.element_product() as usize + 1];
        entries.iter().for_each(|&(cell, _)| self.cells[cell as usize] += 2);
        (1..self.cells.len()).for_each(|cell| self.cells[cell] += self.cells[cell - 1]);
        self.listed = vec![0; entries.len()];
        for (cell, number) in entries {
            self.cells[cell as usize] -= 2;
            self.listed[self.cells[cell as usize] as usize / 2] = number;
        }
    }

    /// Marks the anchors that are an odd number of crossings from the first: up the first column, then along each row.
    fn mark_anchors(&mut self) {
        let [columns, rows] = self.shape.to_array().map(|count| count as usize);
        for link in &self.links {
            let [a, b] = link.ends.map(|end| end.as_dvec2() - ANCHOR);
            let (lowest, highest) = (a.y.min(b.y).ceil().max(0.0) as usize, a.y.max(b.y).ceil().max(0.0) as usize);
            for row in lowest..highest.min(rows) {
                let column = (a.x + (row as f64 - a.y) / (b.y - a.y) * (b.x - a.x)).ceil();
                if 1.0 <= column && column < columns as f64 {
                    self.cells[row * columns + column as usize] ^= 1;
                }
            }
            if (a.x <= 0.0) != (b.x <= 0.0) {
                let row = (a.y - a.x / (b.x - a.x) * (b.y - a.y)).ceil();
                if 1.0 <= row && row < rows as f64 {
                    self.cells[row as usize * columns] ^= 1;
                }
            }
        }
        for cell in 1..rows * columns {
            self.cells[cell] ^= self.cells[if cell % columns == 0 { cell - columns } else { cell - 1 }] & 1;
        }
    }

    /// Whether the marks are on the outside. Past an open side of the surface is outside; on a surface that has none,
    /// only the sense of the loops can tell.
    fn is_inside_out(&self, chart: &Chart, strokes: &[Stroke], flipped: bool) -> bool {
        let window = self.window();
        if let Some((axis, side)) = chart.open_side() {
            let mut beyond = window[0] + (window[1] - window[0]) * ANCHOR;
            beyond[axis] = window[side][axis];
            return self.verdict(beyond).inside;
        }
        if strokes.is_empty() {
            return true;
        }
        let hair = (window[1] - window[0]) * if flipped { -1e-5 } else { 1e-5 };
        let votes = strokes.iter().map(|&Stroke { ends: [a, b], reach, .. }| {
            let left = (a + b) * 0.5 + ((b - a) / hair.abs()).perp().normalize_or_zero() * hair;
            ((b - a) / reach).length() * if self.verdict(left).inside { -1.0 } else { 1.0 }
        });
        votes.sum::<f64>() > 0.0
    }

    /// The least and the greatest corner of a box that holds all the loops.
    pub fn window(&self) -> [DVec2; 2] {
        [self.low, self.low + self.shape.as_dvec2() / self.cells_per_unit]
    }

    /// How far, along u and v, the widest band of doubt reaches from its loop.
    pub fn widest_band(&self) -> DVec2 {
        self.links.iter().fold(Vec2::ZERO, |widest, link| widest.max(link.pad)).as_dvec2() / self.cells_per_unit
    }

    #[inline(always)]
    fn cell_of(&self, place: DVec2) -> UVec2 {
        place.as_uvec2().min(self.shape - 1)
    }

    #[inline(always)]
    fn links_in(&self, cell: usize) -> impl Iterator<Item = &Link> {
        let part = self.cells[cell] as usize / 2..self.cells[cell + 1] as usize / 2;
        self.listed[part].iter().map(|&number| &self.links[number as usize])
    }

    /// Whether a place, which may be whole periods away, belongs to the face.
    #[inline]
    pub fn verdict(&self, at: DVec2) -> Verdict {
        let mut from_low = at - self.low;
        for axis in 0..2 {
            if self.period[axis] > 0.0 {
                from_low[axis] -= (from_low[axis] / self.period[axis]).floor() * self.period[axis];
            }
        }
        self.verdict_in_cells(from_low * self.cells_per_unit)
    }

    #[inline(always)]
    fn verdict_in_cells(&self, place: DVec2) -> Verdict {
        let (cell, goal) = (self.cell_of(place), place.max(DVec2::ZERO).min(self.shape.as_dvec2()));
        let (index, anchor) = ((cell.y * self.shape.x + cell.x) as usize, cell.as_dvec2() + ANCHOR);
        let mut verdict = Verdict { inside: self.cells[index] & 1 == 1, doubt: 0.0 };
        for link in self.links_in(index) {
            verdict.inside ^= link.parts(anchor, goal);
            if link.is_near(place, DVec2::ZERO) {
                verdict.doubt = verdict.doubt.max(link.doubt);
            }
        }
        verdict
    }

    /// Whether a box of parameter space may hold some of the face, or of its bands of doubt.
    pub fn touches(&self, low: DVec2, high: DVec2) -> bool {
        self.verdict((low + high) * 0.5).inside || self.has_links(low, high)
    }

    /// Where a box of parameter space lies.
    pub fn site(&self, low: DVec2, high: DVec2) -> Site {
        match self.has_links(low, high) {
            true => Site::Edge,
            false if self.verdict((low + high) * 0.5).inside => Site::Inside,
            false => Site::Outside,
        }
    }

    fn has_links(&self, low: DVec2, high: DVec2) -> bool {
        self.shifts(low, high).any(|shift| {
            let [low, high] = [low, high].map(|corner| (corner + shift - self.low) * self.cells_per_unit);
            let (first, last, middle, half) =
                (self.cell_of(low), self.cell_of(high), 0.5 * (low + high), 0.5 * (high - low));
            (first.y..=last.y)
                .flat_map(|row| self.listed_in(row, first.x, last.x))
                .any(|&number| self.links[number as usize].is_near(middle, half))
        })
    }

    /// The numbers of the links in some cells of a row.
    #[inline(always)]
    fn listed_in(&self, row: u32, first: u32, last: u32) -> &[u32] {
        let start = |column: u32| self.cells[(row * self.shape.x + column) as usize] as usize / 2;
        &self.listed[start(first)..start(last.max(first) + 1)]
    }
}

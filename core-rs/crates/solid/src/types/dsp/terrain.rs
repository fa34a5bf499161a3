//! Rays through a height field. A pyramid of the lowest and highest samples in ever larger blocks lets a ray pass
//! whole blocks above or below the surface.

use glam::{DVec2, DVec3};

use super::DspCut;
use crate::facets::{Faceted, Tessellation, allow, outwards};
use crate::local::{Line, Lines, LocalShape, append, box_reach};
use crate::{Bounds, Hit, Layers, Polyline, Segment};

/// The faces below this are those of the box.
pub(super) const SURFACE: u32 = 3;

/// The solid under the samples, in their own coordinates.
pub struct Terrain {
    heights: Vec<u16>,
    /// Samples along x and y.
    pub(super) size: [usize; 2],
    cut: DspCut,
    smooth: bool,
    /// Level k holds the lowest and highest sample of each block of 2^(k + 1) cells a side, and its width in blocks.
    pyramid: Vec<(Vec<[u16; 2]>, usize)>,
    pub(super) bounds: Bounds,
}

impl Terrain {
    /// There must be at least two samples each way.
    pub fn new(heights: Vec<u16>, size: [usize; 2], cut: DspCut, smooth: bool) -> Self {
        let top = heights.iter().copied().max().unwrap_or(0);
        let max = DVec3::new((size[0] - 1) as f64, (size[1] - 1) as f64, f64::from(top) + 1e-6);
        let bounds = Bounds { min: DVec3::ZERO, max };
        let mut terrain = Self { heights, size, cut, smooth, pyramid: Vec::new(), bounds };
        let mut blocks = size.map(|samples| samples - 1);
        while blocks != [1, 1] {
            let (level, halved) = (terrain.pyramid.len(), blocks.map(|count| count.div_ceil(2)));
            let mut ranges = vec![[u16::MAX, 0]; halved[0] * halved[1]];
            for (i, j) in (0..blocks[1]).flat_map(|j| (0..blocks[0]).map(move |i| (i, j))) {
                let ([low, high], range) = (terrain.range(level, [i, j]), &mut ranges[j / 2 * halved[0] + i / 2]);
                *range = [range[0].min(low), range[1].max(high)];
            }
            terrain.pyramid.push((ranges, halved[0]));
            blocks = halved;
        }
        terrain
    }

    /// Two triangles for each cell, walls and a floor. Where the height is 0 a film is left, which keeps it closed.
    pub fn tessellate(&self, to_model: glam::DAffine3) -> Faceted {
        allow(self.heights.len())?;
        let ([width, length], mut mesh) = (self.size, Tessellation::default());
        let film = 20.0 * crate::TOLERANCE / to_model.z_axis.length();
        let point =
            |(at, &z): (usize, &u16)| DVec3::new((at % width) as f64, (at / width) as f64, f64::from(z).max(film));
        mesh.vertices.extend(self.heights.iter().enumerate().map(point));
        for (i, j) in (0..length - 1).flat_map(|j| (0..width - 1).map(move |i| (i, j))) {
            let [a, b, c, d] = [0, 1, width, width + 1].map(|step| (j * width + i + step) as u32);
            let rising = self.triangles([i, j])[0].0.x > 0.0;
            mesh.triangles.extend(if rising { [[a, b, d], [a, d, c]] } else { [[a, b, c], [b, d, c]] });
        }
        let half = (0..width - 1).chain((0..length - 1).map(|j| j * width + width - 1));
        let rim: Vec<u32> = half.clone().chain(half.map(|at| width * length - 1 - at)).map(|at| at as u32).collect();
        let floor = mesh.vertices.len() as u32;
        for (here, next) in (0..rim.len()).map(|here| (here, (here + 1) % rim.len())) {
            let [low, low_next, middle] = [here, next, rim.len()].map(|at| floor + at as u32);
            mesh.triangles.extend([[rim[next], rim[here], low], [rim[next], low, low_next], [low_next, low, middle]]);
            mesh.vertices.push(mesh.vertices[rim[here] as usize].with_z(0.0));
        }
        mesh.vertices.push(self.bounds.center().with_z(0.0));
        mesh.vertices.iter_mut().for_each(|point| *point = to_model.transform_point3(*point));
        Ok(outwards(mesh).into())
    }

    /// The level of the one block that holds all.
    pub(super) fn levels(&self) -> usize {
        self.pyramid.len()
    }

    /// The lowest and highest sample of a block of 2^level cells a side.
    #[inline]
    pub(super) fn range(&self, level: usize, [i, j]: [usize; 2]) -> [u16; 2] {
        if level == 0 {
            let [a, b, c, d] = [0, 1, self.size[0], self.size[0] + 1].map(|at| self.heights[j * self.size[0] + i + at]);
            return [a.min(b).min(c).min(d), a.max(b).max(c).max(d)];
        }
        let (ranges, width) = &self.pyramid[level - 1];
        ranges[j * width + i]
    }

    /// The sample `steps` from a corner, or the nearest that there is.
    #[inline]
    fn height(&self, corner: [usize; 2], steps: [isize; 2]) -> f64 {
        let [i, j] = [0, 1].map(|axis| corner[axis].saturating_add_signed(steps[axis]).min(self.size[axis] - 1));
        f64::from(self.heights[j * self.size[0] + i])
    }

    /// The two triangles of a cell: for each, the form in (x, y, 1) that is positive on its side of the diagonal, and
    /// the form that gives its height. Both are relative to the cell's corner.
    #[inline]
    pub(super) fn triangles(&self, cell: [usize; 2]) -> [(DVec3, DVec3); 2] {
        let bending = |diagonal: [[isize; 2]; 4]| {
            let [p, q, r, s] = diagonal.map(|steps| self.height(cell, steps));
            (p - 2.0 * q + r).abs() + (q - 2.0 * r + s).abs()
        };
        let rising = match self.cut {
            DspCut::LowerLeft => true,
            DspCut::UpperLeft => false,
            DspCut::Adaptive => {
                bending([[-1, -1], [0, 0], [1, 1], [2, 2]]) < bending([[2, -1], [1, 0], [0, 1], [-1, 2]])
            }
        };
        let [a, b, c, d] = [[0, 0], [1, 0], [0, 1], [1, 1]].map(|steps| self.height(cell, steps));
        let (side, first, second) = match rising {
            true => ([1.0, -1.0, 0.0], [b - a, d - b, a], [d - c, c - a, a]),
            false => ([-1.0, -1.0, 1.0], [b - a, c - a, a], [d - c, d - b, b + c - d]),
        };
        [(side.into(), first.into()), (-DVec3::from(side), second.into())]
    }

    /// The cell under `point`, and where in it that is.
    fn locate(&self, point: DVec3) -> ([usize; 2], DVec2) {
        let corner = point.truncate().floor().clamp(DVec2::ZERO, self.bounds.max.truncate() - 1.0);
        ([corner.x as usize, corner.y as usize], point.truncate() - corner)
    }

    /// Reports, in order, the solid parts of `span`, which lies over one block.
    fn trace(&self, line: &Line, level: usize, block: [usize; 2], span: Segment, keep: &mut impl FnMut(Segment)) {
        let (start, end) = (line.at(span.enter.distance).z, line.at(span.exit.distance).z);
        let [low, high] = self.range(level, block).map(f64::from);
        if start.min(end) > high {
            return;
        }
        if start.max(end) < low {
            return keep(span);
        }
        if level == 0 {
            return self.trace_cell(line, block, span, keep);
        }
        let split = |axis: usize, span: Segment| {
            let middle = (2 * block[axis] + 1) << (level - 1);
            // Blocks at the far edges may have no second half.
            let gap = if middle + 1 < self.size[axis] { line.origin[axis] - middle as f64 } else { -1e200 };
            halves(span, gap, line.direction[axis])
                .map(move |(beyond, part)| (2 * block[axis] + usize::from(beyond), part))
        };
        for (i, column) in split(0, span) {
            for (j, part) in split(1, column) {
                self.trace(line, level - 1, [i, j], part, keep);
            }
        }
    }

    fn trace_cell(&self, line: &Line, cell: [usize; 2], span: Segment, keep: &mut impl FnMut(Segment)) {
        let line = Line { origin: line.origin - DVec3::new(cell[0] as f64, cell[1] as f64, 0.0), ..*line };
        let triangles = self.triangles(cell);
        let side = triangles[1].0;
        for (second, part) in halves(span, side.dot(line.origin.with_z(1.0)), side.dot(line.direction.with_z(0.0))) {
            let plane = triangles[usize::from(second)].1;
            let solid = part.clipped(line.below((-plane).with_z(1.0), plane.z, SURFACE));
            if solid.exit.distance > solid.enter.distance + 1e-10 {
                keep(solid);
            }
        }
    }

    /// The edges of the box under the surface, and lines over it along x and y.
    pub fn wireframe(&self) -> Vec<Polyline> {
        let point = |[i, j]: [usize; 2]| DVec3::new(i as f64, j as f64, self.height([i, j], [0, 0]));
        let picks = |axis: usize, most: usize| {
            let last = self.size[axis] - 1;
            (0..last).step_by(last.div_ceil(most)).chain([last])
        };
        let mut lines: Vec<Polyline> = picks(1, 64).map(|j| picks(0, 256).map(|i| point([i, j])).collect()).collect();
        lines.extend(picks(0, 64).map(|i| picks(1, 256).map(|j| point([i, j])).collect()));
        let [x, y] = self.size.map(|samples| samples - 1);
        let corners = [[0, 0], [x, 0], [x, y], [0, y]].map(point);
        lines.push(crate::wire::closed(corners.map(|corner| corner.with_z(0.0))));
        lines.extend(corners.map(|corner| vec![corner.with_z(0.0), corner]));
        lines
    }
}

/// The parts of `span`, in order, on either side of where `gap + rate × distance` is 0, each with whether that is
/// positive there. A solid stretch can only end at such a cut if the surface does too.
#[inline]
fn halves(span: Segment, gap: f64, rate: f64) -> impl Iterator<Item = (bool, Segment)> {
    let cut = Hit { distance: -gap / rate, face: SURFACE };
    let parts = if span.enter.distance < cut.distance && cut.distance < span.exit.distance {
        [Some((rate < 0.0, Segment { exit: cut, ..span })), Some((rate > 0.0, Segment { enter: cut, ..span }))]
    } else {
        [Some((gap + rate * 0.5 * (span.enter.distance + span.exit.distance) >= 0.0, span)), None]
    };
    parts.into_iter().flatten()
}

impl LocalShape for Terrain {
    fn reach(&self, direction: DVec3) -> f64 {
        box_reach(self.bounds, direction)
    }

    fn intersect(&self, line: &Line, out: &mut Vec<Segment>) {
        let (span, first) = (line.within(self.bounds), out.len());
        if span.exists() {
            self.trace(line, self.levels(), [0, 0], span, &mut |segment| append(out, first, segment));
        }
    }

    fn intersect_lines(&self, lines: &Lines, out: &mut Layers) {
        super::walk::push_segments(self, lines, out);
    }

    fn normal(&self, point: DVec3, face: u32) -> DVec3 {
        if face != SURFACE {
            return DVec3::AXES[face as usize];
        }
        let (cell, offset) = self.locate(point);
        let [(side, first), (_, second)] = self.triangles(cell);
        (if side.dot(offset.extend(1.0)) > 0.0 { first } else { second }).with_z(-1.0)
    }

    fn shading_normal(&self, point: DVec3, face: u32) -> DVec3 {
        if face != SURFACE || !self.smooth {
            return self.normal(point, face);
        }
        let (cell, offset) = self.locate(point);
        let [a, b, c, d] = [[0, 0], [1, 0], [0, 1], [1, 1]].map(|[i, j]| {
            let rise = |x: isize, y: isize| self.height(cell, [i + x, j + y]) - self.height(cell, [i - x, j - y]);
            DVec3::new(rise(1, 0), rise(0, 1), -2.0)
        });
        a.lerp(b, offset.x).lerp(c.lerp(d, offset.x), offset.y)
    }

    fn uv(&self, point: DVec3) -> DVec2 {
        (point / self.bounds.max).truncate()
    }
}

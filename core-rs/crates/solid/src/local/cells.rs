//! A grid of unit cubes, each solid or empty: an ebm or a vol.

use glam::{DAffine3, DVec2, DVec3, IVec3};

use super::{Line, LocalShape, Prepared, box_reach};
use crate::facets::{Faceted, Tessellation, allow, outwards};
use crate::{Bounds, Hit, Polyline, Segment, wire};

/// The grid, with its corner at the origin.
pub struct Cells {
    size: IVec3,
    /// A bit for each cell, x fastest.
    bits: Vec<u64>,
    /// Around the solid cells.
    filled: Bounds,
}

impl Cells {
    /// `samples` holds a byte for each of the cells, whose counts must fit an `i32`.
    pub fn new(size: [u32; 3], samples: &[u8], solid: impl Fn(u8) -> bool) -> Self {
        let word = |bytes: &[u8]| bytes.iter().rfold(0, |word, &byte| word << 1 | u64::from(solid(byte)));
        let mut filled = Bounds::EMPTY;
        for (index, row) in samples.chunks(size[0] as usize).enumerate() {
            let ends = row.iter().position(|&byte| solid(byte)).zip(row.iter().rposition(|&byte| solid(byte)));
            if let Some((first, last)) = ends {
                let (y, z) = ((index % size[1] as usize) as f64, (index / size[1] as usize) as f64);
                let (min, max) = (DVec3::new(first as f64, y, z), DVec3::new(last as f64, y, z) + 1.0);
                filled = filled.union(Bounds { min, max });
            }
        }
        Self { size: size.map(|count| count as i32).into(), bits: samples.chunks(64).map(word).collect(), filled }
    }

    /// As [`LocalShape::prepared`], but a grid with no solid cell has no volume.
    pub fn prepared_if_filled(self, to_model: DAffine3, warnings: &mut Vec<String>) -> Prepared {
        warnings.extend(self.filled.is_empty().then(|| "none of its samples is solid".into()));
        if self.filled.is_empty() { Ok(None) } else { self.prepared(to_model) }
    }

    #[inline]
    fn solid(&self, cell: IVec3) -> bool {
        (cell.cmpge(IVec3::ZERO) & cell.cmplt(self.size)).all() && {
            let index =
                (cell.z as usize * self.size.y as usize + cell.y as usize) * self.size.x as usize + cell.x as usize;
            self.bits[index / 64] >> (index % 64) & 1 != 0
        }
    }

    /// A square for each face between a solid cell and an empty one.
    pub fn tessellate(&self, to_model: DAffine3) -> Faceted {
        let (mut mesh, mut corners, size) = (Tessellation::default(), std::collections::HashMap::new(), self.size);
        let cells =
            (0..size.z).flat_map(|z| (0..size.y).flat_map(move |y| (0..size.x).map(move |x| IVec3::new(x, y, z))));
        for cell in cells.filter(|&cell| self.solid(cell)) {
            for (axis, sign) in (0..3).flat_map(|axis| [(axis, 1), (axis, -1)]) {
                let [out, u, v] = [0, 1, 2].map(|next| IVec3::AXES[(axis + next) % 3]);
                if !self.solid(cell + out * sign) {
                    let (start, u, v) = if sign > 0 { (cell + out, u, v) } else { (cell, v, u) };
                    let [a, b, c, d] = [start, start + u, start + u + v, start + v].map(|corner| {
                        *corners.entry(corner).or_insert_with(|| {
                            mesh.vertices.push(to_model.transform_point3(corner.as_dvec3()));
                            mesh.vertices.len() as u32 - 1
                        })
                    });
                    mesh.triangles.extend([[a, b, c], [a, c, d]]);
                }
            }
            allow(mesh.vertices.len())?;
        }
        Ok(outwards(mesh).into())
    }

    /// Every crease of the surface, in runs as long as they go.
    pub fn wireframe(&self, to_model: DAffine3) -> Vec<Polyline> {
        let mut lines = Vec::new();
        for axis in 0..3 {
            let [along, u, v] = [0, 1, 2].map(|next| IVec3::AXES[(axis + next) % 3]);
            for start in (0..=self.size.dot(v)).flat_map(|j| (0..=self.size.dot(u)).map(move |i| u * i + v * j)) {
                let mut run = None;
                for at in (0..=self.size[axis]).map(|step| start + along * step) {
                    let [a, b, c, d] = [at, at - u, at - u - v, at - v].map(|cell| self.solid(cell));
                    let flat = (a == b && c == d) || (a == d && b == c);
                    if !flat {
                        run.get_or_insert(at);
                    } else if let Some(from) = run.take() {
                        lines.push(vec![from.as_dvec3(), at.as_dvec3()]);
                    }
                }
            }
        }
        wire::placed(lines, |point| to_model.transform_point3(point))
    }
}

impl LocalShape for Cells {
    fn reach(&self, direction: DVec3) -> f64 {
        box_reach(self.filled, direction)
    }

    fn intersect(&self, line: &Line, out: &mut Vec<Segment>) {
        let span = line.within(self.filled);
        if !span.exists() {
            return;
        }
        let mut cell = line.at(span.enter.distance).floor().clamp(self.filled.min, self.filled.max - 1.0).as_ivec3();
        let (reciprocal, step) = (line.direction.recip(), line.direction.signum().as_ivec3());
        let wall = |cell: IVec3, axis: usize| match line.direction[axis].abs() < 1e-100 {
            true => f64::INFINITY,
            false => (f64::from(cell[axis] + step[axis].max(0)) - line.origin[axis]) * reciprocal[axis],
        };
        let mut walls = DVec3::new(wall(cell, 0), wall(cell, 1), wall(cell, 2));
        let mut entered = self.solid(cell).then_some(span.enter);
        // A ray through an edge passes cells that it only touches.
        let mut keep = |enter: Hit, exit: Hit| {
            out.extend((exit.distance > enter.distance + 1e-9).then_some(Segment { enter, exit }));
        };
        while walls.min_element() < span.exit.distance {
            let axis = walls.min_position();
            let hit = Hit { distance: walls[axis], face: axis as u32 };
            cell[axis] += step[axis];
            walls[axis] = wall(cell, axis);
            if self.solid(cell) {
                entered.get_or_insert(hit);
            } else if let Some(enter) = entered.take() {
                keep(enter, hit);
            }
        }
        if let Some(enter) = entered {
            keep(enter, span.exit);
        }
    }

    fn normal(&self, _point: DVec3, face: u32) -> DVec3 {
        DVec3::AXES[face as usize]
    }

    fn uv(&self, point: DVec3) -> DVec2 {
        (point / self.size.as_dvec3()).truncate()
    }
}

//! `bspline`: nURBS patches that together enclose a solid.

use glam::DVec3;

use crate::codec::{Codec, Reader, Writer};
use crate::fields::kinds::*;
use crate::mged::{Figures, Listing, lines, listing};
use crate::{Matrix, Polyline, Prepared, Primitive, Resources, SolidError};

fields! {
    /// NURBS patches that together enclose a solid. It cannot be traced.
    struct Bspline: stored {
        /// The patches.
        surfaces: List<BsplineSurface>,
    }
}

fields! {
    /// An untrimmed NURBS patch.
    struct BsplineSurface {
        /// Numbers in a control point: 3, or 4 for (wx, wy, wz, w).
        dimension: Count,
        /// The order along a row.
        u_order: Count,
        /// The order along a column.
        v_order: Count,
        /// The knots along a row.
        u_knots: List<Number>,
        /// The knots along a column.
        v_knots: List<Number>,
        /// The number of rows of control points.
        rows: Count,
        /// The number of control points in a row.
        columns: Count,
        /// The control points, row by row, as one flat list.
        points: List<Number>,
    }
}

impl Codec for BsplineSurface {
    fn read(reader: &mut Reader) -> Result<Self, SolidError> {
        let [dimension, u_order, v_order, u_count, v_count, rows, columns] = reader.read::<[u32; 7]>()?;
        let (u_knots, v_knots) = (reader.list(u_count as usize)?, reader.list(v_count as usize)?);
        let points = reader.list((rows as usize * columns as usize).saturating_mul(dimension as usize))?;
        Ok(Self { dimension, u_order, v_order, u_knots, v_knots, rows, columns, points })
    }

    fn write(&self, writer: &mut Writer) {
        writer.put(&[self.dimension, self.u_order, self.v_order]).count(self.u_knots.len()).count(self.v_knots.len());
        writer.put(&[self.rows, self.columns]).list(&self.u_knots).list(&self.v_knots).list(&self.points);
    }
}

impl Primitive for Bspline {
    fn transform(&mut self, matrix: &Matrix) {
        for surface in &mut self.surfaces {
            for point in surface.points.chunks_exact_mut(surface.dimension.max(3) as usize) {
                let weight = point.get(3).copied().filter(|&weight| weight != 0.0).unwrap_or(1.0);
                (matrix.point(DVec3::from_slice(point) / weight) * weight).write_to_slice(point);
            }
        }
    }

    fn prepare(&self, _: &dyn Resources, _: &mut Vec<String>) -> Prepared {
        Err(SolidError::Unsupported("NURBS solids (bspline) cannot be traced; convert it to a mesh first".into()))
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        let mut lines = Vec::new();
        for surface in &self.surfaces {
            let unweighted = |point: &[f64]| {
                DVec3::from_slice(point) / point.get(3).copied().filter(|&weight| weight != 0.0).unwrap_or(1.0)
            };
            let net: Vec<DVec3> =
                surface.points.chunks_exact(surface.dimension.max(3) as usize).map(unweighted).collect();
            let columns = (surface.columns as usize).clamp(1, net.len().max(1));
            lines.extend(net.chunks(columns).map(<[DVec3]>::to_vec));
            lines.extend(
                (0..columns.min(net.len())).map(|column| net[column..].iter().step_by(columns).copied().collect()),
            );
        }
        Ok(lines)
    }

    fn describe(&self, _: &str, _: &Figures) -> Listing {
        let surfaces = lines(&self.surfaces, |at, it| {
            format!("Surface {at}: order {} x {}, mesh {} x {}", it.u_order, it.v_order, it.rows, it.columns)
        });
        listing("Non-Uniform Rational B-Spline (NURBS) solid", format!("{} surfaces", self.surfaces.len()), surfaces)
    }
}

//! `bspline`: nURBS patches that together enclose a solid.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use crate::codec::{Codec, Reader, Writer, stored_as};
use crate::{Matrix, Polyline, Prepared, Primitive, Resources, SolidError};

/// NURBS patches that together enclose a solid. It cannot be traced.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Bspline {
    /// The patches.
    pub surfaces: Vec<BsplineSurface>,
}

stored_as!(Bspline: surfaces);

/// An untrimmed NURBS patch.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct BsplineSurface {
    /// Numbers in a control point: 3, or 4 for (wx, wy, wz, w).
    pub dimension: u32,
    /// The order along a row.
    pub u_order: u32,
    /// The order along a column.
    pub v_order: u32,
    /// The knots along a row.
    pub u_knots: Vec<f64>,
    /// The knots along a column.
    pub v_knots: Vec<f64>,
    /// The number of rows of control points.
    pub rows: u32,
    /// The number of control points in a row.
    pub columns: u32,
    /// The control points, row by row, as one flat list.
    pub points: Vec<f64>,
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
}

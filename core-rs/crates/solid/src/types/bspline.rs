//! `bspline`: NURBS patches that together enclose a solid.

use billet_brep::{Boundary, Knots, NurbsSurface, Surface};
use glam::DVec3;

use super::brep::{boundary_lines, prepare_boundary};
use crate::codec::{Codec, Reader, Writer};
use crate::facets::{Faceted, Fineness};
use crate::fields::kinds::*;
use crate::mged::{Figures, Listing, lines, listing};
use crate::{Matrix, Polyline, Prepared, Primitive, Resources, SolidError};

fields! {
    /// NURBS patches that together enclose a solid.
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

    fn prepare(&self, _: &dyn Resources, warnings: &mut Vec<String>) -> Prepared {
        prepare_boundary(&self.boundary()?, None, warnings)
    }

    fn tessellate(&self, _: &dyn Resources, fineness: Fineness, warnings: &mut Vec<String>) -> Faceted {
        super::brep::tessellate_boundary(&self.boundary()?, None, fineness, warnings)
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        Ok(boundary_lines(&self.boundary()?))
    }

    fn describe(&self, _: &str, _: &Figures) -> Listing {
        let surfaces = lines(&self.surfaces, |at, it| {
            format!("Surface {at}: order {} x {}, mesh {} x {}", it.u_order, it.v_order, it.rows, it.columns)
        });
        listing("Non-Uniform Rational B-Spline (NURBS) solid", format!("{} surfaces", self.surfaces.len()), surfaces)
    }
}

impl Bspline {
    /// The patches, as faces that are yet to be sewn.
    pub fn boundary(&self) -> Result<Boundary, SolidError> {
        let mut boundary = Boundary::default();
        for (patch, label) in self.surfaces.iter().zip(0..) {
            let add = |surface: Surface| boundary.add_window(surface.clone(), surface.domain(), label).map(drop);
            patch.surface().and_then(add).map_err(|cause| SolidError::Invalid(format!("surface {label}: {cause}")))?;
        }
        Ok(boundary)
    }
}

impl BsplineSurface {
    /// A row runs along the stored u, which is the kernel's v.
    fn surface(&self) -> Result<Surface, String> {
        let knots = |order: u32, values: &[f64]| Knots::new(order.max(1) as usize - 1, values.into());
        let knots = [knots(self.v_order, &self.v_knots)?, knots(self.u_order, &self.u_knots)?];
        if !matches!(self.dimension, 3 | 4)
            || knots.each_ref().map(Knots::count) != [self.rows, self.columns].map(|n| n as usize)
        {
            return Err("its control points do not fit its knots, or are not points in space".into());
        }
        let weighted = |point: &[f64]| DVec3::from_slice(point).extend(point.get(3).copied().unwrap_or(1.0));
        NurbsSurface::new(knots, self.points.chunks_exact(self.dimension as usize).map(weighted).collect())
            .map(Surface::from)
    }
}

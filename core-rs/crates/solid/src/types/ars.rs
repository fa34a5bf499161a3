//! `ars`: a faceted solid stretched over closed curves.

use glam::DVec3;

use super::Bot;
use crate::codec::{Codec, Reader, Writer};
use crate::facets::{Faceted, Fineness};
use crate::fields::kinds::*;
use crate::local::require;
use crate::mged::{Answers, Asked, Figures, Listing, Ruler, lines, listing};
use crate::{Measures, Polyline, Prepared, Primitive, Resources, SolidError, wire};

fields! {
    /// A faceted solid stretched over closed curves.
    struct Ars {
        /// The curves in order. Shorter ones are filled out by repeating their last point.
        curves: List<List<Point>>,
    }
}

impl Ars {
    /// The same solid as a mesh.
    pub fn to_bot(&self) -> Bot {
        let (vertices, width): (Vec<DVec3>, _) = (self.points().collect(), self.width() as u32);
        let quads = (0..(vertices.len() as u32).saturating_sub(width)).flat_map(|here| {
            let next = here - here % width + (here + 1) % width;
            [[here, next, next + width], [here + width, here, next + width]]
        });
        let has_area = |face: &[u32; 3]| {
            let [a, b, c] = face.map(|index| vertices[index as usize]);
            a != b && b != c && c != a
        };
        Bot { faces: quads.filter(has_area).collect(), vertices, ..Bot::default() }
    }

    /// The number of points in the longest curve.
    fn width(&self) -> usize {
        self.curves.iter().map(Vec::len).max().unwrap_or(0)
    }

    /// The points of all curves, `width` for each.
    fn points(&self) -> impl Iterator<Item = DVec3> {
        let width = self.width();
        self.curves
            .iter()
            .flat_map(move |curve| (0..width).map(|i| curve.get(i).or(curve.last()).copied().unwrap_or_default()))
    }
}

impl Codec for Ars {
    fn read(reader: &mut Reader) -> Result<Self, SolidError> {
        let (count, width) = (reader.count()?, reader.count()?);
        Ok(Self { curves: reader.list_with(if width == 0 { 0 } else { count }, |reader| reader.list(width))? })
    }

    fn write(&self, writer: &mut Writer) {
        writer.count(self.curves.len()).count(self.width());
        self.points().for_each(|point| point.write(writer));
    }
}

impl Primitive for Ars {
    const MADE_AS: &[&str] = &["ars"];
    const TYPED_AS: &[&str] = &["ars"];

    fn prepare(&self, resources: &dyn Resources, warnings: &mut Vec<String>) -> Prepared {
        let mesh = self.to_bot();
        require(!mesh.faces.is_empty(), "it needs at least two curves, with three distinct points between them")?;
        mesh.prepare(resources, warnings)
    }

    fn tessellate(&self, resources: &dyn Resources, fineness: Fineness, warnings: &mut Vec<String>) -> Faceted {
        self.to_bot().tessellate(resources, fineness, warnings)
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        let points: Vec<DVec3> = self.points().collect();
        let across = (0..self.width()).map(|column| points[column..].iter().step_by(self.width()).copied().collect());
        Ok(self
            .curves
            .iter()
            .filter(|curve| !curve.is_empty())
            .map(|curve| wire::closed(curve.iter().copied()))
            .chain(across)
            .collect())
    }

    fn measure(&self, resources: &dyn Resources) -> Option<Measures> {
        self.to_bot().measure(resources)
    }

    fn prototype(_: &str, ruler: &Ruler) -> Option<Self> {
        let middle = [[0.0, 0.0, 0.5], [0.5, 0.0, 0.5], [0.5, 0.5, 0.5]].map(DVec3::from);
        Some(Self { curves: vec![vec![DVec3::ZERO; 3], middle.into(), vec![DVec3::Z; 3]] }.placed(ruler))
    }

    fn typed(_: &str, ask: &mut Answers) -> Asked<Self> {
        let count = ask.integer("the number of points on a waterline", 3..=1 << 20)?;
        let rows = ask.integer("the number of waterlines", 3..=u32::MAX)?;
        let curves = ask.repeat(rows, |ask, row| match row == 0 || row == rows - 1 {
            true => Ok(vec![ask.vector(&format!("the one point of waterline {row}"))?; count as usize]),
            false => ask.repeat(count, |ask, at| ask.vector(&format!("point {at} of waterline {row}"))),
        })?;
        Ok(Self { curves })
    }

    fn describe(&self, _: &str, f: &Figures) -> Listing {
        let (count, first) = (self.curves.len(), self.points().next().map_or("()".into(), |point| f.vector(point)));
        let curve = |(at, curve): (usize, &Vec<DVec3>)| {
            format!("Curve {at}:\n{}", lines(curve, |_, &point| format!("\t{}", f.vector(point))))
        };
        let brief = format!("{count} curves, {} points per curve\nV {first}", self.width());
        listing(
            "arbitrary rectangular solid (ARS)",
            brief,
            self.curves.iter().enumerate().map(curve).collect::<String>(),
        )
    }
}

//! `pnts`: a cloud of points, with no volume.

use glam::DVec3;

use crate::codec::{Codec, Reader, Writer};
use crate::fields::kinds::*;
use crate::local::require;
use crate::mged::{Answers, Asked, Figures, Listing, lines, listing};
use crate::{Bounds, Polyline, Primitive, Resources, SolidError, wire};

fields! {
    /// A cloud of points, with no volume.
    struct Pnts {
        /// The size at which points with none of their own are drawn.
        size (default): Number,
        /// The points.
        points: List<CloudPoint> = [CloudPoint::default()],
    }
}

fields! {
    /// A point of a cloud. If any point has an optional field, all are stored with it.
    struct CloudPoint {
        /// Where it is.
        position: Point,
        /// Red, green and blue, each from 0 to 1.
        color (default, skip_serializing_if = "Option::is_none"): Maybe<Triple>,
        /// The size at which it is drawn.
        size (default, skip_serializing_if = "Option::is_none"): Maybe<Number>,
        /// The direction that it faces.
        normal (default, skip_serializing_if = "Option::is_none"): Maybe<Direction>,
    }
}

impl Pnts {
    /// The bit of [`Pnts::kind`] for colours.
    pub const COLORED: u16 = 1;
    /// The bit for sizes.
    pub const SIZED: u16 = 2;
    /// The bit for normals.
    pub const ORIENTED: u16 = 4;

    /// BRL-CAD's code for what is stored with each point.
    pub fn kind(&self) -> u16 {
        self.points.iter().fold(0, |kind, point| {
            kind | point.color.map_or(0, |_| Self::COLORED)
                | point.size.map_or(0, |_| Self::SIZED)
                | point.normal.map_or(0, |_| Self::ORIENTED)
        })
    }
}

impl Codec for Pnts {
    fn read(reader: &mut Reader) -> Result<Self, SolidError> {
        let (size, kind, count) = (reader.read()?, reader.read::<u16>()?, reader.count()?);
        let points = reader.list_with(count, |reader| {
            Ok(CloudPoint {
                position: reader.read()?,
                color: (kind & Self::COLORED != 0).then(|| reader.read()).transpose()?,
                size: (kind & Self::SIZED != 0).then(|| reader.read()).transpose()?,
                normal: (kind & Self::ORIENTED != 0).then(|| reader.read()).transpose()?,
            })
        })?;
        Ok(Self { size, points })
    }

    fn write(&self, writer: &mut Writer) {
        let kind = self.kind();
        writer.put(&self.size).put(&kind).count(self.points.len());
        for point in &self.points {
            writer.put(&point.position);
            if kind & Self::COLORED != 0 {
                writer.put(&point.color.unwrap_or(DVec3::ONE));
            }
            if kind & Self::SIZED != 0 {
                writer.put(&point.size.unwrap_or(self.size));
            }
            if kind & Self::ORIENTED != 0 {
                writer.put(&point.normal.unwrap_or_default());
            }
        }
    }
}

impl Primitive for Pnts {
    const TYPED_AS: &[&str] = &["pnts"];

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        let extent = Bounds::of_points(self.points.iter().map(|point| point.position)).size().max_element();
        let size = |point: &CloudPoint| {
            Some(point.size.unwrap_or(self.size)).filter(|&size| size > 0.0).unwrap_or(0.005 * extent.max(1.0))
        };
        Ok(self.points.iter().flat_map(|point| wire::cross(point.position, size(point))).collect())
    }

    fn typed(_: &str, ask: &mut Answers) -> Asked<Self> {
        require(!ask.boolean("whether the points are in a file")?, "points cannot be read from a file; type them")?;
        let count = ask.integer("the number of points (-1 for all that follow)", -1..=i32::MAX)?;
        let mut have = |what: &str| ask.boolean(&format!("whether they have {what}"));
        let (normals, colors, sizes) = (have("normals")?, have("colours")?, have("sizes")?);
        let (size, mut points) = (ask.number("the default size")?.max(0.0), Vec::new());
        while if count < 0 { ask.words.len() > 0 } else { points.len() < count as usize } {
            let name = format!("point {}", points.len() + 1);
            let (position, normal) =
                (ask.vector(&name)?, normals.then(|| ask.triple(&format!("the normal of {name}"))).transpose()?);
            let mut level = |part: char| ask.integer(&format!("{part} of {name}"), 0..=255).map(f64::from);
            let color = if colors { Some(DVec3::new(level('R')?, level('G')?, level('B')?) / 255.0) } else { None };
            let size = sizes.then(|| ask.length(&format!("the size of {name}"))).transpose()?;
            points.push(CloudPoint { position, color, size, normal });
        }
        Ok(Self { size, points })
    }

    fn describe(&self, _: &str, f: &Figures) -> Listing {
        let points = || lines(&self.points, |at, point| format!("{}, {}", at + 1, f.spaced(point.position)));
        listing(
            "Point Cloud (PNTS)",
            f.verbose(|| format!("Total number of points: {}\n{}", self.points.len(), points())),
            "",
        )
    }
}

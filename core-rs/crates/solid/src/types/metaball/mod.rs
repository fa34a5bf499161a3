//! `metaball`: the space where the summed field of some points reaches a threshold.

mod blob;
mod lanes;

use glam::{DAffine3, DVec3};

use self::blob::Blob;
use crate::codec::{Codec, Reader, Writer, malformed};
use crate::fields::kinds::*;
use crate::local::{Line, LocalShape, require};
use crate::mged::{Answers, Asked, Figures, Listing, Ruler, lines, listing, tidy};
use crate::{Polyline, Prepared, Primitive, Resources, SolidError, wire};

fields! {
    /// The space where the summed field of some points reaches a threshold.
    struct Metaball {
        /// How each field falls with distance.
        method (default): MetaballMethod ["method", "the method, 1 for isopotential or 2 for blob"],
        /// The field at the surface.
        threshold: Number ["thresh", "the threshold"],
        /// The sources.
        points: List<MetaballPoint> ["PL", "point"],
    }
}

choices! {
    /// How the field of a metaball point falls with the distance δ.
    enum MetaballMethod = Isopotential {
        /// Reserved; it cannot be traced.
        Metaball = 0, "0";
        /// As strength × |strength| ÷ δ².
        Isopotential = 1, "1";
        /// As exp(blobbiness × (1 − δ² ÷ strength²)).
        Blob = 2, "2";
    }
}

fields! {
    /// A source of the field of a metaball.
    struct MetaballPoint: stored {
        /// Where it is.
        position: Point ["", "#"],
        /// Its reach, as a length.
        strength: Length ["", "the field strength of #"],
        /// How sharply the field falls, for the blob method.
        blobbiness: Number,
    }
}

impl Codec for Metaball {
    fn read(reader: &mut Reader) -> Result<Self, SolidError> {
        let count = reader.count()?;
        let code = reader.read::<u32>()?;
        let method =
            MetaballMethod::from_code(code).ok_or_else(|| malformed(format!("{code} is not a metaball method")))?;
        Ok(Self { method, threshold: reader.read()?, points: reader.list(count)? })
    }

    fn write(&self, writer: &mut Writer) {
        writer.count(self.points.len()).put(&(self.method as u32)).put(&self.threshold).list(&self.points);
    }
}

impl Primitive for Metaball {
    const MADE_AS: &[&str] = &["metaball"];

    fn prepare(&self, _: &dyn Resources, warnings: &mut Vec<String>) -> Prepared {
        let blob = Blob::new(self)?;
        warnings.extend(blob.bounds.is_empty().then(|| "its field nowhere reaches its threshold".into()));
        if blob.bounds.is_empty() { Ok(None) } else { blob.prepared(DAffine3::IDENTITY) }
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        let blob = Blob::new(self)?;
        let mut lines = Vec::new();
        let mut segments = Vec::new();
        // Each point shows the surface around it, out to where a line from it first leaves the solid.
        for origin in blob.points.iter().map(|point| point.position) {
            let mut surface = |direction: DVec3| {
                segments.clear();
                blob.intersect(&Line { origin, direction }, &mut segments);
                let around =
                    segments.iter().find(|segment| segment.enter.distance <= 0.0 && segment.exit.distance >= 0.0);
                origin + direction * around.map_or(0.0, |segment| segment.exit.distance)
            };
            lines.extend(
                DVec3::AXES.map(|axis| wire::circle(DVec3::ZERO, axis, 1.0).into_iter().map(&mut surface).collect()),
            );
        }
        Ok(lines)
    }

    fn prototype(_: &str, ruler: &Ruler) -> Option<Self> {
        let point = |x: f64| MetaballPoint { position: ruler.center + DVec3::X * x, strength: 1.0, blobbiness: 1.0 };
        Some(Self { threshold: 1.0, points: vec![point(-1.0), point(1.0)], ..Self::default() })
    }

    fn typed(_: &str, ask: &mut Answers) -> Asked<Self> {
        let mut metaball = Self::asked(&[], "", ask)?;
        require(metaball.threshold >= 0.0, "the threshold must not be negative")?;
        metaball.points.iter_mut().for_each(|point| point.blobbiness = 1.0);
        Ok(metaball)
    }

    fn describe(&self, _: &str, f: &Figures) -> Listing {
        let points = lines(&self.points, |at, point| {
            let line =
                format!("{}: {} field strength at {}", at + 1, f.length(point.strength), f.vector(point.position));
            let blobby = format!(" and blobbiness factor of {}", tidy(point.blobbiness));
            line + if self.method == MetaballMethod::Isopotential { "" } else { &blobby }
        });
        let (count, threshold, method) = (self.points.len(), tidy(self.threshold), self.method);
        listing(
            format!("Metaball with {count} points and a threshold of {threshold} ({method:?} rendering)"),
            "",
            points,
        )
    }
}

//! `metaball`: the space where the summed field of some points reaches a threshold.

use glam::{DAffine3, DVec2, DVec3};
use serde::{Deserialize, Serialize};

use crate::codec::{Codec, Reader, Writer, malformed, stored_as};
use crate::local::implicit::Field;
use crate::local::{Line, LocalShape, box_reach, require};
use crate::wire;
use crate::{Bounds, Matrix, Polyline, Prepared, Primitive, Resources, Segment, SolidError};

/// The space where the summed field of some points reaches a threshold.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Metaball {
    /// How each field falls with distance.
    #[serde(default)]
    pub method: MetaballMethod,
    /// The field at the surface.
    pub threshold: f64,
    /// The sources.
    pub points: Vec<MetaballPoint>,
}

/// How the field of a metaball point falls with the distance δ.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum MetaballMethod {
    /// Reserved; it cannot be traced.
    Metaball = 0,
    /// As strength × |strength| ÷ δ².
    #[default]
    Isopotential = 1,
    /// As exp(blobbiness × (1 − δ² ÷ strength²)).
    Blob = 2,
}

/// A source of the field of a metaball.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct MetaballPoint {
    /// Where it is.
    pub position: DVec3,
    /// Its reach, as a length.
    pub strength: f64,
    /// How sharply the field falls, for the blob method.
    pub blobbiness: f64,
}

stored_as!(MetaballPoint: position, strength, blobbiness);

impl Codec for Metaball {
    fn read(reader: &mut Reader) -> Result<Self, SolidError> {
        let count = reader.count()?;
        let method = match reader.read::<u32>()? {
            0 => MetaballMethod::Metaball,
            1 => MetaballMethod::Isopotential,
            2 => MetaballMethod::Blob,
            other => return Err(malformed(format!("{other} is not a metaball method"))),
        };
        Ok(Self { method, threshold: reader.read()?, points: reader.list(count)? })
    }

    fn write(&self, writer: &mut Writer) {
        writer.count(self.points.len()).put(&(self.method as u32)).put(&self.threshold).list(&self.points);
    }
}

impl Primitive for Metaball {
    fn transform(&mut self, matrix: &Matrix) {
        for point in &mut self.points {
            point.position = matrix.point(point.position);
            point.strength = matrix.length(point.strength);
        }
    }

    fn prepare(&self, _: &dyn Resources, _: &mut Vec<String>) -> Prepared {
        let blob = Blob::new(self)?;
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

    fn has_scalar_lengths(&self) -> bool {
        true
    }
}

/// A metaball whose parameters have been checked.
struct Blob {
    points: Vec<MetaballPoint>,
    gaussian: bool,
    threshold: f64,
    bounds: Bounds,
    finest: f64,
}

impl Blob {
    fn new(metaball: &Metaball) -> Result<Self, SolidError> {
        let Metaball { method, threshold, .. } = *metaball;
        if method == MetaballMethod::Metaball {
            return Err(SolidError::Unsupported(
                "only the isopotential and blob methods of a metaball are defined".into(),
            ));
        }
        let gaussian = method == MetaballMethod::Blob;
        let points: Vec<_> = metaball.points.iter().filter(|point| point.strength != 0.0).cloned().collect();
        require(threshold > 0.0, "its threshold must be positive")?;
        require(!gaussian || points.iter().all(|point| point.blobbiness > 0.0), "its blobbiness must be positive")?;
        // Further than this from every point, the sum is below the threshold.
        let total: f64 = points.iter().map(|point| point.strength.max(0.0).powi(2)).sum();
        let radius = |point: &MetaballPoint| match gaussian {
            true => {
                point.strength.abs() * (1.0 + (points.len() as f64 / threshold).ln() / point.blobbiness).max(0.0).sqrt()
            }
            false => (total / threshold).sqrt(),
        };
        let boxes = points.iter().map(|point| Bounds::around(point.position, DVec3::splat(1.001 * radius(point))));
        require(boxes.clone().all(Bounds::is_finite), "its size is not finite")?;
        let loose = boxes.fold(Bounds::EMPTY, Bounds::union);
        let smallest = points.iter().map(|point| point.strength.abs().min(radius(point))).fold(f64::MAX, f64::min);
        let finest = (smallest / 256.0).max(loose.size().max_element() * 1e-7);
        let mut blob = Self { points, gaussian, threshold, bounds: Bounds::EMPTY, finest };
        if !loose.is_empty() {
            Blob::cover(&mut blob, loose, 6);
        }
        Ok(blob)
    }

    /// One point's field at a squared distance.
    #[inline]
    fn field(&self, point: &MetaballPoint, squared: f64) -> f64 {
        match self.gaussian {
            true => (point.blobbiness * (1.0 - squared / (point.strength * point.strength))).exp(),
            false => point.strength * point.strength.abs() / squared.max(1e-100),
        }
    }

    /// Bounds on the threshold less the field, given the least and greatest squared distance from each point.
    #[inline]
    fn range(&self, distances: impl Fn(DVec3) -> [f64; 2]) -> (f64, f64) {
        self.points.iter().fold((self.threshold, self.threshold), |(least, greatest), point| {
            let [near, far] = distances(point.position).map(|squared| self.field(point, squared));
            (least - near.max(far), greatest - near.min(far))
        })
    }

    /// Widens the bounds to hold the eighths of `cell`, `depth` deep, that the solid may touch.
    fn cover(&mut self, cell: Bounds, depth: u32) {
        if self.bounds.union(cell) == self.bounds {
            return;
        }
        let (least, greatest) = self.range(|point| {
            let (below, above) = (cell.min - point, point - cell.max);
            [below.max(above).max(DVec3::ZERO).length_squared(), below.min(above).length_squared()]
        });
        if greatest < 0.0 || (least <= 0.0 && depth == 0) {
            self.bounds = self.bounds.union(cell);
        } else if least <= 0.0 {
            cell.corners()
                .into_iter()
                .for_each(|corner| self.cover(Bounds::of_points([corner, cell.center()]), depth - 1));
        }
    }
}

impl LocalShape for Blob {
    fn reach(&self, direction: DVec3) -> f64 {
        box_reach(self.bounds, direction)
    }

    fn intersect(&self, line: &Line, out: &mut Vec<Segment>) {
        let span = line.within(self.bounds.padded(self.finest));
        let field = Field {
            value: |t| {
                self.points.iter().fold(self.threshold, |rest, point| {
                    rest - self.field(point, line.at(t).distance_squared(point.position))
                })
            },
            range: |low: f64, high: f64| {
                self.range(|point| {
                    let closest = (point - line.origin).dot(line.direction);
                    let farthest = if closest - low > high - closest { low } else { high };
                    [closest.max(low).min(high), farthest].map(|t| line.at(t).distance_squared(point))
                })
            },
            finest: self.finest,
        };
        if span.exists() && !self.bounds.is_empty() {
            field.trace(span.enter.distance, span.exit.distance, out, out.len());
        }
    }

    fn normal(&self, at: DVec3, _face: u32) -> DVec3 {
        let gradient = |point: &MetaballPoint| {
            let (offset, squared) = (at - point.position, at.distance_squared(point.position));
            let decay =
                if self.gaussian { point.blobbiness / (point.strength * point.strength) } else { squared.recip() };
            offset * decay * self.field(point, squared)
        };
        self.points.iter().map(gradient).sum()
    }

    fn uv(&self, point: DVec3) -> DVec2 {
        crate::shape::spherical_uv(point - self.bounds.center())
    }
}

//! `revolve`: a sketch swept about an axis.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use crate::codec::{Codec, Reader, Writer};
use crate::{Matrix, Polyline, Primitive, Resources, Shape, SolidError};

/// A sketch swept about an axis. Its x is the distance from the axis, and its y the distance along it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Revolve {
    /// Where the origin of the sketch goes.
    pub base: DVec3,
    /// The direction of the axis.
    pub axis: DVec3,
    /// The direction from the axis in which the sweep starts.
    pub start: DVec3,
    /// The sweep in radians, counter-clockwise about `axis`.
    pub angle: f64,
    /// The name of the sketch.
    pub sketch: String,
    /// How much matrices have enlarged the sketch. A file has no room for this.
    #[serde(skip, default = "unscaled")]
    pub scale: f64,
}

fn unscaled() -> f64 {
    1.0
}

impl Codec for Revolve {
    fn read(reader: &mut Reader) -> Result<Self, SolidError> {
        let [base, axis, start] = reader.read()?;
        Ok(Self { base, axis, start, angle: reader.read()?, sketch: reader.read()?, scale: unscaled() })
    }

    fn write(&self, writer: &mut Writer) {
        writer.put(&[self.base, self.axis, self.start]).put(&self.angle).put(&self.sketch);
    }
}

impl Primitive for Revolve {
    fn transform(&mut self, matrix: &Matrix) {
        if matrix.mirrors() {
            // A mirror reverses the sense of the sweep, so it starts from what was its end.
            self.start =
                glam::DQuat::from_axis_angle(self.axis.normalize_or(DVec3::Z), self.angle.min(std::f64::consts::TAU))
                    * self.start;
        }
        self.scale = matrix.length(self.scale);
        self.base = matrix.point(self.base);
        self.axis = matrix.vector(self.axis);
        self.start = matrix.vector(self.start);
    }

    fn prepare(&self, _: &dyn Resources) -> Result<Option<Box<dyn Shape>>, SolidError> {
        Err(SolidError::Unsupported("revolve solids cannot be traced".into()))
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        Ok(Vec::new())
    }

    fn has_scalar_lengths(&self) -> bool {
        true
    }

    fn can_store(&self, matrix: &Matrix) -> bool {
        (matrix.length(1.0) - 1.0).abs() < 1e-12
    }
}

//! `pipe`: a tube or wire of straight runs and circular bends.

mod route;
mod shape;

use glam::DVec3;
use serde::{Deserialize, Serialize};

use self::route::route;
use self::shape::PipeShape;
use crate::codec::stored_as;
use crate::wire;
use crate::{Matrix, Polyline, Prepared, Primitive, Resources, SolidError};

/// A tube or wire of straight runs and circular bends.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Pipe {
    /// The control points, from one end to the other.
    pub points: Vec<PipePoint>,
}

stored_as!(Pipe: points);

/// A control point of a pipe.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct PipePoint {
    /// The corner that the bend cuts.
    pub position: DVec3,
    /// The bore; 0 is solid.
    #[serde(default)]
    pub inner_diameter: f64,
    /// The outside diameter.
    pub outer_diameter: f64,
    /// The radius of the centre line in the bend.
    pub bend_radius: f64,
}

stored_as!(PipePoint: position, inner_diameter, outer_diameter, bend_radius);

impl Primitive for Pipe {
    fn transform(&mut self, matrix: &Matrix) {
        for point in &mut self.points {
            point.position = matrix.point(point.position);
            for length in [&mut point.inner_diameter, &mut point.outer_diameter, &mut point.bend_radius] {
                *length = matrix.length(*length);
            }
        }
    }

    fn prepare(&self, _: &dyn Resources, _: &mut Vec<String>) -> Prepared {
        Ok(Some(Box::new(PipeShape::new(&route(&self.points)?)?)))
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        // A faulty pipe is shown by its control points, so that it can be mended.
        let Ok(route) = route(&self.points) else {
            return Ok(vec![self.points.iter().map(|point| point.position).collect()]);
        };
        Ok(route
            .iter()
            .flat_map(|(stretch, frame)| wire::placed(stretch.wireframe(), |point| frame.transform_point3(point)))
            .collect())
    }

    fn has_scalar_lengths(&self) -> bool {
        true
    }
}

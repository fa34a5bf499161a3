//! A halfspace as a polyhedron of one plane.

use super::Half;
use crate::shapes::{Convex, Plane};
use crate::{Bounds, SolidError};

pub(super) fn prepare(half: &Half) -> Result<Convex, SolidError> {
    let scale = half.normal.length_recip();
    if !scale.is_finite() {
        return Err(SolidError::Invalid("its normal has no length".into()));
    }
    Ok(Convex::new(vec![Plane { normal: half.normal * scale, offset: half.distance * scale }], Bounds::EVERYTHING))
}

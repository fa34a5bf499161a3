//! Points, directions and placements.

use billet_base::Result;
use billet_brep::Frame;
use glam::{DAffine3, DMat3, DVec3};

use crate::units::Units;
use crate::value::{Entity, Value};

/// No coordinate may be further out than this, in millimetres.
const FURTHEST: f64 = 1e15;

/// Reads geometry into millimetres and radians.
#[derive(Clone, Copy)]
pub struct Space {
    /// What each coordinate is multiplied by. They differ only in a surface's parameter space.
    pub scale: DVec3,
    pub units: Units,
}

/// Two or three numbers.
pub fn triple(list: Value) -> Result<DVec3> {
    let mut vector = DVec3::ZERO;
    for (axis, value) in list.items()?.take(3).enumerate() {
        vector[axis] = value.number()?;
    }
    if vector.abs().max_element() < FURTHEST { Ok(vector) } else { Err(list.fault("a coordinate is absurdly large")) }
}

/// A unit vector, or `default` if it is left out or has no length.
pub fn direction(value: Value, default: DVec3) -> Result<DVec3> {
    let Some(value) = value.given() else { return Ok(default) };
    Ok(triple(value.entity()?.exactly::<1>("DIRECTION", 1)?[0])?.normalize_or(default))
}

impl Space {
    pub fn new(units: Units) -> Self {
        Self { scale: DVec3::splat(units.length()), units }
    }

    pub fn point(&self, value: Value) -> Result<DVec3> {
        Ok(triple(value.entity()?.exactly::<1>("CARTESIAN_POINT", 1)?[0])? * self.scale)
    }

    pub fn length(&self, value: Value) -> Result<f64> {
        Ok(value.number()? * self.units.length())
    }

    /// A length that must be more than zero.
    pub fn radius(&self, value: Value) -> Result<f64> {
        self.length(value)
            .and_then(|r| if r > 0.0 && r < FURTHEST { Ok(r) } else { Err(value.fault("a radius is not positive")) })
    }

    pub fn vector(&self, value: Value) -> Result<DVec3> {
        let [way, magnitude] = value.entity()?.exactly("VECTOR", 1)?;
        let magnitude = Some(magnitude.number()?).filter(|&magnitude| magnitude > 0.0).unwrap_or(1.0);
        Ok(direction(way, DVec3::X)? * magnitude * self.scale)
    }

    /// A placement in two or three dimensions, or an axis.
    pub fn frame(&self, placement: Entity) -> Result<Frame> {
        let (axis, reference) = match &*placement.kind(&["AXIS2_PLACEMENT_3D", "AXIS2_PLACEMENT_2D", "AXIS1_PLACEMENT"])
        {
            "AXIS2_PLACEMENT_3D" => placement.own("AXIS2_PLACEMENT_3D", 2).map(|[z, x]| (Some(z), Some(x)))?,
            "AXIS2_PLACEMENT_2D" => placement.own("AXIS2_PLACEMENT_2D", 2).map(|[x]| (None, Some(x)))?,
            "AXIS1_PLACEMENT" => placement.own("AXIS1_PLACEMENT", 2).map(|[z]| (Some(z), None))?,
            _ => return Err(placement.fault("stands where a placement should")),
        };
        let z = axis.map_or(Ok(DVec3::Z), |axis| direction(axis, DVec3::Z))?;
        let usual = if z.x.abs() == 1.0 { DVec3::Y } else { DVec3::X };
        let x = reference.map_or(Ok(usual), |reference| direction(reference, usual))?;
        Ok(Frame::new(self.point(placement.own::<1>("PLACEMENT", 1)?[0])?, z, x))
    }

    /// The map out of a placement's coordinates, or that of a transformation operator, which may scale and mirror.
    pub fn map(&self, entity: Entity) -> Result<DAffine3> {
        const OPERATOR: &str = "CARTESIAN_TRANSFORMATION_OPERATOR_3D";
        if !entity.is(OPERATOR) {
            let Frame { origin, x, y, z } = self.frame(entity)?;
            return Ok(DAffine3::from_mat3_translation(DMat3::from_cols(x, y, z), origin));
        }
        // It inherits two names and a description, of which writers give from one to three.
        let names = entity.attributes().map_or(0, |all| all.count().saturating_sub(5));
        let [first, second, origin, scale] = entity.own("CARTESIAN_TRANSFORMATION_OPERATOR", names)?;
        let third = direction(entity.own::<1>(OPERATOR, names + 4)?[0], DVec3::Z)?;
        let Frame { origin, x, y, z } = Frame::new(self.point(origin)?, third, direction(first, DVec3::X)?);
        let y = if direction(second, y)?.dot(y) < 0.0 { -y } else { y };
        match scale.given().map_or(Ok(1.0), Value::number)? {
            scale if scale > 0.0 => Ok(DAffine3::from_mat3_translation(DMat3::from_cols(x, y, z) * scale, origin)),
            _ => Err(entity.fault("has a scale that is not positive")),
        }
    }
}

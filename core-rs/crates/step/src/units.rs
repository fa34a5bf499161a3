//! Units, which each representation states for itself.

use billet_base::Result;

use crate::value::{Entity, Value};

const MOST_CONVERSIONS: u32 = 8;

/// What a representation's numbers are in.
#[derive(Clone, Copy, Debug)]
pub struct Units {
    /// Millimetres in its unit of length, if it has one.
    pub stated_length: Option<f64>,
    /// Radians in its unit of angle.
    pub angle: f64,
    /// How far apart, in millimetres, its writer took two points to be the same.
    pub uncertainty: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum Quantity {
    /// In millimetres.
    Length,
    /// In radians.
    Angle,
    /// In grams.
    Mass,
    Other,
}

impl Units {
    /// For geometry that is in no representation.
    pub const UNSTATED: Self = Self { stated_length: None, angle: 1.0, uncertainty: 0.0 };

    /// Those of a representation's context.
    pub fn of(context: Entity) -> Result<Self> {
        let mut units = Self::UNSTATED;
        if context.is("GLOBAL_UNIT_ASSIGNED_CONTEXT") {
            for unit in context.own::<1>("GLOBAL_UNIT_ASSIGNED_CONTEXT", 2)?[0].entities()? {
                match size(unit, 0)? {
                    (Quantity::Length, size) => units.stated_length = Some(size),
                    (Quantity::Angle, size) => units.angle = size,
                    _ => {}
                }
            }
        }
        if context.is("GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT") {
            let measures =
                context.own::<1>("GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT", 2)?[0].entities().unwrap_or_default();
            let length =
                measures.into_iter().filter_map(|each| measure(each, 0).ok()).find(|m| m.0 == Quantity::Length);
            units.uncertainty = length.map_or(0.0, |(_, size)| size);
        }
        Ok(units)
    }

    /// Millimetres in its unit of length.
    pub fn length(&self) -> f64 {
        self.stated_length.unwrap_or(1.0)
    }
}

fn measure(entity: Entity, depth: u32) -> Result<(Quantity, f64)> {
    let [value, unit] = entity.own("MEASURE_WITH_UNIT", 0)?;
    let (quantity, size) = size(unit.entity()?, depth)?;
    Ok((quantity, size * value.number()?))
}

fn size(unit: Entity, depth: u32) -> Result<(Quantity, f64)> {
    if depth > MOST_CONVERSIONS {
        return Err(unit.fault("is defined by itself"));
    }
    match &*unit.kind(&["CONVERSION_BASED_UNIT", "SI_UNIT"]) {
        "CONVERSION_BASED_UNIT" => {
            let found = measure(unit.own::<2>("CONVERSION_BASED_UNIT", 1)?[1].entity()?, depth + 1)?;
            if found.1 > 0.0 && found.1.is_finite() { Ok(found) } else { Err(unit.fault("has no size")) }
        }
        "SI_UNIT" => {
            const PREFIXES: &str =
                "ATTO - - FEMTO - - PICO - - NANO - - MICRO - - MILLI CENTI DECI  DECA HECTO KILO - - MEGA - - GIGA";
            let [prefix, name] = unit.own("SI_UNIT", 1)?;
            let place = PREFIXES.split(' ').position(|known| known == prefix.choice());
            let power = place.ok_or_else(|| unit.fault("has an unknown prefix"))? as i32 - 18;
            Ok(match &*name.choice() {
                "METRE" => (Quantity::Length, 10_f64.powi(power + 3)),
                "RADIAN" => (Quantity::Angle, 10_f64.powi(power)),
                "GRAM" => (Quantity::Mass, 10_f64.powi(power)),
                _ => (Quantity::Other, 1.0),
            })
        }
        _ if unit.is("LENGTH_UNIT") => Err(unit.fault("is a unit of length with no stated size")),
        _ => Ok((Quantity::Other, 1.0)),
    }
}

/// A value in a derived unit, in g/cm³. The unit's exponents are not read, since Open CASCADE writes wrong ones.
pub fn density(value: Value, unit: Entity) -> Result<f64> {
    let (mut mass, mut length) = (None, None);
    for element in unit.own::<1>("DERIVED_UNIT", 0)?[0].entities()? {
        match size(element.exactly::<1>("DERIVED_UNIT_ELEMENT", 0)?[0].entity()?, 0)? {
            (Quantity::Mass, size) => mass = Some(size),
            (Quantity::Length, size) => length = Some(size),
            _ => return Err(unit.fault("is not a unit of density")),
        }
    }
    let (mass, length) = mass.zip(length).ok_or_else(|| unit.fault("is not a unit of density"))?;
    Ok(value.number()? * mass / (length / 10.0).powi(3))
}

//! The names of units of length.

/// Millimetres per unit, and its names, the usual one first. The first nine are in the order of v4's codes.
const UNITS: [(f64, &[&str]); 13] = [
    (1.0, &["mm", "millimeter", "millimetre"]),
    (10.0, &["cm", "centimeter", "centimetre"]),
    (1000.0, &["m", "meter", "metre"]),
    (25.4, &["in", "inch", "inche"]),
    (304.8, &["ft", "foot", "feet"]),
    (0.001, &["um", "micrometer", "micrometre", "micron"]),
    (1e6, &["km", "kilometer", "kilometre"]),
    (914.4, &["yd", "yard"]),
    (1_609_344.0, &["mi", "mile"]),
    (1e-6, &["nm", "nanometer", "nanometre"]),
    (100.0, &["dm", "decimeter", "decimetre"]),
    (0.0254, &["mil"]),
    (1e-7, &["angstrom"]),
];

/// The unit that a v4 code stands for; millimetres for none.
pub(crate) fn from_code(code: usize) -> f64 {
    UNITS[..9].get(code.wrapping_sub(1)).map_or(1.0, |unit| unit.0)
}

/// The millimetres in a unit such as `in`, `inches` or `2.5cm`.
pub(crate) fn from_name(text: &str) -> Option<f64> {
    let text = text.trim().to_ascii_lowercase();
    let (count, name) = text.split_at(text.trim_end_matches(|letter: char| letter.is_ascii_alphabetic()).len());
    let unit = UNITS.iter().find(|unit| unit.1.contains(&name.strip_suffix('s').unwrap_or(name)))?;
    Some(unit.0 * if count.is_empty() { 1.0 } else { count.trim().parse().ok()? })
}

/// The usual name of a unit of so many millimetres.
pub fn unit_name(millimetres: f64) -> Option<&'static str> {
    UNITS.iter().find(|unit| (unit.0 / millimetres - 1.0).abs() < 1e-9).map(|unit| unit.1[0])
}

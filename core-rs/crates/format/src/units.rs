//! The names of units of length. `deno task calls` copies the table for TypeScript.

/// Millimetres per unit, and its names, the usual one first.
pub const UNITS: &[(f64, &[&str])] = &[
    (1e-9, &["pm", "picometer"]),
    (1e-7, &["angstrom"]),
    (1e-6, &["nm", "nanometer"]),
    (1e-3, &["um", "µm", "micrometer", "micron"]),
    (1.0, &["mm", "millimeter"]),
    (10.0, &["cm", "centimeter"]),
    (100.0, &["dm", "decimeter"]),
    (1e3, &["m", "meter"]),
    (1e4, &["Dm", "decameter"]),
    (1e5, &["hm", "hectometer"]),
    (1e6, &["km", "kilometer"]),
    (1e9, &["Mm", "megameter"]),
    (1e12, &["Gm", "gigameter"]),
    (0.0254, &["mil", "thou"]),
    (25.4, &["in", "inch", "inches"]),
    (101.6, &["hand"]),
    (304.8, &["ft", "foot", "feet"]),
    (914.4, &["yd", "yard"]),
    (5029.2, &["rd", "rod"]),
    (20_116.8, &["chain"]),
    (201_168.0, &["furlong"]),
    (1_609_344.0, &["mi", "mile"]),
    (1_852_000.0, &["nmile"]),
];

/// The unit that a v4 code stands for; millimetres for none.
pub(crate) fn from_code(code: usize) -> f64 {
    let names = ["mm", "mm", "cm", "m", "in", "ft", "um", "km", "yd", "mi"];
    names.get(code).and_then(|name| from_name(name)).unwrap_or(1.0)
}

/// The millimetres in a unit such as `in`, `inches` or `2.5cm`.
pub(crate) fn from_name(text: &str) -> Option<f64> {
    let (count, name) = text.trim().split_at(text.trim().trim_end_matches(char::is_alphabetic).len());
    let plain = name.to_lowercase().replace("metre", "meter");
    let named = |name: &str| UNITS.iter().find(|unit| unit.1.contains(&name));
    let unit = named(name).or_else(|| named(&plain)).or_else(|| named(plain.strip_suffix('s')?))?;
    Some(unit.0 * if count.is_empty() { 1.0 } else { count.trim().parse().ok()? })
}

/// The usual name of a unit of so many millimetres, unless a reader that ignores case would take it for another.
pub(crate) fn unit_name(millimetres: f64) -> Option<&'static str> {
    let name = UNITS.iter().find(|unit| (unit.0 / millimetres - 1.0).abs() < 1e-9)?.1[0];
    (!name.contains(char::is_uppercase)).then_some(name)
}

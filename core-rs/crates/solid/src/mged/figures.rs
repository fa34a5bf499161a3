//! Solids in the words and layout of MGED's `l`, which scripts take apart.

use glam::DVec3;

use crate::fields::Field;

/// A title, the lines that are always given, and those that a terse listing leaves out.
pub struct Listing([String; 3]);

pub(crate) fn listing(title: impl Into<String>, brief: impl Into<String>, rest: impl Into<String>) -> Listing {
    Listing([title.into(), brief.into(), rest.into()])
}

/// A line for each item, which comes with its index.
pub(crate) fn lines<T>(items: impl IntoIterator<Item = T>, line: impl Fn(usize, T) -> String) -> String {
    items.into_iter().enumerate().map(|(index, item)| line(index, item) + "\n").collect()
}

/// C's `%g`, but showing as whole a number that is only a rounding error from being so.
pub(crate) fn tidy(number: f64) -> String {
    let number = if (number - number.round()).abs() < 1e-12 { number.round() + 0.0 } else { number };
    let text = format!("{number:.5e}");
    let Some((digits, power)) = text.split_once('e') else { return text.to_lowercase() };
    let shortest = |text: &str| text.parse::<f64>().unwrap_or(number);
    match power.parse::<i32>().unwrap_or(0) {
        -4..6 => shortest(&text).to_string(),
        power => format!("{}e{power:+03}", shortest(digits)),
    }
}

/// How a listing is written.
#[derive(Clone, Copy, Debug)]
pub struct Figures {
    /// Millimetres in the unit that lengths are shown in.
    pub unit: f64,
    /// How much to say: 0 is terse, 1 is usual, and 2 lists every face or point.
    pub detail: u8,
}

impl Figures {
    /// For numbers that are not lengths.
    pub(crate) const MM: Self = Self { unit: 1.0, detail: 1 };

    /// The whole text.
    pub fn text(&self, Listing([title, brief, rest]): Listing) -> String {
        let rest = if self.detail > 0 { &rest } else { "" };
        brief.lines().chain(rest.lines()).fold(title + "\n", |text, line| text + "\t" + line + "\n")
    }

    pub(crate) fn length(&self, length: f64) -> String {
        tidy(length / self.unit)
    }

    pub(crate) fn joined(&self, lengths: &[f64], separator: &str) -> String {
        lengths.iter().map(|&length| self.length(length)).collect::<Vec<_>>().join(separator)
    }

    pub(crate) fn vector(&self, vector: DVec3) -> String {
        format!("({})", self.joined(&vector.to_array(), ", "))
    }

    /// A vector with no commas.
    pub(crate) fn spaced(&self, vector: DVec3) -> String {
        format!("({})", self.joined(&vector.to_array(), " "))
    }

    /// A vector and its length.
    pub(crate) fn sized(&self, vector: DVec3) -> String {
        format!("{} mag={}", self.vector(vector), self.length(vector.length()))
    }

    /// Lines that only a verbose listing has.
    pub(crate) fn verbose(&self, text: impl FnOnce() -> String) -> String {
        if self.detail > 1 { text() } else { "use -v (verbose) for all data".into() }
    }

    /// A line for each field that has a key.
    pub(crate) fn labelled(&self, fields: &[Field], values: &[String]) -> String {
        let keyed = fields.iter().zip(values).filter(|(field, _)| !field.keys.is_empty());
        lines(keyed, |_, (field, value)| format!("{} {value}", field.keys))
    }

    /// The angles of some vectors, two lines for each.
    pub(crate) fn directions(&self, named: &[(&str, DVec3)]) -> String {
        let whole = |radians: f64| (radians.to_degrees() + 0.5).floor();
        lines(named, |_, &(label, vector)| {
            let (unit, flat) = (vector.normalize_or_zero(), vector.truncate().length());
            let turn = if flat <= 1e-15 * vector.z.abs() { 0.0 } else { (vector.y + 0.0).atan2(vector.x) };
            // Straight down has any rotation; these are the angles that MGED lists for it.
            let (rotation, fallback) = match unit.z {
                -1.0 => (90.0, 270.0),
                _ => (whole(turn.rem_euclid(std::f64::consts::TAU)), whole(vector.z.atan2(flat))),
            };
            let cosines = Self::MM.vector(unit.map(|part| whole(part.acos())));
            format!("{label} direction cosines={cosines}\n{label} rotation angle={rotation}, fallback angle={fallback}")
        })
    }
}

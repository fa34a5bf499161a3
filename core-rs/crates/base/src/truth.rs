//! Truth values as users type them.

/// Reads a whole number or one of MGED's words, in any case. `R` is how it marks a region, and `(null)` what it prints
/// for nothing.
pub fn truth(text: &str) -> Option<bool> {
    match &*text.trim().to_lowercase() {
        "y" | "yes" | "t" | "true" | "on" | "r" => Some(true),
        "n" | "no" | "f" | "false" | "off" | "" | "(null)" => Some(false),
        other => other.parse::<i64>().ok().map(|number| number != 0),
    }
}

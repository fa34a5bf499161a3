//! Surfaces with no closed form. A stretch of the ray is halved until bounds on the field show that it is wholly
//! inside or outside, so nothing thicker than the finest stretch is missed.

use super::append;
use crate::Segment;
use crate::roots::sign_changes;

/// A function along a line that is negative inside the solid.
pub struct Field<V, R> {
    /// The value at a distance.
    pub value: V,
    /// Numbers below and above every value between two distances.
    pub range: R,
    /// The length of the finest stretch.
    pub finest: f64,
}

impl<V: Fn(f64) -> f64, R: Fn(f64, f64) -> (f64, f64)> Field<V, R> {
    /// [Appends](append) the inside parts of `low..high` to the segments from `first` on.
    pub fn trace(&self, low: f64, high: f64, out: &mut Vec<Segment>, first: usize) {
        let span = Segment::between((low, 0), (high, 0));
        let (least, greatest) = (self.range)(low, high);
        let middle = 0.5 * (low + high);
        if least > 0.0 {
            return;
        }
        if greatest < 0.0 {
            append(out, first, span);
        } else if high - low > self.finest && low < middle && middle < high {
            self.trace(low, middle, out, first);
            self.trace(middle, high, out, first);
        } else {
            let (start, end) = ((self.value)(low), (self.value)(high));
            // Over so short a stretch the chord is as good as the tangent.
            let slope = Some((end - start) / (high - low)).filter(|slope| slope.is_finite()).unwrap_or(f64::NAN);
            let roots = sign_changes(|t| ((self.value)(t), slope), &[], low, high);
            span.alternate(start < 0.0, &roots, 0, |segment| append(out, first, segment));
        }
    }
}

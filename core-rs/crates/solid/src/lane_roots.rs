//! The roots of a quartic for each ray of a packet: the method of [`crate::roots`], with all lanes in step.
//!
//! A lane stops moving once it has converged, so its roots do not depend on the other lanes.

use crate::packet::{LANES, Lanes, any_lane, greater, lesser};

/// For each lane, the sign changes of `function` (value and slope, given the lane) between `low` and `high`, in rising
/// order with NaN for those that are absent. `quartic` gives its expanded coefficients, the constant first.
#[inline(always)]
pub(crate) fn quartic_roots(
    quartic: impl Fn(usize) -> [f64; 5],
    function: impl Fn(usize, f64) -> (f64, f64),
    low: &Lanes,
    high: &Lanes,
) -> [Lanes; 4] {
    let mut slope = [[0.0; LANES]; 4];
    let mut ends = [*low, *low, *low, *high];
    for lane in 0..LANES {
        let [_, c1, c2, c3, c4] = quartic(lane);
        (slope[0][lane], slope[1][lane], slope[2][lane], slope[3][lane]) = (c1, 2.0 * c2, 3.0 * c3, 4.0 * c4);
        // The inflections. Where there are none, NaN clamps to `low`.
        let (a, b, c) = (6.0 * c4, 3.0 * c3, c2);
        let sum = -0.5 * (b + (b * b - 4.0 * a * c).sqrt().copysign(b));
        let clamp = |x: f64| lesser(greater(x, low[lane]), high[lane]);
        let (first, second) = (clamp(sum / a), clamp(c / sum));
        (ends[1][lane], ends[2][lane]) = (lesser(first, second), greater(first, second));
    }
    let cubic = |lane: usize, x: f64| {
        let (d0, d1, d2, d3) = (slope[0][lane], slope[1][lane], slope[2][lane], slope[3][lane]);
        (d0 + x * (d1 + x * (d2 + x * d3)), d1 + x * (2.0 * d2 + 3.0 * x * d3))
    };
    let mut turns = [*low, *low, *low, *low, *high];
    for stretch in 0..3 {
        let root = bracketed_roots(cubic, &ends[stretch], &ends[stretch + 1]);
        for lane in 0..LANES {
            turns[stretch + 1][lane] = greater(root[lane], turns[stretch][lane]);
        }
    }
    let mut roots = [[0.0; LANES]; 4];
    for (stretch, root) in roots.iter_mut().enumerate() {
        *root = bracketed_roots(&function, &turns[stretch], &turns[stretch + 1]);
    }
    roots
}

/// The sign change of a function that is monotonic from `start` to `end`, or NaN.
#[inline(always)]
fn bracketed_roots(function: impl Fn(usize, f64) -> (f64, f64), start: &Lanes, end: &Lanes) -> Lanes {
    // `below` is the end of the bracket where the function is negative. `enough` is negative once a lane is done.
    let (mut below, mut above, mut x, mut enough) = (*start, *end, [0.0; LANES], [0.0; LANES]);
    for lane in 0..LANES {
        let rising = function(lane, start[lane]).0 < 0.0;
        let changes = rising != (function(lane, end[lane]).0 < 0.0);
        below[lane] = if rising { start[lane] } else { end[lane] };
        above[lane] = if rising { end[lane] } else { start[lane] };
        x[lane] = if changes { 0.5 * (start[lane] + end[lane]) } else { f64::NAN };
        enough[lane] = if changes { (end[lane] - start[lane]) * 1e-8 } else { -1.0 };
    }
    for _ in 0..64 {
        if !any_lane(|lane| enough[lane] >= 0.0) {
            break;
        }
        for lane in 0..LANES {
            let (value, slope) = function(lane, x[lane]);
            below[lane] = if value < 0.0 { x[lane] } else { below[lane] };
            above[lane] = if value < 0.0 { above[lane] } else { x[lane] };
            let newton = x[lane] - value / slope;
            let inside = (newton - below[lane]) * (newton - above[lane]) <= 0.0;
            let next = if inside { newton } else { 0.5 * (below[lane] + above[lane]) };
            let (active, settled) = (enough[lane] >= 0.0, inside & ((newton - x[lane]).abs() <= enough[lane]));
            x[lane] = if active { next } else { x[lane] };
            enough[lane] = if settled { -1.0 } else { enough[lane] };
        }
    }
    x
}

/// The roots that one lane has, in rising order.
#[inline(always)]
pub(crate) fn roots_of_lane(roots: &[Lanes; 4], lane: usize) -> crate::roots::Roots {
    roots.iter().map(|root| root[lane]).filter(|root| !root.is_nan()).collect()
}

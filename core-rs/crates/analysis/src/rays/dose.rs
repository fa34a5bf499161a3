//! The dose at a point, from that at the middle of spheres of each depth.

use billet_base::{Error, Result};
use serde::Serialize;
use ts_rs::TS;

use super::sky::mean_and_error;

/// A depth that passes an end of the table by this fraction is still in it.
const ROUNDING: f64 = 1e-6;

/// The mean over all directions.
#[derive(Clone, Copy, Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Dose {
    value: f64,
    /// One standard error.
    error: f64,
    /// The share of the rays that meet less than the table's first depth, and take its first dose.
    below_table: f64,
    /// The share that meet more than its last depth, and take its last dose.
    beyond_table: f64,
}

/// A table of rising depths, each with its dose.
pub(crate) struct DoseCurve<'a> {
    rows: &'a [[f64; 2]],
    /// From each row to the next, the logarithms of the ratios of the depths and of the doses.
    steps: Vec<[f64; 2]>,
}

impl<'a> DoseCurve<'a> {
    pub fn new(rows: &'a [[f64; 2]]) -> Result<Self> {
        if rows.len() < 2 || !rows.is_sorted_by(|a, b| a[0] < b[0]) {
            return Err(Error::invalid("a dose table needs at least two depths, in rising order"));
        }
        Ok(Self { rows, steps: rows.windows(2).map(|two| [0, 1].map(|it| (two[1][it] / two[0][it]).ln())).collect() })
    }

    /// Straight between rows on logarithmic scales, but on an even one for a depth or a dose of 0.
    fn at(&self, depth: f64) -> f64 {
        let after = self.rows.partition_point(|row| row[0] <= depth);
        if after == 0 || after == self.rows.len() {
            return self.rows[after.saturating_sub(1)][1];
        }
        let (low, high, [deeper, stronger]) = (self.rows[after - 1], self.rows[after], self.steps[after - 1]);
        let part = if low[0] > 0.0 { (depth / low[0]).ln() / deeper } else { depth / high[0] };
        if stronger.is_finite() { low[1] * (part * stronger).exp() } else { low[1] + part * (high[1] - low[1]) }
    }

    /// The dose behind a depth in each direction.
    pub fn over(&self, depths: &[f64]) -> Dose {
        let [value, error] = mean_and_error(&depths.iter().map(|&depth| self.at(depth)).collect::<Vec<_>>());
        let (first, last) = (self.rows[0][0] * (1.0 - ROUNDING), self.rows[self.steps.len()][0] * (1.0 + ROUNDING));
        let below = depths.iter().filter(|&&depth| depth < first).count() as f64;
        let beyond = depths.iter().filter(|&&depth| depth > last).count() as f64;
        Dose { value, error, below_table: below / depths.len() as f64, beyond_table: beyond / depths.len() as f64 }
    }
}

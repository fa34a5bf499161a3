//! Sums some property of the regions along rays, such as their density.

use billet_base::{Error, Result};
use billet_solid::packet::{LANES, Lanes, Packet, Window};
use billet_trace::{Partition, Partitions, Scene, Tracer};
use serde::Serialize;
use ts_rs::TS;

use crate::survey::finite_extent;

/// An error unless the scene can be measured, and there is a weight for each region.
pub(crate) fn check_weights(scene: &Scene, weights: &[Option<f64>]) -> Result<()> {
    finite_extent(scene)?;
    if weights.len() == scene.regions().len() { Ok(()) } else { Err(Error::invalid("each region needs a weight")) }
}

/// How many rays cross something that makes their sums doubtful, or what share of them.
#[derive(Clone, Copy, Debug, Default, Serialize, TS)]
pub struct Doubts {
    /// A region with no weight.
    unweighed: f64,
    /// An overlap.
    disputed: f64,
    /// A surface with no thickness.
    sheets: f64,
}

impl Doubts {
    /// The shares that some counts are of `rays`.
    pub(crate) fn shares(counts: impl Iterator<Item = Self>, rays: f64) -> Self {
        let sum = |[a, b, c]: [f64; 3], it: Self| [a + it.unweighed, b + it.disputed, c + it.sheets];
        let [unweighed, disputed, sheets] = counts.fold([0.0; 3], sum).map(|count| count / rays);
        Self { unweighed, disputed, sheets }
    }
}

/// One thread's means of summing.
pub(crate) struct Gauge<'a> {
    tracer: Tracer<'a>,
    partitions: Partitions,
    /// For each region, what a millimetre of it adds.
    weights: &'a [Option<f64>],
    /// Of the rays so far.
    pub doubts: Doubts,
}

impl<'a> Gauge<'a> {
    pub fn new(scene: &'a Scene, weights: &'a [Option<f64>]) -> Self {
        Self { tracer: Tracer::new(scene), partitions: Partitions::default(), weights, doubts: Doubts::default() }
    }

    /// Sums within `window`, and calls `visit` with the lane, the region and the amount of each term.
    #[inline]
    pub fn measure(&mut self, packet: &Packet, window: &Window, mut visit: impl FnMut(usize, u32, f64)) -> Lanes {
        let (mut sums, layers) = ([0.0; LANES], self.tracer.trace(packet, window));
        if layers.is_empty() {
            return sums;
        }
        for lane in window.lanes() {
            let (line, near, far) = (self.partitions.line(layers, lane), window.near[lane], window.far[lane]);
            let (mut is_unweighed, mut has_sheet) = (false, false);
            for &Partition { region, enter, exit } in line.partitions {
                let length = exit.distance.min(far) - enter.distance.max(near);
                has_sheet |= length == 0.0 && enter.distance == exit.distance;
                if length > 0.0 {
                    let weight = self.weights[region as usize];
                    let amount = length * weight.unwrap_or(0.0);
                    sums[lane] += amount;
                    is_unweighed |= weight.is_none();
                    visit(lane, region, amount);
                }
            }
            self.doubts.unweighed += f64::from(is_unweighed);
            self.doubts.disputed += f64::from(line.is_disputed(near, far));
            self.doubts.sheets += f64::from(has_sheet);
        }
        sums
    }
}

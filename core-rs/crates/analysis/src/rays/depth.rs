//! Sums some property of the regions along rays, such as their density.

use billet_base::{Error, Result};
use billet_solid::packet::{LANES, LaneSet, Lanes, Packet, Window};
use billet_trace::{Partitions, Scene, Tracer};

use crate::survey::finite_extent;

/// An error unless the scene can be measured, and there is a weight for each region.
pub(crate) fn check_weights(scene: &Scene, weights: &[Option<f64>]) -> Result<()> {
    finite_extent(scene)?;
    if weights.len() == scene.regions().len() { Ok(()) } else { Err(Error::invalid("each region needs a weight")) }
}

/// The sums along the rays of a packet.
pub(crate) struct Depths {
    pub sums: Lanes,
    /// The rays that cross a region with no weight.
    pub unweighed: LaneSet,
    /// The rays that cross an overlap.
    pub disputed: LaneSet,
}

/// One thread's means of summing.
pub(crate) struct Gauge<'a> {
    tracer: Tracer<'a>,
    partitions: Partitions,
    /// For each region, what a millimetre of it adds.
    weights: &'a [Option<f64>],
}

impl<'a> Gauge<'a> {
    pub fn new(scene: &'a Scene, weights: &'a [Option<f64>]) -> Self {
        Self { tracer: Tracer::new(scene), partitions: Partitions::default(), weights }
    }

    /// Sums within `window`, and calls `visit` with the lane, the region and the amount of each term.
    #[inline]
    pub fn measure(&mut self, packet: &Packet, window: &Window, mut visit: impl FnMut(usize, u32, f64)) -> Depths {
        let mut depths = Depths { sums: [0.0; LANES], unweighed: LaneSet(0), disputed: LaneSet(0) };
        let layers = self.tracer.trace(packet, window);
        if layers.is_empty() {
            return depths;
        }
        for lane in window.lanes() {
            let (line, near, far) = (self.partitions.line(layers, lane), window.near[lane], window.far[lane]);
            for partition in line.partitions {
                let length = partition.exit.distance.min(far) - partition.enter.distance.max(near);
                if length > 0.0 {
                    let weight = self.weights[partition.region as usize];
                    let amount = length * weight.unwrap_or(0.0);
                    depths.sums[lane] += amount;
                    depths.unweighed.0 |= u32::from(weight.is_none()) << lane;
                    visit(lane, partition.region, amount);
                }
            }
            depths.disputed.0 |= u32::from(line.is_disputed(near, far)) << lane;
        }
        depths
    }
}

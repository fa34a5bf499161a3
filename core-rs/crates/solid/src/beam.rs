//! What a run of neighbouring packets along x have in common.
//!
//! A shape of many parts lists those in the beam once. Each packet then scans that short list instead of descending the
//! shape's hierarchy.

use std::ops::Range;

use crate::Bounds;
use crate::packet::{Footprint, LANES, LaneSet, Lanes, lanes_where};

/// Some parts of a shape, with their boxes as seen along x.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(64))]
struct Batch {
    low_y: Lanes,
    low_z: Lanes,
    high_y: Lanes,
    high_z: Lanes,
    parts: [u32; LANES],
}

/// A rectangle across x, and the parts of shapes that are in it.
#[derive(Debug, Default)]
pub struct Beam {
    footprint: Option<Footprint>,
    /// By shape: its batches, if it has been listed.
    lists: Vec<Option<Range<usize>>>,
    listed: Vec<usize>,
    batches: Vec<Batch>,
    /// Lanes in use in the last batch.
    used: usize,
}

impl Beam {
    /// Says that the next packets will lie within `footprint`. It is a hint: those that do not are traced as usual.
    pub fn aim(&mut self, footprint: Footprint) {
        self.footprint = Some(footprint);
        self.listed.drain(..).for_each(|shape| self.lists[shape] = None);
        self.batches.clear();
    }

    /// The parts of shape number `shape` whose boxes meet `packet`, or nothing if that is not within the beam. The first
    /// time, `list` is called to [add](Beam::add) every part that may meet the beam's footprint.
    #[inline(always)]
    pub fn parts(
        &mut self,
        shape: usize,
        packet: Footprint,
        list: impl FnOnce(Footprint, &mut Self),
    ) -> Option<impl Iterator<Item = u32>> {
        let footprint = self.footprint.filter(|footprint| footprint.holds(packet))?;
        if self.lists.len() <= shape {
            self.lists.resize(shape + 1, None);
        }
        if self.lists[shape].is_none() {
            let first = self.batches.len();
            self.used = LANES;
            list(footprint, self);
            self.lists[shape] = Some(first..self.batches.len());
            self.listed.push(shape);
        }
        Some(Parts {
            batches: &self.batches[self.lists[shape].clone()?],
            packet,
            parts: &[0; LANES],
            lanes: LaneSet(0),
        })
    }

    /// Lists a part, if it does meet `footprint`.
    #[inline(always)]
    pub fn add(&mut self, footprint: Footprint, part: u32, bounds: &Bounds) {
        if self.used == LANES {
            let (low, high) = ([f64::INFINITY; LANES], [f64::NEG_INFINITY; LANES]);
            self.batches.push(Batch { low_y: low, low_z: low, high_y: high, high_z: high, parts: [0; LANES] });
            self.used = 0;
        }
        // Writing every part and keeping only some spares a branch that cannot be foreseen.
        let (batch, lane, meets) = (self.batches.len() - 1, self.used % LANES, footprint.meets(bounds));
        let batch = &mut self.batches[batch];
        (batch.low_y[lane], batch.low_z[lane]) = (bounds.min.y, bounds.min.z);
        (batch.high_y[lane], batch.high_z[lane], batch.parts[lane]) = (bounds.max.y, bounds.max.z, part);
        self.used += usize::from(meets);
    }
}

struct Parts<'a> {
    batches: &'a [Batch],
    packet: Footprint,
    parts: &'a [u32; LANES],
    lanes: LaneSet,
}

impl Iterator for Parts<'_> {
    type Item = u32;

    #[inline(always)]
    fn next(&mut self) -> Option<u32> {
        loop {
            if let Some(lane) = self.lanes.next() {
                return Some(self.parts[lane]);
            }
            let (batch, Footprint { low, high }) = (self.batches.split_off_first()?, self.packet);
            self.parts = &batch.parts;
            self.lanes = lanes_where(|lane| {
                (batch.low_y[lane] <= high[0])
                    & (batch.high_y[lane] >= low[0])
                    & (batch.low_z[lane] <= high[1])
                    & (batch.high_z[lane] >= low[1])
            });
        }
    }
}

//! The part of each voxel that each region, or group of regions, fills once overlaps are settled.

use billet_grid::Field;
use billet_solid::Layer;
use billet_solid::packet::LANES;
use billet_trace::Partitions;

use crate::Plan;
use crate::row::{Edge, Rows, Span};

/// An end of a partition. `key` is the region's label, or for densities its index.
#[derive(Clone, Copy)]
struct Event {
    voxel: u32,
    key: u32,
    edge: i64,
}

/// One key's part of the voxel at hand.
#[derive(Clone, Copy, Default)]
pub(crate) struct Share {
    pub key: u32,
    level: u64,
    edge: Edge,
    pub covered: u64,
}

pub(crate) struct Shares<'a> {
    plan: &'a Plan,
    least_solid: u64,
    partitions: Partitions,
    events: Vec<Vec<Event>>,
    /// Sorted by key, so that sums and ties come out the same whatever the order of the rays.
    present: Vec<Share>,
}

impl<'a> Shares<'a> {
    pub fn new(plan: &'a Plan, rows: usize) -> Self {
        let (partitions, events) = (Partitions::default(), vec![Vec::new(); rows]);
        Self { plan, least_solid: plan.least_solid(), partitions, events, present: Vec::new() }
    }

    fn span(&self, start: usize, length: usize) -> Span {
        let covered = self.present.iter().map(|share| share.covered).sum();
        let value = if self.plan.field == Field::Density {
            let mass = self.present.iter().map(|share| share.covered as f64 * self.plan.densities[share.key as usize]);
            ((mass.fold(0.0, |sum, part| sum + part) / self.plan.full() as f64) as f32).to_bits()
        } else {
            let most = self.present.iter().rev().max_by_key(|share| share.covered);
            most.filter(|_| covered >= self.least_solid).map_or(0, |share| share.key)
        };
        Span { start, length, covered, value }
    }
}

impl Rows for Shares<'_> {
    fn add(&mut self, layers: &mut [Layer], rows: &[usize; LANES]) {
        let units = self.plan.units_along_row();
        for (lane, &row) in rows.iter().enumerate() {
            for partition in self.partitions.of_lane(layers, lane) {
                let (from, to) = (units(partition.enter.distance), units(partition.exit.distance));
                if from < to {
                    let region = partition.region;
                    let key =
                        if self.plan.field == Field::Density { region } else { self.plan.labels[region as usize] };
                    self.events[row].extend([(from, 1), (to, -1)].map(|(units, sign)| {
                        let (voxel, edge) = Edge::entry(units);
                        Event { voxel: voxel as u32, key, edge: sign * edge }
                    }));
                }
            }
        }
    }

    fn drain(&mut self, row: usize, mut report: impl FnMut(Span)) {
        self.drain_shares(row, |span, _| report(span));
    }
}

impl Shares<'_> {
    /// As [`Rows::drain`], with each key's part of the span.
    pub fn drain_shares(&mut self, row: usize, mut report: impl FnMut(Span, &[Share])) {
        let mut events = std::mem::take(&mut self.events[row]);
        events.sort_unstable_by_key(|event| event.voxel);
        let mut next = 0;
        for together in events.chunk_by(|a, b| a.voxel == b.voxel) {
            let voxel = together[0].voxel as usize;
            if voxel > next && !self.present.is_empty() {
                report(self.span(next, voxel - next), &self.present);
            }
            for event in together {
                let at = self.present.binary_search_by_key(&event.key, |share| share.key).unwrap_or_else(|at| {
                    self.present.insert(at, Share { key: event.key, ..Share::default() });
                    at
                });
                self.present[at].edge.0 += event.edge;
            }
            for share in &mut self.present {
                share.covered = std::mem::take(&mut share.edge).cross(&mut share.level);
            }
            report(self.span(voxel, 1), &self.present);
            self.present.retain_mut(|share| {
                share.covered = share.level;
                share.level > 0
            });
            next = voxel + 1;
        }
        events.clear();
        self.events[row] = events;
    }
}

//! The part of each voxel that each region fills once overlaps are settled.

use billet_solid::Layer;
use billet_solid::packet::LANES;
use billet_trace::Partitions;

use super::row::{Edge, Rows, units_along_row};
use crate::Plan;
use crate::painter::{Painter, Share};
use crate::pass::UNIT_BITS;
use crate::plan::Block;
use crate::strip::Strip;

/// An end of a partition.
#[derive(Clone, Copy)]
struct Event {
    voxel: u32,
    region: u32,
    edge: i64,
}

/// A region that reaches the voxel at hand.
#[derive(Clone, Copy, Default)]
struct Present {
    region: u32,
    level: u64,
    edge: Edge,
}

pub(crate) struct Shares<'a> {
    plan: &'a Plan,
    partitions: Partitions,
    events: Vec<Vec<Event>>,
    /// Sorted by region, so that sums and ties come out the same whatever the order of the rays.
    present: Vec<Present>,
    shares: Vec<Share>,
}

impl<'a> Shares<'a> {
    pub fn new(plan: &'a Plan, rows: usize) -> Self {
        let (partitions, events) = (Partitions::default(), vec![Vec::new(); rows]);
        Self { plan, partitions, events, present: Vec::new(), shares: Vec::new() }
    }

    fn add_with(&mut self, layers: &[Layer], rows: &[usize; LANES], units: impl Fn(f64) -> u64) {
        for (lane, &row) in rows.iter().enumerate() {
            for partition in self.partitions.of_lane(layers, lane) {
                let (from, to) = (units(partition.enter.distance), units(partition.exit.distance));
                if from < to {
                    self.events[row].extend([(from, 1), (to, -1)].map(|(units, sign)| {
                        let (voxel, edge) = Edge::entry(units);
                        Event { voxel: voxel as u32, region: partition.region, edge: sign * edge }
                    }));
                }
            }
        }
    }

    /// Moves each region past the edges of the voxel at hand, and paints `block` with what they have of it.
    fn paint(&mut self, block: Block, strip: &mut Strip, painter: &mut Painter<'_>) {
        self.shares.clear();
        self.present.retain_mut(|present| {
            let covered = std::mem::take(&mut present.edge).cross(&mut present.level);
            self.shares.extend((covered > 0).then_some((present.region, covered)));
            present.level > 0
        });
        if !self.shares.is_empty() {
            painter.paint(strip, block, &self.shares);
        }
    }
}

impl Rows for Shares<'_> {
    fn add(&mut self, layers: &mut [Layer], rows: &[usize; LANES]) {
        let plan = self.plan;
        if plan.edges.is_none() {
            return self.add_with(layers, rows, units_along_row(plan));
        }
        let voxels = |x: f64| plan.index_at(0, x).clamp(0.0, plan.layout.shape[0] as f64);
        self.add_with(layers, rows, |x| (voxels(x) * f64::from(1 << UNIT_BITS)).round() as u64);
    }

    fn drain(&mut self, row: usize, place: Option<[usize; 2]>, strip: &mut Strip, painter: &mut Painter<'_>) {
        let Some([y, z]) = place else { return self.events[row].clear() };
        let mut events = std::mem::take(&mut self.events[row]);
        events.sort_unstable_by_key(|event| event.voxel);
        let mut next = 0;
        for together in events.chunk_by(|a, b| a.voxel == b.voxel) {
            let voxel = together[0].voxel as usize;
            if voxel > next && !self.present.is_empty() {
                self.paint(Block::row([next, y, z], voxel - next), strip, painter);
            }
            for event in together {
                let at = self.present.binary_search_by_key(&event.region, |it| it.region).unwrap_or_else(|at| {
                    self.present.insert(at, Present { region: event.region, ..Present::default() });
                    at
                });
                self.present[at].edge.0 += event.edge;
            }
            self.paint(Block::row([voxel, y, z], 1), strip, painter);
            next = voxel + 1;
        }
        events.clear();
        self.events[row] = events;
    }
}

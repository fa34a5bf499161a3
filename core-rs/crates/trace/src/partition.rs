//! Turns the segments of all regions along one ray into partitions: sorted, disjoint, and each with one owner.

use billet_model::AIR;
use billet_solid::{Layer, TOLERANCE};

use crate::line::Line;

/// Where a ray crosses a surface of the scene.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Boundary {
    /// Along the ray; ±1e300 stands for infinity.
    pub distance: f64,
    /// Which face of which shape; see [`crate::Scene::normal`].
    pub surface: u64,
}

impl Boundary {
    #[inline(always)]
    pub(crate) fn ends(layer: &Layer, lane: usize) -> (Self, Self) {
        (
            Self { distance: layer.enter[lane], surface: layer.enter_surface[lane] },
            Self { distance: layer.exit[lane], surface: layer.exit_surface[lane] },
        )
    }
}

/// A stretch of a ray that one region owns.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Partition {
    /// An index into [`crate::Scene::regions`].
    pub region: u32,
    /// The near end.
    pub enter: Boundary,
    /// The far end.
    pub exit: Boundary,
}

impl Partition {
    /// One lane's segment of a layer, before overlaps are settled. Its `region` is the layer's owner.
    #[inline(always)]
    pub fn claim(layer: &Layer, lane: usize) -> Self {
        let (enter, exit) = Boundary::ends(layer, lane);
        Self { region: layer.owner, enter, exit }
    }
}

/// The partitions of one ray. It keeps its memory from ray to ray.
#[derive(Debug, Default)]
pub struct Partitions {
    /// Here `region` is the owner number, which puts air last.
    claims: Vec<Partition>,
    active: Vec<Partition>,
    list: Vec<Partition>,
}

impl Partitions {
    /// Works out the partitions of one lane. Ends closer than the tolerance become one boundary; in an overlap, solid
    /// beats air, and then the region that comes first in the tree wins.
    pub fn of_lane(&mut self, layers: &[Layer], lane: usize) -> &[Partition] {
        self.claims.clear();
        self.claims.extend(layers.iter().filter(|layer| layer.holds(lane)).map(|layer| Partition::claim(layer, lane)));
        self.settle()
    }

    /// The same, for some [claims](Partition::claim) on one ray, which are used up.
    pub fn of_claims(&mut self, claims: &mut Vec<Partition>) -> &[Partition] {
        self.claims.clear();
        std::mem::swap(&mut self.claims, claims);
        self.settle()
    }

    /// The partitions of one lane, with the claims that they come from.
    pub fn line(&mut self, layers: &[Layer], lane: usize) -> Line<'_> {
        self.of_lane(layers, lane);
        Line { partitions: &self.list, claims: &self.claims }
    }

    fn settle(&mut self) -> &[Partition] {
        self.list.clear();
        self.claims.sort_unstable_by(|a, b| {
            a.enter.distance.partial_cmp(&b.enter.distance).unwrap_or(std::cmp::Ordering::Equal)
        });
        let mut next = 0;
        while let Some(&first) = self.claims.get(next) {
            if self.claims.get(next + 1).is_none_or(|after| after.enter.distance > first.exit.distance + TOLERANCE) {
                self.list.push(Partition { region: first.region & !AIR, ..first });
                next += 1;
            } else {
                next = self.sweep(next);
            }
        }
        &self.list
    }

    /// The partitions of one lane that reach past distance 0.
    ///
    /// The one around the origin keeps its negative entry. As in BRL-CAD, overlaps wholly behind the origin are not
    /// settled: it starts no further back than the last place where another region began or ended, counting only the
    /// surfaces that are `nearby`.
    pub(crate) fn ahead_in_lane(&mut self, layers: &[Layer], lane: usize, nearby: impl Fn(u64) -> bool) -> Line<'_> {
        let behind = self.of_lane(layers, lane).partition_point(|partition| partition.exit.distance < TOLERANCE);
        if let Some(first) = self.list.get_mut(behind) {
            let others = self.claims.iter().filter(|claim| claim.region & !AIR != first.region);
            for end in others.flat_map(|claim| [claim.enter, claim.exit]) {
                if end.distance < 0.0 && end.distance > first.enter.distance + TOLERANCE && nearby(end.surface) {
                    first.enter = end;
                }
            }
        }
        Line { partitions: &self.list[behind..], claims: &self.claims }
    }

    /// Settles the run of touching claims that starts at `next`, and returns the first claim after it.
    fn sweep(&mut self, mut next: usize) -> usize {
        let (first, start) = (self.claims[next], self.list.len());
        let mut at = first.enter;
        loop {
            while let Some(&claim) =
                self.claims.get(next).filter(|claim| claim.enter.distance <= at.distance + TOLERANCE)
            {
                self.active.push(claim);
                next += 1;
            }
            self.active.retain(|claim| claim.exit.distance > at.distance + TOLERANCE);
            let Some(&winner) = self.active.iter().min_by_key(|claim| claim.region) else { break };
            let ends = self.active.iter().map(|claim| claim.exit).chain(self.claims.get(next).map(|claim| claim.enter));
            let mut end = ends.fold(winner.exit, |end, other| if other.distance < end.distance { other } else { end });
            if winner.exit.distance <= end.distance + TOLERANCE {
                end.surface = winner.exit.surface;
            }
            if winner.enter.distance >= at.distance - TOLERANCE {
                at.surface = winner.enter.surface;
            }
            match self.list[start..].last_mut() {
                Some(last) if last.region == winner.region & !AIR => last.exit = end,
                _ => self.list.push(Partition { region: winner.region & !AIR, enter: at, exit: end }),
            }
            at = end;
        }
        if self.list.len() == start {
            // All were thinner than the tolerance: one of them stands for the rest.
            self.list.push(Partition { region: first.region & !AIR, ..first });
        }
        next
    }
}

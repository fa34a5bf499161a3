//! What one ray passes through, and where regions dispute it.

use billet_model::AIR;
use billet_solid::TOLERANCE;

use crate::partition::Partition;

/// The partitions of one ray, and the claims that they were settled from.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    /// In order along the ray.
    pub partitions: &'a [Partition],
    /// By their entries. Each `region` is an owner number.
    pub(crate) claims: &'a [Partition],
}

/// A stretch of a partition that another region claims too.
#[derive(Clone, Copy, Debug)]
pub struct Dispute {
    /// An index into [`Line::partitions`].
    pub partition: u32,
    /// The region that loses it.
    pub region: u32,
    /// The surface by which that region was entered.
    pub surface: u64,
    /// The distances of its ends.
    pub ends: [f64; 2],
}

impl Line<'_> {
    /// Whether two regions that are not air overlap somewhere between `near` and `far`.
    pub fn is_disputed(&self, near: f64, far: f64) -> bool {
        let (mut reach, mut owner) = (f64::NEG_INFINITY, 0);
        for claim in self.claims.iter().filter(|claim| claim.region & AIR == 0) {
            let (enter, exit) = (claim.enter.distance.max(near), claim.exit.distance.min(far));
            if claim.region != owner && reach.min(exit) - enter > TOLERANCE {
                return true;
            }
            if exit > reach {
                (reach, owner) = (exit, claim.region);
            }
        }
        false
    }

    /// Appends the overlaps, in order along the ray. Air that a solid displaces is none.
    pub fn disputes(&self, found: &mut Vec<Dispute>) {
        let mut claims = self.claims;
        if claims.is_sorted_by(|before, after| before.exit.distance <= after.enter.distance + TOLERANCE) {
            return;
        }
        for (partition, index) in self.partitions.iter().zip(0..) {
            let (near, far, first) = (partition.enter.distance, partition.exit.distance, found.len());
            while let [passed, rest @ ..] = claims
                && passed.exit.distance < near
            {
                claims = rest;
            }
            let reaching = || claims.iter().take_while(|claim| claim.enter.distance < far);
            for claim in reaching().filter(|claim| claim.region & !AIR != partition.region) {
                let ends = [claim.enter.distance.max(near), claim.exit.distance.min(far)];
                let is_displaced = || claim.region & AIR != 0 && reaching().any(|own| own.region == partition.region);
                if ends[1] - ends[0] <= TOLERANCE || is_displaced() {
                    continue;
                }
                let region = claim.region & !AIR;
                match found[first..].iter_mut().rfind(|last| last.region == region) {
                    Some(last) if ends[0] <= last.ends[1] + TOLERANCE => last.ends[1] = last.ends[1].max(ends[1]),
                    _ => found.push(Dispute { partition: index, region, surface: claim.enter.surface, ends }),
                }
            }
        }
    }
}

//! Each region's share of one voxel that surfaces cross.

use billet_format::Result;
use billet_solid::Bounds;
use billet_trace::{Contents, Control, Expression, Pruner};
use glam::DVec3;

use super::flat;
use super::guide::Guide;
use super::lattice::{Lattice, MOST_PACKETS, scatter};
use super::lengths::Lengths;
use crate::painter::Share;
use crate::pass::WHOLE;

/// How many times a voxel may be cut at faces and at solids' boxes.
const CUTS: usize = 24;
/// No cut is made within this share of a piece's side from its wall.
const MARGIN: f64 = 1e-6;
/// A piece with more solids than this is halved, unless it is already the smaller of half a voxel and this share of the
/// grid's diagonal.
const CROWD: usize = 10;
const LEAST_CROWDED: f64 = 1.0 / 512.0;
/// Surfaces that coincide never part, so it is not halved more often than this without losing an eighth of its solids.
const STALLS: usize = 3;
/// A surface is met squarely if this share of its slope, or more, is along the rays.
const SQUARELY: f64 = 0.2;
/// Packets through a whole voxel whose surfaces are all met squarely, and through any other.
const PACKETS: [f64; 2] = [2.0, 8.0];
/// A share that is this close to 0 or to 1 is rounding.
const NOISE: f64 = 1e-9;

/// One thread's state.
pub(crate) struct Integrator<'a> {
    pub pruner: Pruner<'a>,
    guide: &'a Guide<'a>,
    measuring: bool,
    lattice: Lattice,
    lengths: Lengths,
    /// The sides of the voxel at hand, and the share of it that each region has been found to have.
    voxel: DVec3,
    found: Vec<(u32, f64)>,
    shares: Vec<Share>,
}

/// How much further a piece may be divided.
#[derive(Clone, Copy)]
struct Budget {
    /// At faces and at solids' boxes.
    cuts: usize,
    /// For being crowded, unless it comes to have clearly fewer than so many solids.
    stalls: usize,
    solids: usize,
}

/// What the solids of a piece ask for.
struct Needs {
    solids: usize,
    /// The area for each ray.
    area: f64,
    /// The cut that is nearest the middle: how far off it is, as a share of the side; its axis; and its coordinate.
    cut: (f64, usize, f64),
    /// For each axis: how much the surfaces lie along it, and how squarely it meets the worst of them.
    grazing: DVec3,
    least_square: DVec3,
}

/// Adds a region's share of a piece, which is the share `weight` of the voxel.
fn add(found: &mut Vec<(u32, f64)>, region: u32, share: f64, weight: f64) {
    if share < NOISE {
        return;
    }
    let share = share * weight;
    match found.binary_search_by_key(&region, |it| it.0) {
        Ok(at) => found[at].1 += share,
        Err(at) => found.insert(at, (region, share)),
    }
}

/// The parts of a box below and above a plane across `axis`.
pub(crate) fn cut_at(bounds: Bounds, axis: usize, coordinate: f64) -> [Bounds; 2] {
    let (mut lower, mut upper) = (bounds, bounds);
    (lower.max[axis], upper.min[axis]) = (coordinate, coordinate);
    [lower, upper]
}

impl<'a> Integrator<'a> {
    pub fn new(guide: &'a Guide<'a>, measuring: bool) -> Self {
        let (lattice, lengths, voxel, found, shares) = Default::default();
        Self { pruner: guide.pruner(), guide, measuring, lattice, lengths, voxel, found, shares }
    }

    /// The shares of the voxel `bounds`, for which `expression` was pruned with its facets.
    pub fn shares(&mut self, expression: Expression, bounds: Bounds, control: &Control<'_>) -> Result<&[Share]> {
        self.voxel = bounds.size();
        self.found.clear();
        if let Some(expression) = self.settle(Contents::Mixed(expression), bounds) {
            self.refine(expression, bounds, Budget { cuts: CUTS, solids: usize::MAX, stalls: STALLS }, control)?;
        }
        let total: f64 = self.found.iter().map(|&(_, share)| share).sum();
        let scale = WHOLE as f64 / if total > 1.0 - 100.0 * NOISE { total } else { 1.0 };
        // Rounding the running sum makes the shares of a full voxel add up to a whole one.
        let (mut sum, mut given) = (0.0, 0);
        self.shares.clear();
        self.shares.extend(self.found.iter().map(|&(region, share)| {
            sum += share;
            let before = std::mem::replace(&mut given, WHOLE.min((sum * scale + 0.5) as u64));
            (region, given - before)
        }));
        self.shares.retain(|&(_, units)| units > 0);
        Ok(&self.shares)
    }

    /// Adds a piece whose shares have a closed form, or else gives its expression back.
    fn settle(&mut self, contents: Contents, bounds: Bounds) -> Option<Expression> {
        let weight = (bounds.size() / self.voxel).element_product();
        match contents {
            Contents::Empty => {}
            Contents::Full(region) => add(&mut self.found, region, 1.0, weight),
            Contents::Mixed(expression) => {
                let Some(slope) = flat::common_slope(&self.pruner, expression) else { return Some(expression) };
                let tools = (&mut self.pruner, &mut self.lengths.partitions);
                flat::shares(tools, expression, bounds, slope, |region, share| {
                    add(&mut self.found, region, share, weight);
                });
            }
        }
        None
    }

    /// Adds a piece that has no closed form.
    fn refine(&mut self, expression: Expression, bounds: Bounds, budget: Budget, control: &Control<'_>) -> Result<()> {
        control.check()?;
        let (needs, size) = (self.needs(expression, bounds), bounds.size());
        let (axis, longest) = (needs.grazing.min_position(), size.max_position());
        let across = |size: DVec3| size[(axis + 1) % 3] * size[(axis + 2) % 3];
        let for_parts = across(size) / needs.area / 16.0;
        let least = (0.5 * self.voxel.max_element()).min(LEAST_CROWDED * self.guide.extent.size().length());
        let stalls = if needs.solids < budget.solids - budget.solids / 8 { STALLS } else { budget.stalls };
        let (cuts, crowded) = (budget.cuts, needs.solids > CROWD && size[longest] > least && stalls > 0);
        let middle = bounds.center()[longest];
        let halved = (crowded || for_parts > MOST_PACKETS as f64)
            && middle > bounds.min[longest]
            && middle < bounds.max[longest];
        let (halves, cuts) = match needs.cut {
            (off, axis, coordinate) if cuts > 0 && off < 0.5 - MARGIN && !crowded => {
                (cut_at(bounds, axis, coordinate), cuts - 1)
            }
            _ if halved => (cut_at(bounds, longest, middle), if crowded { 2 * cuts } else { cuts }),
            _ => {
                let rough = needs.least_square[axis] < SQUARELY;
                let share = (across(size) / across(self.voxel) * (size / self.voxel).element_product()).sqrt();
                let packets = for_parts.max(PACKETS[usize::from(rough)] * share).ceil() as usize;
                self.sample(expression, bounds, (axis, packets.clamp(1, MOST_PACKETS).next_power_of_two()), rough);
                return Ok(());
            }
        };
        let mark = self.pruner.mark();
        let left = halves.map(|half| {
            let contents = self.pruner.prune(expression, half, true);
            self.settle(contents, half).map(|expression| (expression, half))
        });
        let count = left.iter().flatten().count().max(1);
        let solids = if stalls == STALLS { needs.solids } else { budget.solids };
        let each = Budget { cuts: cuts / count, solids, stalls: stalls.saturating_sub(count - 1) };
        left.into_iter().flatten().try_for_each(|(expression, half)| self.refine(expression, half, each, control))?;
        self.pruner.release(mark);
        Ok(())
    }

    fn needs(&self, expression: Expression, bounds: Bounds) -> Needs {
        let (center, per_side) = (bounds.center(), bounds.size().recip());
        let (mut solids, mut area, mut cut) = (0, f64::INFINITY, (f64::INFINITY, 0, 0.0));
        let (mut grazing, mut least_square) = (DVec3::ZERO, DVec3::ONE);
        let mut offer = |axis: usize, coordinate: f64| {
            let off = (coordinate - center[axis]).abs() * per_side[axis];
            if off < cut.0 {
                cut = (off, axis, coordinate);
            }
        };
        for member in self.pruner.members(expression) {
            if member.adds {
                area = area.min(self.guide.area_for_ray(member.shape, self.measuring));
            }
            let Some(Bounds { min, max }) = member.bounds else { continue };
            solids += 1;
            (0..3).for_each(|axis| [min, max].iter().for_each(|corner| offer(axis, corner[axis])));
            for facet in member.facets {
                let square = (facet.slope.abs() / facet.slope.abs().element_sum()).max(DVec3::ZERO);
                grazing += (square + 0.1).recip();
                least_square = least_square.min(square - 0.5 * facet.turn);
                let axis = square.max_position();
                if facet.turn == 0.0 && square[axis] > 1.0 - 1e-7 {
                    offer(axis, center[axis] - 0.5 * facet.height / facet.slope[axis] / per_side[axis]);
                }
            }
        }
        Needs { solids, area, cut, grazing, least_square }
    }

    fn sample(&mut self, expression: Expression, bounds: Bounds, (axis, packets): (usize, usize), rough: bool) {
        // Voxels in a line share their rays, so that what one misses of a sheet the next one gets. But what runs along
        // the rays would then have the same error in every voxel.
        let Bounds { min, .. } = bounds;
        let shift = scatter([min[(axis + 1) % 3], min[(axis + 2) % 3], if rough { min[axis] } else { 0.0 }]);
        let length = bounds.size()[axis];
        let weight = (bounds.size() / self.voxel).element_product() / packets as f64;
        let per_length = 1.0 / (16.0 * length);
        self.lattice.shoot(bounds, (axis, packets), shift, |packet, window| {
            let layers = self.pruner.trace(expression, packet, window);
            if !layers.is_empty() {
                self.lengths
                    .measure(layers, length, |region, owned| add(&mut self.found, region, owned * per_length, weight));
            }
        });
    }
}

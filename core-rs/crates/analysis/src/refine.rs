//! The moments of each region from grids of its own, which get finer until it and the totals are within tolerance.
//!
//! Each region is crossed by six grids, from six directions, each turned and shifted by chance. Every grid is then an
//! unbiased measure, independent of the others, so their scatter gives the error, and errors add in quadrature.

use billet_base::{Control, Result};
use billet_solid::packet::LaneSet;
use billet_solid::{Bounds, Layer, TOLERANCE};
use billet_trace::{Focus, Owners, Scene, Tracer};

use crate::claims::{Claims, drop_sheets};
use crate::moments::{Moments, Sample};
use crate::sums::{Sums, sum_layer};
use crate::survey::finite_extent;
use crate::sweep::{Sweep, each_band, mean_shadow};

const GRIDS: usize = 6;
/// An error is this many standard errors of the mean of the grids.
const STANDARD_ERRORS: f64 = 3.0;
/// Rays of a first grid that pass through a region's boxes.
const FIRST_RAYS: f64 = 400.0;
/// The most rays across a region's diagonal.
const MOST_ACROSS: f64 = (1 << 20) as f64;
/// A region is taken to be empty once this many packets have found nothing of it.
const PACKETS_FOR_EMPTY: f64 = 5e4;
/// It is taken to be a sheet, or to have lost everything, once it has kept none of this many segments.
const HITS_FOR_ALL_LOST: f64 = 1e4;
/// The most packets in one pass over a region: for the sake of its own error, and for that of the totals.
const MOST_PACKETS: [f64; 2] = [1e6, 5e7];
/// While the job has taken fewer packets than this, which is a fraction of a second, regions aim at a third of their
/// tolerance.
const SPARE_PACKETS: f64 = 4e5;
/// Regions whose grids are in memory at once.
const BATCH: usize = 4096;

/// How close the relative errors are to be.
#[derive(Clone, Copy, Debug)]
pub struct Tolerances {
    /// That of the total volume, and of the total mass.
    pub total: f64,
    /// That of each region.
    pub region: f64,
}

/// One region, as far as it has been measured.
struct Estimate {
    /// Those of the solids that add to it.
    boxes: Vec<Bounds>,
    bounds: Bounds,
    spacing: f64,
    passes: u64,
    sample: Sample<GRIDS>,
    /// The relative error that the scatter of the last pass shows, and that which is reported.
    scatter: f64,
    error: f64,
    /// Of the last pass.
    packets: f64,
    /// Segments of the last pass, before overlaps are settled, and with those of no length.
    claimed: f64,
    /// Whether the scatter is not from sampling: the length in a plate or an open mesh depends on the direction.
    stalled: bool,
}

/// What some rays found.
#[derive(Default)]
struct Found {
    claimed: Sums,
    owned: Sums,
    /// Crossings of surfaces that have no inside.
    sheets: f64,
    packets: f64,
}

impl Estimate {
    fn new(mut boxes: Vec<Bounds>) -> Self {
        let bounds = boxes.iter().fold(Bounds::EMPTY, |all, one| all.union(*one));
        let shadow: f64 = boxes.iter().map(mean_shadow).sum();
        if shadow > mean_shadow(&bounds) {
            boxes = vec![bounds];
        }
        let spacing = (shadow.min(mean_shadow(&bounds)) / FIRST_RAYS).sqrt().max(finest(&bounds));
        let (scatter, error, packets, claimed) = Default::default();
        Self {
            boxes,
            bounds,
            spacing,
            passes: 0,
            sample: Sample::EMPTY,
            scatter,
            error,
            packets,
            claimed,
            stalled: false,
        }
    }

    /// Takes in a pass whose rays were `closer` times as close as the last one's.
    fn update(&mut self, sample: Sample<GRIDS>, closer: f64) {
        let (mean, count) = (sample.volume(), GRIDS as f64);
        let squares: f64 = sample.volumes.iter().map(|volume| (volume - mean) * (volume - mean)).sum();
        let scatter =
            if mean > 0.0 { STANDARD_ERRORS * (squares / (count * (count - 1.0))).sqrt() / mean } else { 0.0 };
        // Six grids may agree by luck, and refining stops at the first such luck, so the last pass has a say.
        let foreseen = self.scatter / (closer * closer.sqrt());
        let pooled = scatter.max((0.5 * (scatter * scatter + foreseen * foreseen)).sqrt());
        self.error = if mean > 0.0 { pooled.max(sample.least_error()) } else { 0.0 };
        self.stalled = sample.hits > 1e5 && scatter > (0.8 * self.scatter).max(100.0 * sample.least_error());
        (self.sample, self.scatter, self.passes) = (sample, scatter, self.passes + 1);
    }

    /// How many times as close its next rays are to be for an error of `aim`, if that is wanted and can be afforded.
    fn closer_for(&self, aim: f64, most_packets: f64) -> Option<f64> {
        let wanted = if self.sample.hits > 0.0 {
            // The error falls about as the 3⁄2 power of the spacing. Square roots give the same bits everywhere, and
            // their ¾ power leaves a margin.
            let excess = self.error / aim;
            (excess > 1.0 && !self.stalled).then(|| (1.1 * (excess * excess.sqrt()).sqrt()).clamp(1.4, 4.0))?
        } else {
            (self.claimed < HITS_FOR_ALL_LOST && self.packets < PACKETS_FOR_EMPTY).then_some(3.0)?
        };
        let possible = wanted.min((most_packets / self.packets).sqrt()).min(self.spacing / finest(&self.bounds));
        (possible >= 1.3).then_some(possible)
    }
}

fn finest(bounds: &Bounds) -> f64 {
    bounds.size().length().max(TOLERANCE) / MOST_ACROSS
}

/// The moments of each region. Its mass is its volume times its one of `densities`.
pub fn moments(scene: &Scene, tolerances: Tolerances, densities: &[f64], control: &Control) -> Result<Moments> {
    finite_extent(scene)?;
    let mut boxes = vec![Vec::new(); scene.regions().len()];
    scene.adding_solids().into_iter().for_each(|(_, region, bounds)| boxes[region as usize].push(bounds));
    let mut estimates: Vec<Estimate> = boxes.into_iter().map(Estimate::new).collect();
    let weights: [&dyn Fn(usize) -> f64; 2] = [&|_| 1.0, &|region| densities.get(region).copied().unwrap_or(0.0)];
    let present = |region: &usize| !estimates[*region].boxes.is_empty();
    let mut wanted: Vec<(usize, f64)> = (0..estimates.len()).filter(present).map(|region| (region, 1.0)).collect();
    let (owners, mut spent) = (Owners::of(scene), 0.0);
    while !wanted.is_empty() {
        for batch in wanted.chunks(BATCH) {
            spent += measure(scene, &owners, batch, &mut estimates, control)?;
        }
        let own_aim = if spent < SPARE_PACKETS { tolerances.region / 3.0 } else { tolerances.region };
        let totals = weights.map(|weight| Total::of(&estimates, weight));
        let step = |(region, estimate): (usize, &Estimate)| {
            let aims =
                totals.iter().zip(weights).map(|(total, weight)| total.aim(estimate, weight(region), tolerances));
            // The spare effort is not for regions that are hard already.
            let own_aim = if estimate.packets < SPARE_PACKETS / 8.0 { own_aim } else { tolerances.region };
            let for_itself = estimate.closer_for(own_aim, MOST_PACKETS[0]);
            let for_totals = estimate.closer_for(aims.fold(f64::INFINITY, f64::min), MOST_PACKETS[1]);
            let closer = for_itself.into_iter().chain(for_totals).reduce(f64::max)?;
            (estimate.passes > 0).then_some((region, closer))
        };
        wanted = estimates.iter().enumerate().filter_map(step).collect();
    }
    let [by_volume, by_mass] = weights.map(|weight| Total::of(&estimates, weight).relative_error());
    let largest =
        estimates.iter().filter(|it| it.passes > 0).max_by(|a, b| a.sample.volume().total_cmp(&b.sample.volume()));
    Ok(Moments {
        regions: estimates.iter().map(|estimate| estimate.sample.moments(estimate.error)).collect(),
        error: by_volume.max(by_mass),
        spacing: largest.map_or(0.0, |estimate| estimate.spacing),
    })
}

/// The sum of the regions' volumes, each times a weight.
#[derive(Default)]
struct Total {
    sum: f64,
    variance: f64,
    /// The sum of [`Total::claim`].
    claims: f64,
}

impl Total {
    fn of(estimates: &[Estimate], weight: &dyn Fn(usize) -> f64) -> Self {
        let mut total = Self::default();
        for (region, estimate) in estimates.iter().enumerate() {
            let part = estimate.sample.volume() * weight(region);
            total.sum += part;
            total.variance += (part * estimate.error) * (part * estimate.error);
            total.claims += Self::claim(estimate, part);
        }
        total
    }

    /// The cheapest way to a variance shares it among the regions about in proportion to this, which refining a region
    /// hardly changes.
    fn claim(estimate: &Estimate, part: f64) -> f64 {
        part * estimate.error * estimate.packets.sqrt()
    }

    fn relative_error(&self) -> f64 {
        if self.sum > 0.0 { self.variance.sqrt() / self.sum } else { 0.0 }
    }

    /// The relative error that this total asks of a region.
    fn aim(&self, estimate: &Estimate, weight: f64, tolerances: Tolerances) -> f64 {
        let part = estimate.sample.volume() * weight;
        if self.relative_error() <= tolerances.total || part <= 0.0 {
            return f64::INFINITY;
        }
        tolerances.total * self.sum * (Self::claim(estimate, part) / self.claims).sqrt() / part
    }
}

/// Makes a pass over some regions, each with rays so many times as close as before. Returns the number of packets.
fn measure(
    scene: &Scene,
    owners: &Owners,
    batch: &[(usize, f64)],
    estimates: &mut [Estimate],
    control: &Control,
) -> Result<f64> {
    let mut sweeps = Vec::with_capacity(GRIDS * batch.len());
    for &(region, closer) in batch {
        let estimate = &mut estimates[region];
        estimate.spacing /= closer;
        let seed = (region as u64) << 16 | estimate.passes << 8;
        sweeps.extend((0..GRIDS).map(|grid| Sweep::by_chance(estimate.bounds, grid, estimate.spacing, seed)));
    }
    let start = || (Tracer::new(scene), Claims::default(), (usize::MAX, Focus::default()));
    let bands = each_band(&sweeps, control, start, |(tracer, claims, (focused, focus)), index, rows| {
        let (sweep, region, mut found) = (&sweeps[index], batch[index / GRIDS].0, Found::default());
        if std::mem::replace(focused, region) != region {
            *focus = owners.focus(scene, region as u32, estimates[region].bounds);
        }
        sweep.packets_through(&estimates[region].boxes, rows, control, |packet, window| {
            let mut sum = |layers: &mut Vec<Layer>| {
                claims.unite(layers);
                claims.keep_live(layers);
                let mut sums = Sums::default();
                layers.iter().for_each(|layer| sums += sum_layer(layer, LaneSet(0), packet, window, sweep.center));
                sums
            };
            found.packets += 1.0;
            let alone = tracer.trace_alone(owners, focus, packet, window);
            found.sheets += f64::from(drop_sheets(alone));
            let claimed = sum(alone);
            if claimed.hits > 0.0 {
                found.claimed += claimed;
                found.owned += tracer.yield_overlaps(owners, focus, packet, window).map_or(claimed, sum);
            }
        })?;
        Ok(found)
    })?;
    let mut spent = 0.0;
    for bands in bands.chunk_by(|a, b| a.0 / GRIDS == b.0 / GRIDS) {
        let (region, closer) = batch[bands[0].0 / GRIDS];
        let (estimate, mut sample) = (&mut estimates[region], Sample::EMPTY);
        for (index, Found { claimed, owned, .. }) in bands {
            sample.add(index % GRIDS, &sweeps[*index], owned, claimed.length - owned.length);
        }
        estimate.packets = bands.iter().map(|(_, found)| found.packets).sum();
        estimate.claimed = bands.iter().map(|(_, found)| found.claimed.hits + found.sheets).sum();
        estimate.update(sample, closer);
        spent += estimate.packets;
    }
    Ok(spent)
}

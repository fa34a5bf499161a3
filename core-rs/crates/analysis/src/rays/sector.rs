//! The shielding around points: how much material lies in each direction.

use std::collections::BTreeMap;

use billet_base::{Control, Error, Result};
use billet_solid::Ray;
use billet_solid::packet::{FAR, LANES, Packet, Window};
use billet_trace::Scene;
use glam::DVec3;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::depth::{Doubts, Gauge, check_weights};
use super::dose::{Dose, DoseCurve};
use super::sky::{directions, mean_and_error};
use super::source::point;
use crate::units::{in_order, with_parts};

/// Rays in a unit of work.
const CHUNK: usize = 256 * LANES;
/// Points are taken together until they have about this many rays.
const RAYS_AT_ONCE: usize = 1 << 21;
/// A ray's index takes this many bits of the key that it is sorted by.
const INDEX_BITS: u32 = 24;
/// The cosine of 15°, the least angle between two of the weakest directions.
const APART: f64 = 0.965_925_826_289_068_3;

/// What to work out around each point.
#[derive(Debug, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Sectors {
    /// The rays from each point, divided by 16.
    packets: usize,
    seed: u64,
    /// For each region, what a millimetre of it adds to a ray's depth.
    weights: Vec<Option<f64>>,
    /// Rising depths, each with its dose.
    dose_curve: Option<Vec<[f64; 2]>>,
    /// The shares of the rays whose depths are wanted.
    quantiles: Vec<f64>,
    /// The depths at which the rays are to be counted.
    edges: Vec<f64>,
    /// How many directions and regions to list.
    listed: usize,
}

/// The shielding around one point. Shares are of all directions.
#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct PointShielding {
    /// The mean depth, and its standard error.
    mean: [f64; 2],
    /// The least depth and the greatest.
    range: [f64; 2],
    quantiles: Vec<f64>,
    /// For each edge, how many rays have no more than that depth.
    within: Vec<usize>,
    dose: Option<Dose>,
    /// Directions with their depths, the thinnest first.
    weakest: Vec<([f64; 3], f64)>,
    /// Regions with what each adds to the mean depth and the share that it covers, the largest first.
    regions: Vec<(u32, f64, f64)>,
    doubts: Doubts,
}

/// What some rays from one point met.
#[derive(Default)]
struct Tally {
    /// Regions, with their sums and their numbers of rays.
    regions: Vec<(u32, f64, u32)>,
    doubts: Doubts,
}

/// One thread's memory.
struct Worker<'a> {
    gauge: Gauge<'a>,
    /// For each region: its sum, its number of rays, and the last of those.
    regions: Vec<(f64, u32, usize)>,
}

impl Worker<'_> {
    fn trace(&mut self, origin: DVec3, directions: &[DVec3], depths: &mut [f64], control: &Control) -> Result<Tally> {
        let (mut tally, mut met, window) = (Tally::default(), Vec::new(), Window::between(0.0, FAR));
        for (packet, (directions, depths)) in directions.chunks(LANES).zip(depths.chunks_mut(LANES)).enumerate() {
            control.check()?;
            let rays = Packet::from_fn(|lane| Ray { origin, direction: directions[lane] });
            let found = self.gauge.measure(&rays, &window, |lane, region, amount| {
                let ((sum, count, last), ray) = (&mut self.regions[region as usize], packet * LANES + lane);
                met.extend((*count == 0).then_some(region));
                (*sum, *count, *last) = (*sum + amount, *count + u32::from(*count == 0 || *last != ray), ray);
            });
            depths.copy_from_slice(&found);
        }
        tally.doubts = std::mem::take(&mut self.gauge.doubts);
        for region in met {
            let (sum, count, _) = std::mem::take(&mut self.regions[region as usize]);
            tally.regions.push((region, sum, count));
        }
        Ok(tally)
    }
}

impl Sectors {
    fn sum_up(&self, directions: &[DVec3], depths: &[f64], tallies: &[Tally], dose: Option<Dose>) -> PointShielding {
        let count = depths.len() as f64;
        // Depths are not negative, so their bits sort as they do; what is dropped is a few parts in a billion.
        let key = |(index, depth): (usize, &f64)| depth.to_bits() >> INDEX_BITS << INDEX_BITS | index as u64;
        let mut sorted: Vec<u64> = depths.iter().enumerate().map(key).collect();
        sorted.sort_unstable();
        let index = |key: u64| (key % (1 << INDEX_BITS)) as usize;
        let mut weakest: Vec<([f64; 3], f64)> = Vec::new();
        for ray in sorted.iter().map(|&key| index(key)) {
            if weakest.len() == self.listed {
                break;
            }
            if weakest.iter().rev().all(|&(other, _)| directions[ray].dot(other.into()) < APART) {
                weakest.push((directions[ray].into(), depths[ray]));
            }
        }
        let mut totals = BTreeMap::<u32, (f64, u32)>::new();
        for &(region, sum, rays) in tallies.iter().flat_map(|tally| &tally.regions) {
            let total = totals.entry(region).or_default();
            *total = (total.0 + sum, total.1 + rays);
        }
        let row = |(region, (sum, rays)): (u32, (f64, u32))| (region, sum / count, f64::from(rays) / count);
        let mut regions: Vec<_> = totals.into_iter().map(row).collect();
        regions.sort_by(|a, b| b.1.total_cmp(&a.1).then(b.2.total_cmp(&a.2)));
        regions.truncate(self.listed);
        regions.shrink_to_fit();
        let quantile = |share: &f64| depths[index(sorted[((share * count) as usize).min(sorted.len() - 1)])];
        PointShielding {
            mean: mean_and_error(depths),
            range: depths.iter().fold([f64::INFINITY, 0.0], |[least, most], &it| [least.min(it), most.max(it)]),
            quantiles: self.quantiles.iter().map(quantile).collect(),
            within: self.edges.iter().map(|&edge| sorted.partition_point(|&key| depths[index(key)] <= edge)).collect(),
            dose,
            weakest,
            regions,
            doubts: Doubts::shares(tallies.iter().map(|tally| tally.doubts), count),
        }
    }
}

/// The shielding around each point, which all use the same directions. The two arrays of `kept` get those directions,
/// and the depth of each ray of each point, as far as they have room.
pub fn shielding(
    scene: &Scene,
    points: &[[u8; 24]],
    sectors: &Sectors,
    kept: [&mut [[u8; 8]]; 2],
    control: &Control<'_>,
) -> Result<Vec<PointShielding>> {
    check_weights(scene, &sectors.weights)?;
    if !(1..=(1 << INDEX_BITS) / LANES).contains(&sectors.packets) {
        return Err(Error::new("limit", "a point takes from 16 to 2^24 rays"));
    }
    let points = (0..points.len()).map(|index| point(points, index)).collect::<Result<Vec<_>>>()?;
    let curve = sectors.dose_curve.as_deref().map(DoseCurve::new).transpose()?;
    let directions = directions(sectors.packets, sectors.seed);
    let (rays, chunks) = (directions.len(), directions.len().div_ceil(CHUNK));
    let [kept_directions, mut kept_depths] = kept.map(|array| array.iter_mut());
    directions.iter().flat_map(DVec3::to_array).zip(kept_directions).for_each(|(it, to)| *to = it.to_ne_bytes());
    // The progress is counted here, so that its total is known from the start.
    let inner = Control { cancelled: control.cancelled, ..Control::unwatched(control.threads) };
    control.expect(points.len() * chunks);
    let start =
        || Worker { gauge: Gauge::new(scene, &sectors.weights), regions: vec![(0.0, 0, 0); sectors.weights.len()] };
    let (mut results, mut depths) = (Vec::new(), Vec::new());
    for points in points.chunks(RAYS_AT_ONCE.div_ceil(rays.max(CHUNK))) {
        depths.resize(points.len() * rays, 0.0);
        let parts = depths.chunks_mut(rays).flat_map(|own| own.chunks_mut(CHUNK));
        let tallies = with_parts(&inner, parts, start, |worker, unit, depths| {
            control.advance(1)?;
            worker.trace(points[unit / chunks], &directions[unit % chunks * CHUNK..], depths, control)
        })?;
        let sum_up = |(): &mut (), point: usize| {
            let (own, tallies) = (&depths[point * rays..][..rays], &tallies[point * chunks..][..chunks]);
            Ok(sectors.sum_up(&directions, own, tallies, curve.as_ref().map(|curve| curve.over(own))))
        };
        results.extend(in_order(&inner, points.len(), || (), sum_up)?);
        depths.iter().zip(&mut kept_depths).for_each(|(depth, to)| *to = depth.to_ne_bytes());
    }
    Ok(results)
}

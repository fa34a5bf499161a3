//! The places that two regions both claim.

use billet_base::{Control, Result};
use billet_solid::packet::{LANES, LaneSet, Lanes, Packet, Window, greater, lesser};
use billet_solid::{Layer, Ray};
use billet_trace::{Scene, Tracer};
use foldhash::HashMap;
use glam::{DVec2, DVec3};
use multiversion::multiversion;
use serde::Serialize;
use ts_rs::TS;

use crate::claims::{Claims, fold_lanes};
use crate::survey::{Fineness, Survey};
use crate::sweep::each_band;

/// Where boundary solids touch, a ray in the band of doubt along an edge may find both for less than these millimetres.
const SHALLOW: f64 = 0.05;
/// Such an overlap counts if so many of a packet's rays find it too, from a ring of this radius around that ray.
const WITNESSES: usize = 4;
const RING: f64 = 0.02;

/// All that two regions share.
#[derive(Clone, Copy, Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct RegionOverlap {
    /// The region that keeps the overlap, then the other.
    pub regions: [u32; 2],
    /// The shared volume.
    pub volume_mm3: f64,
    /// The longest stretch of one ray that both claim, in millimetres.
    pub depth: f64,
    /// The middle of that stretch, which is inside both.
    #[ts(as = "[f64; 3]")]
    pub point: DVec3,
    /// That of the ray.
    #[serde(skip)]
    direction: DVec3,
}

impl RegionOverlap {
    /// Whether it is more than the doubt along an edge.
    fn is_real(&self, tracer: &mut Tracer, claims: &mut Claims, spacing: f64) -> bool {
        if self.depth >= SHALLOW {
            return true;
        }
        let ((u, v), mut around) = (self.direction.any_orthonormal_pair(), DVec2::X * RING.min(spacing));
        // The turn of a 5-12-13 triangle is near enough to a sixteenth, and the same bits on any machine.
        let origins: [DVec3; LANES] = std::array::from_fn(|_| {
            around = around.rotate(DVec2::new(12.0, 5.0) / 13.0);
            self.point + u * around.x + v * around.y
        });
        let packet = Packet::from_fn(|lane| Ray { origin: origins[lane], direction: self.direction });
        let (layers, mut found) = (tracer.trace(&packet, &Window::WHOLE), LaneSet(0));
        claims.unite(layers);
        claims.each_dispute(layers, |one, other, lanes| {
            let [a, b] = [one, other].map(|index| Scene::region_of(&layers[index]));
            found.0 |= if self.regions == [a, b] || self.regions == [b, a] { lanes.0 } else { 0 };
        });
        found.count() >= WITNESSES
    }
}

type Pairs = HashMap<[u32; 2], RegionOverlap>;

/// Each pair of regions that some ray finds overlapping, once, in the order of their numbers.
pub fn overlaps(scene: &Scene, fineness: Fineness, control: &Control<'_>) -> Result<Vec<RegionOverlap>> {
    let survey = Survey::new(scene, fineness)?;
    let start = || (Tracer::new(scene), Claims::default());
    let bands = each_band(&survey.sweeps, control, start, |(tracer, claims), index, rows| {
        let mut pairs = Pairs::default();
        survey.sweeps[index].packets(rows, control, |packet, window| {
            let layers = tracer.trace(packet, window);
            if layers.iter().any(|layer| layer.owner != layers[0].owner) {
                claims.unite(layers);
                add_packet(&mut pairs, claims, layers, (&survey, index), packet, window);
            }
        })?;
        Ok(pairs)
    })?;
    let mut pairs = Pairs::default();
    for found in bands.into_iter().flat_map(|(_, band)| band.into_values()) {
        let known = pairs.entry(found.regions).or_insert(RegionOverlap { volume_mm3: 0.0, ..found });
        let deeper = if found.depth > known.depth { found } else { *known };
        *known = RegionOverlap { volume_mm3: known.volume_mm3 + found.volume_mm3, ..deeper };
    }
    let mut pairs = Vec::from_iter(pairs.into_values());
    let (mut tracer, mut claims) = start();
    pairs.retain(|pair| pair.is_real(&mut tracer, &mut claims, survey.spacing_of(pair.regions)));
    pairs.sort_unstable_by_key(|pair| pair.regions);
    Ok(pairs)
}

/// Adds the overlaps among the united layers of a packet of one of a survey's sweeps.
#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn add_packet(
    pairs: &mut Pairs,
    claims: &mut Claims,
    layers: &[Layer],
    (survey, sweep): (&Survey, usize),
    packet: &Packet,
    window: &Window,
) {
    let area = survey.sweeps[sweep].spacing.powi(2) / 3.0;
    claims.each_dispute(layers, |one, other, lanes| {
        let (a, b) = (&layers[one], &layers[other]);
        let regions = if a.owner < b.owner { [a, b] } else { [b, a] }.map(Scene::region_of);
        if !survey.measures_pair(sweep, regions) {
            return;
        }
        let (mut near, mut depths): (Lanes, Lanes) = Default::default();
        for lane in 0..LANES {
            near[lane] = greater(greater(a.enter[lane], b.enter[lane]), window.near[lane]);
            let depth = lesser(lesser(a.exit[lane], b.exit[lane]), window.far[lane]) - near[lane];
            depths[lane] = if lanes.0 >> lane & 1 == 0 { 0.0 } else { greater(depth, 0.0) };
        }
        let depth = fold_lanes(&depths, greater);
        if depth > 0.0 {
            let none = RegionOverlap { regions, volume_mm3: 0.0, depth: 0.0, point: DVec3::ZERO, direction: DVec3::Z };
            let known = pairs.entry(regions).or_insert(none);
            known.volume_mm3 += area * fold_lanes(&depths, |a, b| a + b);
            if depth > known.depth {
                let lane = depths.iter().position(|&found| found == depth).unwrap_or_default();
                (known.depth, known.point) = (depth, packet.ray(lane).at(near[lane] + 0.5 * depth));
                known.direction = packet.ray(lane).direction;
            }
        }
    });
}

//! The moments of all regions at once, from three grids of a given spacing over the whole scene.

use billet_base::{Control, Result};
use billet_solid::Layer;
use billet_solid::packet::{LANES, LaneSet, Packet, Window};
use billet_trace::{Partition, Partitions, Scene, Tracer};
use glam::DVec3;
use multiversion::multiversion;

use crate::claims::Claims;
use crate::moments::{Moments, Sample};
use crate::sums::{Sums, sum_layer};
use crate::survey::{Fineness, Survey};
use crate::sweep::each_band;

/// One thread's sums for the band at hand.
#[derive(Default)]
struct Tally {
    /// By region: what it owns, the length that it has lost, and whether it is among those `touched`.
    sums: Vec<(Sums, f64, bool)>,
    touched: Vec<usize>,
    claims: Claims,
    partitions: Partitions,
    /// By layer: the lanes in which it overlaps another.
    contested: Vec<LaneSet>,
    /// The segments of one ray that overlap others.
    disputes: [Vec<Partition>; LANES],
}

impl Tally {
    /// The sums of the regions that have any, leaving none.
    fn take(&mut self) -> Vec<(usize, (Sums, f64, bool))> {
        self.touched.drain(..).map(|region| (region, std::mem::take(&mut self.sums[region]))).collect()
    }
}

/// Adds the layers that a packet found. Most segments overlap no other, and count as they are.
#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn add_packet(tally: &mut Tally, layers: &mut [Layer], packet: &Packet, window: &Window, center: DVec3) {
    let Tally { sums, touched, claims, partitions, contested, disputes } = tally;
    claims.unite(layers);
    contested.clear();
    contested.resize(layers.len(), LaneSet(0));
    claims.each_dispute(layers, |one, other, lanes| {
        contested[one].0 |= lanes.0;
        contested[other].0 |= lanes.0;
    });
    let mut disputed = LaneSet(0);
    for &index in &claims.live {
        let (layer, lanes) = (&layers[index], contested[index]);
        let region = Scene::region_of(layer) as usize;
        let (owned, lost, is_touched) = &mut sums[region];
        touched.extend((!std::mem::replace(is_touched, true)).then_some(region));
        *owned += sum_layer(layer, lanes, packet, window, center);
        for lane in lanes {
            *lost += layer.exit[lane] - layer.enter[lane];
            disputes[lane].push(Partition::claim(layer, lane));
        }
        disputed.0 |= lanes.0;
    }
    for lane in disputed {
        for Partition { region, enter, exit } in partitions.of_claims(&mut disputes[lane]) {
            let (owned, lost, _) = &mut sums[*region as usize];
            *owned += Sums::along(packet, window, lane, [enter.distance, exit.distance], center);
            *lost -= exit.distance - enter.distance;
        }
    }
}

/// The moments of each region, with rays `spacing` millimetres apart. A region's mass is its volume times its one of
/// `densities`. Each error is the range of the three grids.
pub fn moments_at(scene: &Scene, spacing: f64, densities: &[f64], control: &Control) -> Result<Moments> {
    let (sweeps, count) = (Survey::new(scene, Fineness::Spacing(spacing))?.sweeps, scene.regions().len());
    let start = || (Tracer::new(scene), Tally { sums: vec![Default::default(); count], ..Tally::default() });
    let bands = each_band(&sweeps, control, start, |(tracer, tally), index, rows| {
        let sweep = &sweeps[index];
        sweep.packets(rows, control, |packet, window| match tracer.trace(packet, window) {
            [] => {}
            layers => add_packet(tally, layers, packet, window, sweep.center),
        })?;
        Ok(tally.take())
    })?;
    let mut samples = vec![Sample::<3>::EMPTY; count];
    for (index, band) in bands {
        band.iter().for_each(|(region, (sums, lost, _))| samples[*region].add(index, &sweeps[index], sums, *lost));
    }
    let total = |weights: &dyn Fn(usize) -> f64| {
        relative_range([0, 1, 2].map(|grid| (0..count).map(|at| samples[at].volumes[grid] * weights(at)).sum()))
    };
    let error = total(&|_| 1.0).max(total(&|region| densities.get(region).copied().unwrap_or(0.0)));
    let row = |sample: &Sample<3>| sample.moments(relative_range(sample.volumes).max(sample.least_error()));
    Ok(Moments { regions: samples.iter().map(row).collect(), error, spacing })
}

fn relative_range([a, b, c]: [f64; 3]) -> f64 {
    if a + b + c > 0.0 { 3.0 * (a.max(b).max(c) - a.min(b).min(c)) / (a + b + c) } else { 0.0 }
}

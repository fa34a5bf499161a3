//! Measures the regions that do not show in a grid.

use billet_format::Result;
use billet_solid::packet::{LANES, Packet, Window};
use billet_solid::{Bounds, Ray};
use billet_trace::{Contents, Control, Expression, Partition, Partitions, Pruner, Scene, run_units};
use glam::DVec3;
use serde::Serialize;
use ts_rs::TS;

use crate::auto::Guide;
use crate::auto::probe::{Chord, Probe};
use crate::conservative::{Blind, star};
use crate::{Plan, quiet};

/// How many of a region's solids are probed, and at how many points its thickness is taken.
const SOLIDS: usize = 16;
const POINTS: usize = 5;

/// A region that is too thin for the grid.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct LostRegion {
    /// Its index in the scene.
    pub region: u32,
    /// In millimetres: half of its volume is this thick or less.
    pub thickness: f64,
    /// A rough estimate.
    pub volume_mm3: f64,
}

/// The regions in the grid's box that have not `shown` and are less than two voxels thick. Thicker ones lost an
/// overlap, which smaller voxels would not change.
pub(crate) fn find(guide: &Guide<'_>, plan: &Plan, shown: &[bool], control: &Control<'_>) -> Result<Vec<LostRegion>> {
    if !shown.contains(&false) {
        return Ok(Vec::new());
    }
    let (scene, mut solids) = (guide.scene, guide.scene.adding_solids());
    solids.retain(|&(_, region, bounds)| {
        !shown[region as usize] && bounds.is_finite() && bounds.intersection(guide.extent).size().min_element() > 0.0
    });
    solids.sort_by_key(|&(shape, region, _)| (region, shape));
    let regions: Vec<_> = solids.chunk_by(|a, b| a.1 == b.1).collect();
    let start = || {
        let (probe, partitions, chords) = Default::default();
        (Gauge { scene, pruner: Pruner::new(scene, &Blind), star: star(), probe, partitions, chords }, Vec::new())
    };
    let found = run_units(&quiet(control), regions.len(), start, |(gauge, lost), index| {
        let measured = gauge.measure(regions[index], guide.extent);
        lost.extend(measured.filter(|it| it.thickness < 2.0 * plan.layout.size.max_element()));
        Ok(())
    })?;
    let mut lost: Vec<LostRegion> = found.into_iter().flat_map(|(_, lost)| lost).collect();
    lost.sort_by_key(|lost| lost.region);
    Ok(lost)
}

fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}

struct Gauge<'a> {
    scene: &'a Scene,
    pruner: Pruner<'a>,
    star: Packet,
    probe: Probe,
    partitions: Partitions,
    chords: Vec<Chord>,
}

impl Gauge<'_> {
    /// Measures a region alone, whatever overlaps it, from its solids.
    fn measure(&mut self, solids: &[(u32, u32, Bounds)], grid: Bounds) -> Option<LostRegion> {
        let (region, step) = (solids[0].1, solids.len().div_ceil(SOLIDS));
        self.chords.clear();
        self.pruner.release((0, 0));
        for &(shape, _, bounds) in solids.iter().step_by(step) {
            let contents = self.pruner.open(bounds.intersection(grid), &|other, _| other == shape);
            self.probe.search(&mut self.pruner, contents, bounds.intersection(grid));
            self.chords.extend(&self.probe.chords);
        }
        let volume: f64 = self.chords.iter().map(|chord| chord.volume).sum();
        let around = solids.iter().fold(Bounds::EMPTY, |all, solid| all.union(solid.2));
        let whole = self.pruner.open(around.padded(1.0), &|_, other| other == region);
        let Contents::Mixed(expression) = whole else { return None };
        let (mut passed, mut points) = (0.0, Vec::new());
        for chord in &self.chords {
            passed += chord.volume;
            points.resize(((passed / volume * POINTS as f64 + 0.5) as usize).max(points.len()), chord.middle);
        }
        let thickness = median(points.into_iter().filter_map(|point| self.thickness(expression, point)).collect())?;
        Some(LostRegion { region, thickness, volume_mm3: volume * step as f64 })
    }

    /// The median depth along the normal, under the places where a star of rays from `point` leaves the region.
    fn thickness(&mut self, expression: Expression, point: DVec3) -> Option<f64> {
        self.star.set_origins(|_| point);
        let star = self.star.clone();
        let first = self.chords_through(expression, &star);
        let along_normals = Packet::from_fn(|lane| {
            let ray = star.ray(lane);
            let Some(Partition { enter, exit, .. }) = first[lane] else { return ray };
            let end = if -enter.distance < exit.distance { enter } else { exit };
            let direction = self.scene.normal(end.surface, ray.at(end.distance), ray.direction);
            Ray { origin: ray.at(0.999 * end.distance), direction }
        });
        let chords = self.chords_through(expression, &along_normals).into_iter().flatten();
        median(chords.map(|chord| chord.exit.distance - chord.enter.distance).collect())
    }

    /// For each ray, the partition around its origin.
    fn chords_through(&mut self, expression: Expression, packet: &Packet) -> [Option<Partition>; LANES] {
        let layers = self.pruner.trace(expression, packet, &Window::WHOLE);
        let around = |it: &&Partition| it.enter.distance < 0.0 && it.exit.distance > 0.0;
        std::array::from_fn(|lane| self.partitions.of_lane(layers, lane).iter().find(around).copied())
    }
}

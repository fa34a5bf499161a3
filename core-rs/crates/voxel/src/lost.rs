//! Measures the regions that do not show in a grid, with a few rays through the boxes of their solids.

use billet_format::Result;
use billet_solid::packet::{Packet, Window};
use billet_solid::{Bounds, Ray};
use billet_trace::{Control, Partitions, Scene, Tracer, run_units};
use glam::DVec3;
use serde::Serialize;

use crate::Plan;

/// How many of a region's solids are probed, and how many times each if nothing is hit.
const BOXES: usize = 8;
const ROUNDS: usize = 8;
/// Steps of this size spread points evenly through a cube (the powers of the root of x⁴ = x + 1).
const SPREAD: DVec3 = DVec3::new(0.819_172_513_396_164, 0.671_043_606_703_789, 0.549_700_477_901_970);

/// A region that is too thin for the grid.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct LostRegion {
    /// Its index in the scene.
    pub region: u32,
    /// An estimate, in millimetres.
    pub thickness: f64,
}

/// The regions in the grid's box that have not `shown` and are less than two voxels thick. Thicker ones lost an
/// overlap, which smaller voxels would not change.
pub(crate) fn find(scene: &Scene, plan: &Plan, shown: &[bool], control: &Control<'_>) -> Result<Vec<LostRegion>> {
    if !shown.contains(&false) {
        return Ok(Vec::new());
    }
    let grid = Bounds { min: plan.layout.origin, max: plan.layout.corner(plan.layout.shape) };
    let mut boxes = scene.region_boxes();
    boxes.retain(|&(region, bounds)| {
        !shown[region as usize] && bounds.is_finite() && !bounds.intersection(grid).is_empty()
    });
    boxes.sort_by_key(|(region, _)| *region);
    let regions: Vec<_> = boxes.chunk_by(|a, b| a.0 == b.0).collect();
    let start = || (Probe { scene, tracer: Tracer::new(scene), partitions: Partitions::default(), grid }, Vec::new());
    let quiet = Control { cancelled: control.cancelled, ..Control::unwatched(control.threads) };
    let found = run_units(&quiet, regions.len(), start, |(probe, lost), index| {
        let thin =
            probe.thickness(regions[index]).filter(|&thickness| thickness < 2.0 * plan.layout.size.max_element());
        lost.extend(thin.map(|thickness| LostRegion { region: regions[index][0].0, thickness }));
        Ok(())
    })?;
    let mut lost: Vec<LostRegion> = found.into_iter().flat_map(|(_, lost)| lost).collect();
    lost.sort_by_key(|lost| lost.region);
    Ok(lost)
}

struct Probe<'a> {
    scene: &'a Scene,
    tracer: Tracer<'a>,
    partitions: Partitions,
    grid: Bounds,
}

impl Probe<'_> {
    /// The least, over the three axes, of the median depth under the surface where a ray along that axis enters.
    fn thickness(&mut self, boxes: &[(u32, Bounds)]) -> Option<f64> {
        let mut depths: [Vec<f64>; 3] = Default::default();
        for round in 0..ROUNDS {
            for &(region, bounds) in boxes.iter().step_by(boxes.len().div_ceil(BOXES)) {
                depths
                    .iter_mut()
                    .enumerate()
                    .for_each(|(axis, depths)| self.shoot(region, bounds, axis, round, depths));
            }
            if depths.iter().map(Vec::len).sum::<usize>() >= 8 {
                break;
            }
        }
        let median = |depths: &mut Vec<f64>| {
            depths.sort_by(f64::total_cmp);
            depths.get(depths.len() / 2).copied()
        };
        depths.iter_mut().filter_map(median).reduce(f64::min)
    }

    fn shoot(&mut self, region: u32, bounds: Bounds, axis: usize, round: usize, depths: &mut Vec<f64>) {
        let (direction, aim) = (DVec3::AXES[axis], bounds.intersection(self.grid));
        let packet = Packet::from_fn(|lane| {
            let point = aim.min + aim.size() * (0.5 + SPREAD * (16 * round + lane) as f64).fract();
            Ray { origin: point * (1.0 - direction), direction }
        });
        let layers = self.tracer.trace(&packet, &Window::between(bounds.min[axis], bounds.max[axis]));
        for lane in Window::WHOLE.lanes() {
            for partition in self.partitions.of_lane(layers, lane).iter().filter(|partition| partition.region == region)
            {
                let (enter, exit) = (partition.enter.distance, partition.exit.distance);
                let normal = self.scene.normal(partition.enter.surface, packet.ray(lane).at(enter), direction);
                let in_grid = enter < self.grid.max[axis] && exit > self.grid.min[axis];
                depths.extend(Some((exit - enter) * normal[axis].abs()).filter(|&depth| in_grid && depth > 0.0));
            }
        }
    }
}

//! Which region holds each of many points.

use billet_base::{Control, Result};
use billet_solid::packet::{LANES, Packet, Window};
use billet_solid::{Ray, TOLERANCE};
use billet_trace::{Scene, Tracer};
use glam::DVec3;

use super::order::{along_curve, unit_size};
use super::source::point;
use crate::sweep::tilted_frame;
use crate::units::with_parts;

/// Fills `regions` with the index of each point's region as a 32-bit integer, or −1. A point on a surface is inside, and
/// in an overlap the usual region wins.
pub fn regions_at(scene: &Scene, points: &[[u8; 24]], regions: &mut [[u8; 4]], control: &Control<'_>) -> Result<()> {
    // A ray along an axis would often run in a face.
    let (size, direction) = (unit_size(points.len()), tilted_frame(3).x_axis);
    let window = Window::between(-4.0 * TOLERANCE, 4.0 * TOLERANCE);
    let work = |tracer: &mut Tracer, unit: usize, regions: &mut &mut [[u8; 4]]| {
        let own = (0..regions.len()).map(|index| point(points, unit * size + index)).collect::<Result<Vec<_>>>()?;
        for indices in along_curve(own.len(), |index| [own[index], DVec3::ZERO]).chunks(LANES) {
            control.check()?;
            let ray = |lane: usize| Ray { origin: own[indices[lane.min(indices.len() - 1)] as usize], direction };
            let layers = tracer.trace(&Packet::from_fn(ray), &window);
            for (lane, &index) in indices.iter().enumerate() {
                let holding = layers.iter().filter(|it| it.enter[lane] <= TOLERANCE && it.exit[lane] >= -TOLERANCE);
                let region = holding.min_by_key(|layer| layer.owner).map_or(u32::MAX, Scene::region_of);
                regions[index as usize] = region.to_ne_bytes();
            }
        }
        Ok(())
    };
    with_parts(control, regions.chunks_mut(size), || Tracer::new(scene), work).map(drop)
}

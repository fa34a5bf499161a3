//! The rays that carry on from a packet's hits: reflected, refracted, and straight through.

use billet_solid::Ray;
use billet_solid::packet::{FAR, LANES, LaneSet, Lanes, Packet, Vectors, Window};
use billet_trace::Part;
use glam::DVec3;

use crate::lighting::Surfaces;
use crate::material::Phong;
use crate::painter::{CLEARANCE, Painter};

const MAX_INNER_REFLECTIONS: usize = 5;
/// A ray that could change its pixel by less than this is not traced.
const NEGLIGIBLE: f64 = 1.0 / 512.0;
/// What is seen from inside a solid is dimmed by this, as in BRL-CAD.
const FROM_INSIDE: f64 = 0.8;
/// The grey that is seen from inside a solid with no far side, also as in BRL-CAD.
const BURIED: f64 = 0.18;

/// Rays that carry on from a packet's hits, and the colour by which each counts.
pub(crate) struct SecondaryRays {
    rays: [Ray; LANES],
    filters: [DVec3; LANES],
    lanes: LaneSet,
}

impl SecondaryRays {
    fn new() -> Self {
        Self {
            rays: [Ray { origin: DVec3::ZERO, direction: DVec3::Z }; LANES],
            filters: [DVec3::ZERO; LANES],
            lanes: LaneSet(0),
        }
    }

    fn packet(&self, lanes: LaneSet) -> Packet {
        let leader = lanes.into_iter().next().unwrap_or_default();
        Packet::from_fn(|lane| self.rays[if lanes.0 >> lane & 1 == 1 { lane } else { leader }])
    }
}

impl Painter<'_> {
    /// The reflected, refracted and straight-through rays. Scales `colors` down to the surfaces' own share.
    pub fn onward_rays(
        &mut self,
        packet: &Packet,
        surfaces: &Surfaces,
        [mixed, see_through, inside]: [LaneSet; 3],
        colors: &mut Vectors,
    ) -> [SecondaryRays; 3] {
        let [mut reflected, mut refracted, mut straight] =
            [SecondaryRays::new(), SecondaryRays::new(), SecondaryRays::new()];
        for lane in mixed {
            let (phong, origin, normal) =
                (surfaces.phongs[lane], surfaces.points.get(lane), surfaces.normals.get(lane));
            let (direction, cover) = (packet.ray(lane).direction, surfaces.cover[lane]);
            let (reflect, transmit) = phong.onward_shares(-direction.dot(normal));
            reflected.lanes.0 |= u32::from(reflect > 0.0) << lane;
            refracted.lanes.0 |= u32::from(transmit > 0.0) << lane;
            colors.set(lane, colors.get(lane) * (1.0 - reflect - transmit).max(0.0));
            reflected.rays[lane] = Ray { origin, direction: direction.reflect(normal) };
            reflected.filters[lane] = DVec3::splat(reflect * cover);
            refracted.rays[lane] = Ray {
                origin,
                direction: direction.refract(normal, 1.0 / phong.refractive_index).normalize_or(direction),
            };
            refracted.filters[lane] = surfaces.colors.get(lane) * (transmit * cover);
        }
        straight.lanes = LaneSet(see_through.0 | inside.0);
        for lane in straight.lanes {
            straight.rays[lane] = Ray { origin: surfaces.points.get(lane), direction: packet.ray(lane).direction };
            let (region, lit_scene) = (surfaces.regions[lane], self.lit_scene);
            let tint = if lit_scene.material(region).tints { lit_scene.looks[region].color() } else { DVec3::ONE };
            straight.filters[lane] =
                tint * if inside.0 >> lane & 1 == 1 { FROM_INSIDE } else { 1.0 - surfaces.cover[lane] };
            colors.set(lane, colors.get(lane) * surfaces.cover[lane]);
        }
        self.cross_regions(&mut refracted, surfaces, |lane| surfaces.phongs[lane]);
        self.cross_regions(&mut straight, surfaces, |_| &Phong::PLASTIC);
        inside
            .only(|lane| straight.filters[lane] == DVec3::ZERO)
            .for_each(|lane| colors.set(lane, DVec3::splat(BURIED)));
        [reflected, refracted, straight]
    }

    /// Follows each ray through its region to where it comes out, and bends it there.
    fn cross_regions<'p>(
        &mut self,
        onward: &mut SecondaryRays,
        surfaces: &Surfaces,
        phong: impl Fn(usize) -> &'p Phong,
    ) {
        let mut within = onward.lanes;
        for _ in 0..MAX_INNER_REFLECTIONS {
            if within.0 == 0 {
                return;
            }
            let mut window = Window::IDLE;
            within.for_each(|lane| window.set(lane, 0.0, FAR));
            let layers = self.tracer.trace(&onward.packet(within), &window);
            for lane in std::mem::replace(&mut within, LaneSet(0)) {
                let (ray, phong) = (onward.rays[lane], phong(lane));
                let ahead =
                    self.partitions.of_lane(layers, lane).iter().find(|partition| partition.exit.distance > CLEARANCE);
                let own = ahead.filter(|partition| {
                    partition.region as usize == surfaces.regions[lane] && partition.enter.distance < 2.0 * CLEARANCE
                });
                let Some(exit) = own.map(|partition| partition.exit) else { continue };
                if exit.distance >= FAR {
                    onward.filters[lane] = DVec3::ZERO;
                    continue;
                }
                let origin = ray.at(exit.distance);
                let normal = self.lit_scene.scene.normal(exit.surface, origin, ray.direction);
                let leaving = ray.direction.refract(normal, phong.refractive_index).try_normalize();
                within.0 |= u32::from(leaving.is_none()) << lane;
                onward.rays[lane] = Ray { origin, direction: leaving.unwrap_or(ray.direction.reflect(normal)) };
                onward.filters[lane] *= 10_f64.powf(-1e-3 * exit.distance * phong.extinction);
            }
        }
        // Light that is trapped inside never arrives.
        onward.lanes.0 &= !within.0;
    }

    pub fn add_onward(&mut self, onward: &SecondaryRays, weights: &Lanes, depth: usize, colors: &mut Vectors) {
        if onward.lanes.0 == 0 {
            return;
        }
        let weights: Lanes = std::array::from_fn(|lane| weights[lane] * onward.filters[lane].max_element());
        let lanes = onward.lanes.only(|lane| weights[lane] > NEGLIGIBLE);
        if lanes.0 != 0 {
            let packet = onward.packet(lanes);
            let found = self.look(&packet, lanes, CLEARANCE, [Part::WHOLE]);
            let seen = self.colors(&packet, &found, lanes, &weights, depth + 1);
            lanes.for_each(|lane| colors.add(lane, seen.get(lane) * onward.filters[lane]));
        }
    }

    /// How far each of `lanes` goes on in the region that it has met.
    pub fn chords(&mut self, packet: &Packet, starts: &Lanes, lanes: LaneSet) -> Lanes {
        let (mut window, mut chords) = (Window::IDLE, [0.0; LANES]);
        lanes.for_each(|lane| window.set(lane, starts[lane], FAR));
        let layers = self.tracer.trace(packet, &window);
        for lane in lanes {
            let mut exits = self.partitions.of_lane(layers, lane).iter().map(|it| it.exit.distance - starts[lane]);
            chords[lane] = exits.find(|&length| length > CLEARANCE).unwrap_or_default();
        }
        chords
    }
}

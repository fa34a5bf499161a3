//! The colours of a packet's rays.
//!
//! Each surface is lit (`lighting`), and that colour is mixed with the reflected ray by `reflect`, and with the
//! refracted ray, tinted by the surface's colour, by `transmit`.

use billet_solid::packet::{FAR, LANES, LaneSet, Lanes, Packet, Vectors, Window};
use billet_solid::{Ray, TOLERANCE};
use billet_trace::{Nearest, Partitions, Tracer};
use glam::DVec3;

use crate::light::Light;
use crate::lighting::{self, Surfaces};
use crate::material::Phong;
use crate::{LightingModel, LitScene};

/// How far from a surface a ray that leaves it starts to look, in millimetres.
pub(crate) const CLEARANCE: f64 = 4.0 * TOLERANCE;
const MAX_BOUNCES: usize = 6;
const MAX_INNER_REFLECTIONS: usize = 5;
/// A ray that could change its pixel by less than this is not traced.
const NEGLIGIBLE: f64 = 1.0 / 512.0;
/// What is seen from inside a solid is dimmed by this, as in BRL-CAD.
const FROM_INSIDE: f64 = 0.8;
/// The grey that is seen from inside a solid with no far side, also as in BRL-CAD.
const BURIED: f64 = 0.18;

/// One thread's means of shading.
pub(crate) struct Painter<'a> {
    pub lit_scene: &'a LitScene<'a>,
    pub tracer: Tracer<'a>,
    pub partitions: Partitions,
}

/// Rays that carry on from a packet's hits, and the colour by which each counts.
struct SecondaryRays {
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

impl<'a> Painter<'a> {
    pub fn new(lit_scene: &'a LitScene<'a>) -> Self {
        Self { lit_scene, tracer: Tracer::new(lit_scene.scene), partitions: Partitions::default() }
    }

    /// The first hit of each of `lanes` from distance `near` on, and the stretch that was searched.
    pub fn look(&mut self, packet: &Packet, lanes: LaneSet, near: f64) -> (Nearest, Window) {
        let mut window = if lanes == LaneSet::ALL { Window::between(near, FAR) } else { Window::IDLE };
        if lanes != LaneSet::ALL || self.lit_scene.settings.cut.is_some() {
            for lane in lanes {
                let (near, far) = self.lit_scene.settings.uncut(&packet.ray(lane), near, FAR);
                if near <= far {
                    window.set(lane, near, far)
                } else {
                    window.set(lane, f64::INFINITY, f64::NEG_INFINITY)
                }
            }
        }
        (self.tracer.nearest(packet, &window, &self.lit_scene.visible), window)
    }

    /// A normal, of any length and sense, of the hit at `point`; on the face that the cutting plane leaves, that plane's.
    #[inline]
    pub fn any_normal(&self, point: DVec3, hits: &Nearest, window: &Window, lane: usize) -> DVec3 {
        match self.lit_scene.settings.cut {
            Some(plane) if hits.distance[lane] == window.near[lane] && hits.distance[lane] > CLEARANCE => {
                plane.truncate()
            }
            _ => {
                let (shape, face) = self.lit_scene.scene.surface(hits.surface[lane]);
                shape.shading_normal(point, face)
            }
        }
    }

    /// The colours of `lanes`, given what [`Painter::look`] found. `weights` says how much each counts in its pixel.
    pub fn colors(
        &mut self,
        packet: &Packet,
        (hits, window): &(Nearest, Window),
        lanes: LaneSet,
        weights: &Lanes,
        depth: usize,
    ) -> Vectors {
        let lit_scene = self.lit_scene;
        let (mut surfaces, mut colors) = (Surfaces::new(packet, &hits.distance), Vectors::ZERO);
        let hit = LaneSet(lanes.0 & hits.lanes().0);
        LaneSet(lanes.0 & !hit.0).for_each(|lane| colors.set(lane, lit_scene.sky(packet.ray(lane).direction)));
        let inside = hit.only(|lane| hits.distance[lane] == 0.0);
        let faced = LaneSet(hit.0 & !inside.0);
        for lane in hit {
            surfaces.regions[lane] = hits.region(lane).unwrap_or_default();
            surfaces.normals.set(lane, self.any_normal(surfaces.points.get(lane), hits, window, lane));
        }
        lighting::face_rays(packet, &mut surfaces.normals);
        let (mut lit, mut mixed, mut see_through) = (LaneSet(0), LaneSet(0), LaneSet(0));
        for lane in faced {
            let region = surfaces.regions[lane];
            let (look, material) = (&lit_scene.looks[region], lit_scene.material(region));
            let (point, mut color) = (surfaces.points.get(lane), look.color);
            if lit_scene.settings.model != LightingModel::Full {
                let normal = surfaces.normals.get(lane);
                colors.set(lane, self.diagnostic_color(&packet.ray(lane), point, normal, hits.surface[lane]));
                continue;
            }
            if !material.patterns.is_empty() {
                let spot = lit_scene.patterned(
                    region,
                    hits.surface[lane],
                    &packet.ray(lane),
                    point,
                    surfaces.normals.get(lane),
                );
                (color, surfaces.cover[lane]) = (spot.color, 1.0 - spot.clear);
                surfaces.normals.set(lane, spot.normal);
                see_through.0 |= u32::from(spot.clear > 0.0) << lane;
            }
            match (look.light, &material.phong) {
                (Some(light), _) => {
                    colors.set(
                        lane,
                        glow(&lit_scene.lights[light], surfaces.normals.get(lane), packet.ray(lane).direction),
                    );
                }
                (None, None) => colors.set(lane, color),
                (None, Some(phong)) => {
                    surfaces.coat(lane, color, phong);
                    colors.set(lane, phong.emission);
                    lit.0 |= 1 << lane;
                    mixed.0 |= u32::from(phong.reflect + phong.transmit > 0.0) << lane;
                }
            }
        }
        lighting::illuminate(self, packet, &surfaces, lit, &mut colors);
        if depth < MAX_BOUNCES && mixed.0 | see_through.0 | inside.0 != 0 {
            for onward in &self.onward_rays(packet, &surfaces, [mixed, see_through, inside], &mut colors) {
                self.add_onward(onward, weights, depth, &mut colors);
            }
        }
        colors
    }

    fn diagnostic_color(&self, ray: &Ray, point: DVec3, normal: DVec3, surface: u64) -> DVec3 {
        let settings = self.lit_scene.settings;
        match settings.model {
            LightingModel::Normals => 0.5 - 0.5 * normal,
            LightingModel::Uv => {
                let (shape, face) = self.lit_scene.scene.surface(surface);
                let uv = shape.uv(point, face);
                DVec3::new(uv.x, 0.0, uv.y)
            }
            LightingModel::Diffuse | LightingModel::Full => {
                DVec3::splat(settings.ambient - (1.0 - settings.ambient) * normal.dot(ray.direction))
            }
        }
    }

    /// The reflected, refracted and straight-through rays. Scales `colors` down to the surfaces' own share.
    fn onward_rays(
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
            colors.set(lane, colors.get(lane) * (1.0 - phong.reflect - phong.transmit).max(0.0));
            reflected.rays[lane] = Ray { origin, direction: direction.reflect(normal) };
            reflected.filters[lane] = DVec3::splat(phong.reflect * cover);
            refracted.rays[lane] = Ray {
                origin,
                direction: direction.refract(normal, 1.0 / phong.refractive_index).normalize_or(direction),
            };
            refracted.filters[lane] = surfaces.colors.get(lane) * (phong.transmit * cover);
        }
        reflected.lanes = mixed.only(|lane| surfaces.phongs[lane].reflect > 0.0);
        refracted.lanes = mixed.only(|lane| surfaces.phongs[lane].transmit > 0.0);
        straight.lanes = LaneSet(see_through.0 | inside.0);
        for lane in straight.lanes {
            straight.rays[lane] = Ray { origin: surfaces.points.get(lane), direction: packet.ray(lane).direction };
            straight.filters[lane] =
                DVec3::splat(if inside.0 >> lane & 1 == 1 { FROM_INSIDE } else { 1.0 - surfaces.cover[lane] });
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

    fn add_onward(&mut self, onward: &SecondaryRays, weights: &Lanes, depth: usize, colors: &mut Vectors) {
        if onward.lanes.0 == 0 {
            return;
        }
        let weights: Lanes = std::array::from_fn(|lane| weights[lane] * onward.filters[lane].max_element());
        let lanes = onward.lanes.only(|lane| weights[lane] > NEGLIGIBLE);
        if lanes.0 != 0 {
            let packet = onward.packet(lanes);
            let found = self.look(&packet, lanes, CLEARANCE);
            let seen = self.colors(&packet, &found, lanes, &weights, depth + 1);
            lanes.for_each(|lane| colors.add(lane, seen.get(lane) * onward.filters[lane]));
        }
    }
}

/// The colour of a light's own surface: brightest where it faces the eye, and within its beam.
fn glow(light: &Light, normal: DVec3, direction: DVec3) -> DVec3 {
    let in_beam = light.aim.dot(normal) >= light.cos_angle;
    light.color * 0.5 * (f64::from(in_beam) - normal.dot(direction))
}

//! The colours of a packet's rays.
//!
//! A surface's colour is `ambient · (N·V) · C` plus, for each light that reaches it, `diffuse · (N·L) · C` and
//! `specular · s / (shine − shine·s + s)` with s = R·V, each times the light's colour and strength. That is then mixed
//! with the reflected ray by `reflect`, and with the refracted ray, tinted by C, by `transmit`.

use billet_solid::packet::{FAR, LANES, LaneSet, Lanes, Packet, Window};
use billet_solid::{Ray, TOLERANCE};
use billet_trace::{Nearest, Partitions, Tracer};
use glam::DVec3;

use crate::light::Light;
use crate::material::Phong;
use crate::{Model, Stage};

/// How far from a surface a ray that leaves it starts to look, in millimetres.
pub(crate) const CLEARANCE: f64 = 4.0 * TOLERANCE;
const MAX_BOUNCES: usize = 6;
const MAX_INNER_REFLECTIONS: usize = 5;
/// A ray that could change its pixel by less than this is not traced.
const NEGLIGIBLE: f64 = 1.0 / 512.0;
/// What is seen from inside a solid is dimmed by this, as in BRL-CAD.
const FROM_INSIDE: f64 = 0.8;

pub(crate) type Colors = [DVec3; LANES];

/// One thread's means of shading.
pub(crate) struct Painter<'a> {
    pub stage: &'a Stage<'a>,
    pub tracer: Tracer<'a>,
    pub partitions: Partitions,
}

/// The surfaces that a packet hit.
struct Surfaces<'a> {
    points: [DVec3; LANES],
    normals: [DVec3; LANES],
    colors: Colors,
    phongs: [&'a Phong; LANES],
    regions: [usize; LANES],
    /// The share of each lane's colour that is the surface's own.
    cover: Lanes,
}

/// Rays that carry on from a packet's hits, and the colour by which each counts.
struct Onward {
    rays: [Ray; LANES],
    filters: Colors,
    lanes: LaneSet,
}

impl Onward {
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
    pub fn new(stage: &'a Stage<'a>) -> Self {
        Self { stage, tracer: Tracer::new(stage.scene), partitions: Partitions::default() }
    }

    /// The first hit of each of `lanes` from distance `near` on, and the stretch that was searched.
    pub fn look(&mut self, packet: &Packet, lanes: LaneSet, near: f64) -> (Nearest, Window) {
        let mut window = if lanes == LaneSet::ALL { Window::between(near, FAR) } else { Window::IDLE };
        if lanes != LaneSet::ALL || self.stage.settings.cut.is_some() {
            for lane in lanes {
                let (near, far) = self.stage.settings.uncut(&packet.ray(lane), near, FAR);
                if near <= far {
                    window.set(lane, near, far)
                } else {
                    window.set(lane, f64::INFINITY, f64::NEG_INFINITY)
                }
            }
        }
        (self.tracer.nearest(packet, &window, &self.stage.visible), window)
    }

    /// The unit normal of a hit, facing the ray; on the face that the cutting plane leaves, that plane's.
    #[inline]
    pub fn normal(&self, ray: &Ray, hits: &Nearest, window: &Window, lane: usize) -> DVec3 {
        let distance = hits.distance[lane];
        let normal = match self.stage.settings.cut {
            Some(plane) if distance == window.near[lane] && distance > CLEARANCE => plane.truncate(),
            _ => {
                let (shape, face) = self.stage.scene.surface(hits.surface[lane]);
                shape.shading_normal(ray.at(distance), face).normalize_or(-ray.direction)
            }
        };
        if normal.dot(ray.direction) > 0.0 { -normal } else { normal }
    }

    /// The colours of `lanes`, given what [`Painter::look`] found. `weights` says how much each counts in its pixel.
    pub fn colors(
        &mut self,
        packet: &Packet,
        (hits, window): &(Nearest, Window),
        lanes: LaneSet,
        weights: &Lanes,
        depth: usize,
    ) -> Colors {
        let stage = self.stage;
        let mut colors = [DVec3::ZERO; LANES];
        let (mut lit, mut see_through, mut inside) = (LaneSet(0), LaneSet(0), LaneSet(0));
        let mut surfaces = Surfaces {
            points: colors,
            normals: colors,
            colors,
            phongs: [&Phong::PLASTIC; LANES],
            regions: [0; LANES],
            cover: [1.0; LANES],
        };
        for lane in lanes {
            let ray = packet.ray(lane);
            let Some(region) = hits.region(lane) else {
                colors[lane] = stage.sky(ray.direction);
                continue;
            };
            let (look, material, point) = (&stage.looks[region], stage.material(region), ray.at(hits.distance[lane]));
            (surfaces.points[lane], surfaces.regions[lane]) = (point, region);
            if hits.distance[lane] == 0.0 {
                inside.0 |= 1 << lane;
                continue;
            }
            let (mut normal, mut color) = (self.normal(&ray, hits, window, lane), look.color);
            if stage.settings.model != Model::Full {
                colors[lane] = self.diagnostic_color(&ray, point, normal, hits.surface[lane]);
                continue;
            }
            if !material.patterns.is_empty() {
                let spot = stage.patterned(region, hits.surface[lane], &ray, point, normal);
                (normal, color, surfaces.cover[lane]) = (spot.normal, spot.color, 1.0 - spot.clear);
                see_through.0 |= u32::from(spot.clear > 0.0) << lane;
            }
            (surfaces.normals[lane], surfaces.colors[lane]) = (normal, color);
            colors[lane] = match (look.light, &material.phong) {
                (Some(light), _) => glow(&stage.lights[light], normal, ray.direction),
                (None, None) => color,
                (None, Some(phong)) => {
                    surfaces.phongs[lane] = phong;
                    lit.0 |= 1 << lane;
                    color * (stage.settings.ambient * (-normal.dot(ray.direction)).max(0.0)) + phong.emission
                }
            };
        }
        stage.lights.iter().for_each(|light| self.add_light(light, packet, &surfaces, lit, &mut colors));
        let mixed = lit.only(|lane| surfaces.phongs[lane].reflect + surfaces.phongs[lane].transmit > 0.0);
        if depth < MAX_BOUNCES && mixed.0 | see_through.0 | inside.0 != 0 {
            let [reflected, refracted, straight] =
                self.onward_rays(packet, &surfaces, [mixed, see_through, inside], &mut colors);
            for onward in [reflected, refracted, straight] {
                self.add_onward(&onward, weights, depth, &mut colors);
            }
        }
        colors
    }

    fn diagnostic_color(&self, ray: &Ray, point: DVec3, normal: DVec3, surface: u64) -> DVec3 {
        let settings = self.stage.settings;
        match settings.model {
            Model::Normals => 0.5 - 0.5 * normal,
            Model::Uv => {
                let (shape, face) = self.stage.scene.surface(surface);
                let uv = shape.uv(point, face);
                DVec3::new(uv.x, 0.0, uv.y)
            }
            Model::Diffuse | Model::Full => {
                let to_light = Light::beside(&settings.camera, settings.ambient).seen_from(point, DVec3::ZERO).0;
                let (direct, ambient) = (normal.dot(to_light).max(0.0), -normal.dot(ray.direction));
                DVec3::splat(direct + (ambient - direct) * settings.ambient)
            }
        }
    }

    #[inline]
    fn add_light(&mut self, light: &Light, packet: &Packet, surfaces: &Surfaces, lanes: LaneSet, colors: &mut Colors) {
        let mut towards = [DVec3::ZERO; LANES];
        lanes.for_each(|lane| towards[lane] = light.seen_from(surfaces.points[lane], DVec3::ZERO).0);
        let lanes = lanes.only(|lane| {
            let facing = surfaces.normals[lane].dot(towards[lane]) >= 0.0 || surfaces.phongs[lane].transmit > 0.0;
            facing && (light.cos_angle == -1.0 || -towards[lane].dot(light.aim) >= light.cos_angle)
        });
        let shares = self.lit_shares(light, &surfaces.points, lanes);
        for lane in lanes {
            let (phong, normal) = (surfaces.phongs[lane], surfaces.normals[lane]);
            let cosine = normal.dot(towards[lane]);
            let mirrored = (towards[lane] - normal * (2.0 * cosine)).dot(packet.ray(lane).direction).min(1.0);
            let highlight =
                if mirrored > 0.0 { mirrored / (phong.shine - phong.shine * mirrored + mirrored) } else { 0.0 };
            let reflectance = surfaces.colors[lane] * (phong.diffuse * cosine.max(0.0)) + phong.specular * highlight;
            colors[lane] += reflectance * light.color * shares[lane];
        }
    }

    /// The reflected, refracted and straight-through rays. Scales `colors` down to the surfaces' own share.
    fn onward_rays(
        &mut self,
        packet: &Packet,
        surfaces: &Surfaces,
        [mixed, see_through, inside]: [LaneSet; 3],
        colors: &mut Colors,
    ) -> [Onward; 3] {
        let [mut reflected, mut refracted, mut straight] = [Onward::new(), Onward::new(), Onward::new()];
        for lane in mixed {
            let (phong, origin, normal) = (surfaces.phongs[lane], surfaces.points[lane], surfaces.normals[lane]);
            let (direction, cover) = (packet.ray(lane).direction, surfaces.cover[lane]);
            colors[lane] *= (1.0 - phong.reflect - phong.transmit).max(0.0);
            reflected.rays[lane] = Ray { origin, direction: direction.reflect(normal) };
            reflected.filters[lane] = DVec3::splat(phong.reflect * cover);
            refracted.rays[lane] = Ray {
                origin,
                direction: direction.refract(normal, 1.0 / phong.refractive_index).normalize_or(direction),
            };
            refracted.filters[lane] = surfaces.colors[lane] * (phong.transmit * cover);
        }
        reflected.lanes = mixed.only(|lane| surfaces.phongs[lane].reflect > 0.0);
        refracted.lanes = mixed.only(|lane| surfaces.phongs[lane].transmit > 0.0);
        straight.lanes = LaneSet(see_through.0 | inside.0);
        for lane in straight.lanes {
            straight.rays[lane] = Ray { origin: surfaces.points[lane], direction: packet.ray(lane).direction };
            straight.filters[lane] =
                DVec3::splat(if inside.0 >> lane & 1 == 1 { FROM_INSIDE } else { 1.0 - surfaces.cover[lane] });
            colors[lane] *= surfaces.cover[lane];
        }
        self.cross_regions(&mut refracted, surfaces, |lane| surfaces.phongs[lane]);
        self.cross_regions(&mut straight, surfaces, |_| &Phong::PLASTIC);
        [reflected, refracted, straight]
    }

    /// Follows each ray through its region to where it comes out, and bends it there.
    fn cross_regions<'p>(&mut self, onward: &mut Onward, surfaces: &Surfaces, phong: impl Fn(usize) -> &'p Phong) {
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
                let normal = self.stage.scene.normal(exit.surface, origin, ray.direction);
                let leaving = ray.direction.refract(normal, phong.refractive_index).try_normalize();
                within.0 |= u32::from(leaving.is_none()) << lane;
                onward.rays[lane] = Ray { origin, direction: leaving.unwrap_or(ray.direction.reflect(normal)) };
                onward.filters[lane] *= 10_f64.powf(-1e-3 * exit.distance * phong.extinction);
            }
        }
        // Light that is trapped inside never arrives.
        onward.lanes.0 &= !within.0;
    }

    fn add_onward(&mut self, onward: &Onward, weights: &Lanes, depth: usize, colors: &mut Colors) {
        let weights: Lanes = std::array::from_fn(|lane| weights[lane] * onward.filters[lane].max_element());
        let lanes = onward.lanes.only(|lane| weights[lane] > NEGLIGIBLE);
        if lanes.0 != 0 {
            let packet = onward.packet(lanes);
            let found = self.look(&packet, lanes, CLEARANCE);
            let seen = self.colors(&packet, &found, lanes, &weights, depth + 1);
            lanes.for_each(|lane| colors[lane] += seen[lane] * onward.filters[lane]);
        }
    }
}

/// The colour of a light's own surface: brightest where it faces the eye, and within its beam.
fn glow(light: &Light, normal: DVec3, direction: DVec3) -> DVec3 {
    let in_beam = light.aim.dot(normal) >= light.cos_angle;
    light.color * 0.5 * (f64::from(in_beam) - normal.dot(direction))
}

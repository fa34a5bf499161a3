//! The colours of a packet's rays.
//!
//! Each surface is lit (`lighting`), and that colour is mixed with the reflected ray by `reflect`, and with the
//! refracted ray, tinted by the surface's colour, by `transmit`.

use billet_solid::packet::{FAR, LANES, LaneSet, Lanes, Packet, Vectors, Window, any_lane, lanes_where};
use billet_solid::{Ray, TOLERANCE};
use billet_trace::{Nearest, Part, Partitions, Tracer};
use glam::DVec3;
use multiversion::multiversion;

use crate::light::Light;
use crate::lighting::{self, Surfaces};
use crate::{LightingModel, LitScene};

/// How far from a surface a ray that leaves it starts to look, in millimetres.
pub(crate) const CLEARANCE: f64 = 4.0 * TOLERANCE;
const MAX_BOUNCES: usize = 6;

/// One thread's means of shading.
pub(crate) struct Painter<'a> {
    pub lit_scene: &'a LitScene<'a>,
    pub tracer: Tracer<'a>,
    pub partitions: Partitions,
}

impl<'a> Painter<'a> {
    pub fn new(lit_scene: &'a LitScene<'a>) -> Self {
        Self { lit_scene, tracer: Tracer::new(lit_scene.scene), partitions: Partitions::default() }
    }

    /// The first hit of each of `lanes` among `parts` from distance `near` on, and the stretch that was searched.
    #[inline(always)]
    pub fn look(
        &mut self,
        packet: &Packet,
        lanes: LaneSet,
        near: f64,
        parts: impl IntoIterator<Item = Part>,
    ) -> (Nearest, Window) {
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
        (self.tracer.nearest_among(packet, &window, &self.lit_scene.visible, parts), window)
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
        found: &(Nearest, Window),
        lanes: LaneSet,
        weights: &Lanes,
        depth: usize,
    ) -> Vectors {
        widest_colors(self, packet, found, lanes, weights, depth)
    }

    #[inline(always)]
    fn shade(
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
        let inside = LaneSet(hit.0 & lanes_where(|lane| hits.distance[lane] == 0.0).0)
            .only(|lane| hits.region(lane).is_some_and(|region| lit_scene.material(region).haze.is_none()));
        let faced = LaneSet(hit.0 & !inside.0);
        hit.for_each(|lane| surfaces.regions[lane] = hits.region(lane).unwrap_or_default());
        let is_one_shape = hit == LaneSet::ALL && !any_lane(|lane| (hits.surface[lane] ^ hits.surface[0]) >> 32 != 0);
        if is_one_shape && lit_scene.settings.cut.is_none() {
            surfaces.normals =
                lit_scene.scene.surface(hits.surface[0]).0.shading_normals(&surfaces.points, &hits.surface);
        } else {
            for lane in hit {
                surfaces.normals.set(lane, self.any_normal(surfaces.points.get(lane), hits, window, lane));
            }
        }
        lighting::face_rays(packet, &mut surfaces.normals);
        // Most packets lie within one plain region.
        if faced == LaneSet::ALL
            && lanes_where(|lane| surfaces.regions[lane] != surfaces.regions[0]).0 == 0
            && lit_scene.settings.model == LightingModel::Full
            && let Some(phong) = lit_scene.material(surfaces.regions[0]).plain()
        {
            let color = lit_scene.looks[surfaces.regions[0]].color();
            for lane in 0..LANES {
                surfaces.coat(lane, color, phong);
                colors.set(lane, phong.emission);
            }
            lighting::illuminate(self, packet, &surfaces, faced, &mut colors);
            return colors;
        }
        let [mut lit, mut mixed, mut see_through, mut hazy] = [LaneSet(0); 4];
        for lane in faced {
            let region = surfaces.regions[lane];
            let (look, material) = (&lit_scene.looks[region], lit_scene.material(region));
            let (point, mut color) = (surfaces.points.get(lane), look.color());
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
            hazy.0 |= u32::from(material.haze.is_some()) << lane;
            match (look.light.map(|light| light as usize), &material.phong) {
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
                    mixed.0 |= u32::from(phong.is_mixed()) << lane;
                }
            }
        }
        if hazy.0 != 0 {
            let chords = self.chords(packet, &hits.distance, hazy);
            for lane in hazy {
                let depth = lit_scene.material(surfaces.regions[lane]).haze.unwrap_or_default() * chords[lane];
                surfaces.cover[lane] *= 1.0 - (-depth).exp();
            }
            see_through.0 |= hazy.0;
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
}

#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn widest_colors(
    painter: &mut Painter,
    packet: &Packet,
    found: &(Nearest, Window),
    lanes: LaneSet,
    weights: &Lanes,
    depth: usize,
) -> Vectors {
    painter.shade(packet, found, lanes, weights, depth)
}

/// The colour of a light's own surface: brightest where it faces the eye, and within its beam.
fn glow(light: &Light, normal: DVec3, direction: DVec3) -> DVec3 {
    let in_beam = light.aim.dot(normal) >= light.cos_angle;
    light.color * 0.5 * (f64::from(in_beam) - normal.dot(direction))
}

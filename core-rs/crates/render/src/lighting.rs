//! Lights the surfaces that a packet hit, all lanes at once.
//!
//! A surface of colour C gets `ambient · (N·V) · C` and, from each light that reaches it, `diffuse · (N·L) · C` plus
//! `specular · s / (shine − shine·s + s)` with s = R·V, each times the light's colour and strength.

use billet_solid::packet::{LANES, LaneSet, Lanes, Packet, Vectors, greater, lanes_where, lesser};
use glam::DVec3;
use multiversion::multiversion;

use crate::material::Phong;
use crate::microfacets::Microfacets;
use crate::painter::Painter;

/// The surfaces that a packet hit. A lane that has not been coated reflects no light.
pub(crate) struct Surfaces<'a> {
    pub points: Vectors,
    pub normals: Vectors,
    pub colors: Vectors,
    /// Diffuse, specular and shine, copied from `phongs` to where vector instructions can read them.
    finishes: Vectors,
    pub phongs: [&'a Phong; LANES],
    /// The lanes whose highlights come from their microfacets.
    faceted: LaneSet,
    pub regions: [usize; LANES],
    /// The share of each lane's colour that is the surface's own.
    pub cover: Lanes,
}

impl<'a> Surfaces<'a> {
    #[inline(always)]
    pub fn new(packet: &Packet, distances: &Lanes) -> Self {
        let [mut points, normals, colors, finishes] = [Vectors::ZERO; 4];
        for (lane, &distance) in distances.iter().enumerate() {
            points.set(lane, packet.ray(lane).at(if distance < f64::INFINITY { distance } else { 0.0 }));
        }
        let phongs = [&Phong::PLASTIC; LANES];
        Self {
            points,
            normals,
            colors,
            finishes,
            phongs,
            faceted: LaneSet(0),
            regions: [0; LANES],
            cover: [1.0; LANES],
        }
    }

    #[inline(always)]
    pub fn coat(&mut self, lane: usize, color: DVec3, phong: &'a Phong) {
        let specular = if phong.microfacets.is_some() { 0.0 } else { phong.specular };
        self.colors.set(lane, color);
        self.finishes.set(lane, DVec3::new(phong.diffuse, specular, phong.shine));
        self.phongs[lane] = phong;
        self.faceted.0 |= u32::from(phong.microfacets.is_some()) << lane;
    }
}

/// Makes `normals` unit vectors that face against their rays.
#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
pub(crate) fn face_rays(packet: &Packet, normals: &mut Vectors) {
    for lane in 0..LANES {
        let (normal, direction) = (normals.get(lane), packet.ray(lane).direction);
        let scale = -normal.length_recip().copysign(normal.dot(direction));
        // Where a surface has no normal, as at the tip of a cone, it faces the ray.
        let pick = |own: f64, ray: f64| if scale.abs() < f64::INFINITY { own * scale } else { -ray };
        normals.set(
            lane,
            DVec3::new(pick(normal.x, direction.x), pick(normal.y, direction.y), pick(normal.z, direction.z)),
        );
    }
}

/// Adds to `colors` the ambient light and that of every lamp, for the coated `lanes`.
#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
pub(crate) fn illuminate(
    painter: &mut Painter,
    packet: &Packet,
    surfaces: &Surfaces,
    lanes: LaneSet,
    colors: &mut Vectors,
) {
    let lit_scene = painter.lit_scene;
    for lane in 0..LANES {
        let facing = greater(-surfaces.normals.get(lane).dot(packet.ray(lane).direction), 0.0);
        colors.add(lane, surfaces.colors.get(lane) * (lit_scene.settings.ambient * facing));
    }
    for lane in
        surfaces.faceted.only(|lane| matches!(surfaces.phongs[lane].microfacets, Some(Microfacets::Cook { .. })))
    {
        // Cook's ambient light is the same at every angle.
        let averted = 1.0 - greater(-surfaces.normals.get(lane).dot(packet.ray(lane).direction), 0.0);
        colors.add(lane, surfaces.colors.get(lane) * (lit_scene.settings.ambient * averted));
    }
    for light in &lit_scene.lights {
        let (mut towards, mut cosines) = (Vectors::ZERO, [0.0; LANES]);
        let (source, parallax) =
            if light.infinite { (light.position.normalize_or(DVec3::Z), 0.0) } else { (light.position, 1.0) };
        for (lane, cosine) in cosines.iter_mut().enumerate() {
            let line = source - surfaces.points.get(lane) * parallax;
            towards.set(lane, line * (1.0 / greater(line.length(), 1e-12)));
            *cosine = surfaces.normals.get(lane).dot(towards.get(lane));
        }
        let from_behind = LaneSet(lanes.0 & lanes_where(|lane| cosines[lane] < 0.0).0);
        let mut reached = LaneSet(lanes.0 & !from_behind.only(|lane| surfaces.phongs[lane].transmit == 0.0).0);
        if light.cos_angle > -1.0 {
            reached.0 &= lanes_where(|lane| -towards.get(lane).dot(light.aim) >= light.cos_angle).0;
        }
        let shares = painter.lit_shares(light, &surfaces.points, reached);
        for lane in 0..LANES {
            let DVec3 { x: diffuse, y: specular, z: shine } = surfaces.finishes.get(lane);
            let mirrored = towards.get(lane) - surfaces.normals.get(lane) * (2.0 * cosines[lane]);
            let aligned = lesser(greater(mirrored.dot(packet.ray(lane).direction), 0.0), 1.0);
            let highlight = greater(aligned / (shine - shine * aligned + aligned), 0.0);
            let reflectance =
                surfaces.colors.get(lane) * (diffuse * greater(cosines[lane], 0.0)) + specular * highlight;
            let share = if u64::from(reached.0) >> lane & 1 == 1 { shares[lane] } else { 0.0 };
            colors.add(lane, reflectance * light.color * share);
        }
        for lane in LaneSet(reached.0 & surfaces.faceted.0) {
            let Phong { specular, microfacets: Some(microfacets), .. } = *surfaces.phongs[lane] else { continue };
            let (normal, eye) = (surfaces.normals.get(lane), -packet.ray(lane).direction);
            let highlight = microfacets.highlight(specular, surfaces.colors.get(lane), normal, towards.get(lane), eye);
            colors.add(lane, highlight * light.color * shares[lane]);
        }
    }
}

//! Sources of light.

use billet_trace::Scene;
use glam::DVec3;

use crate::Camera;
use crate::parameters::Parameters;

const MAX_SHADOW_RAYS: f64 = 256.0;

/// The parameters of the `light` shader.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lamp {
    pub brightness: f64,
    /// Its share of full strength, if that is given instead of following from `brightness`.
    pub fraction: Option<f64>,
    cos_angle: f64,
    target: Option<DVec3>,
    shadow_rays: usize,
    infinite: bool,
    pub visible: bool,
}

impl Lamp {
    pub fn new(parameters: &Parameters) -> Result<Self, String> {
        let brightness = parameters.number(&["bright", "inten", "b"], 1.0)?;
        Ok(Self {
            brightness: if brightness > 0.0 { brightness } else { 1.0 },
            fraction: Some(parameters.number(&["fract", "f"], 0.0)?).filter(|&fraction| fraction > 0.0),
            cos_angle: parameters.number(&["angle", "a"], 180.0)?.min(180.0).to_radians().cos(),
            target: parameters.vector(&["target", "aim", "dir", "t", "d"])?,
            shadow_rays: parameters.number(&["shadows", "s"], 1.0)?.clamp(0.0, MAX_SHADOW_RAYS) as usize,
            infinite: parameters.number(&["infinite", "i"], 0.0)? != 0.0,
            visible: parameters.number(&["visible", "v"], 1.0)? != 0.0
                && parameters.number(&["invisible"], 0.0)? == 0.0,
        })
    }
}

/// A lamp in its place.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Light {
    pub position: DVec3,
    pub radius: f64,
    pub aim: DVec3,
    pub cos_angle: f64,
    /// 0 for a light that casts no shadows.
    pub shadow_rays: usize,
    /// Whether it shines from infinitely far, in the direction of `position` from the origin.
    pub infinite: bool,
    /// Its colour times its share of full strength.
    pub color: DVec3,
}

/// The share of full strength that the brightest light has, which leaves room for the ambient light.
pub(crate) fn headroom(ambient: f64) -> f64 {
    1.0 / (1.0 + 0.5 * ambient)
}

impl Light {
    /// BRL-CAD's light for a model with none: white, shadowless, at the left edge of the view and behind the eye.
    pub fn beside(camera: &Camera, ambient: f64) -> Self {
        let position = camera.eye + (camera.back() - camera.right) * (0.5 * camera.size);
        let color = DVec3::splat(headroom(ambient));
        Self { position, radius: 0.0, aim: DVec3::NEG_Z, cos_angle: -1.0, shadow_rays: 0, infinite: false, color }
    }

    pub fn of_region(scene: &Scene, region: usize, lamp: &Lamp, color: DVec3) -> Self {
        let bounds = scene.region_bounds(region);
        let position = bounds.center();
        let down = scene.regions()[region].shader_matrix().map_or(DVec3::NEG_Z, |matrix| matrix.vector(DVec3::NEG_Z));
        let aim = lamp.target.map_or(down, |target| target - position).normalize_or(DVec3::NEG_Z);
        let Lamp { cos_angle, shadow_rays, infinite, .. } = *lamp;
        Self { position, radius: 0.5 * bounds.size().min_element(), aim, cos_angle, shadow_rays, infinite, color }
    }

    /// The unit vector from `point` to the light, moved by `offset`, and the distance.
    #[inline]
    pub fn seen_from(&self, point: DVec3, offset: DVec3) -> (DVec3, f64) {
        if self.infinite {
            return (self.position.normalize_or(DVec3::Z), billet_solid::packet::FAR);
        }
        let towards = self.position + offset - point;
        let distance = towards.length().max(1e-12);
        (towards * (1.0 / distance), distance)
    }
}

//! A scene with its materials and lights.

use std::collections::HashMap;

use billet_solid::{Bounds, Ray, Resources};
use billet_trace::{Region, Scene};
use glam::{DAffine3, DVec2, DVec3};

use crate::light::{Light, headroom};
use crate::material::{Material, Spot};
use crate::{Settings, shaders};

/// How one region looks.
pub(crate) struct Appearance {
    material: u32,
    color: [u8; 3],
    /// Its index in [`LitScene::lights`], if it is one.
    pub light: Option<u32>,
    /// If it has patterns: the matrix into its own frame, and its box there.
    frame: Option<Box<(DAffine3, Bounds)>>,
}

impl Appearance {
    #[inline]
    fn material<'m>(&self, materials: &'m [Material]) -> &'m Material {
        &materials[self.material as usize]
    }

    #[inline]
    pub fn color(&self) -> DVec3 {
        DVec3::from_array(self.color.map(f64::from)) / 255.0
    }
}

/// Everything that a picture needs. It holds no reference to the database.
pub struct LitScene<'a> {
    pub(crate) scene: &'a Scene,
    pub(crate) settings: &'a Settings,
    pub(crate) materials: Vec<Material>,
    pub(crate) looks: Vec<Appearance>,
    pub(crate) lights: Vec<Light>,
    /// For each region: whether the eye sees it, whether it casts a shadow, and whether that shadow is full.
    pub(crate) visible: Vec<bool>,
    pub(crate) shading: Vec<bool>,
    pub(crate) opaque: Vec<bool>,
    environment: Option<usize>,
    background: DVec3,
    /// Shaders that are unknown or faulty, each named once.
    pub warnings: Vec<String>,
}

impl<'a> LitScene<'a> {
    /// Sets up every region's shader, reading textures from `resources`.
    pub fn new(scene: &'a Scene, settings: &'a Settings, resources: &dyn Resources) -> Self {
        let (mut materials, mut warnings, mut known) = (Vec::new(), Vec::new(), HashMap::new());
        let mut material_of = |shader: &'a str| {
            *known.entry(shader).or_insert_with(|| {
                materials.push(shaders::material(shader, resources).unwrap_or_else(|fault| {
                    let warning = format!("{fault}; it is drawn as plastic");
                    warnings.extend((!warnings.contains(&warning)).then_some(warning));
                    Material::plastic()
                }));
                materials.len() as u32 - 1
            })
        };
        let look = |region: &'a Region| Appearance {
            material: material_of(region.shader().map_or("", |shader| shader)),
            color: region.color.unwrap_or([255; 3]),
            light: None,
            frame: None,
        };
        let mut looks: Vec<Appearance> = scene.regions().iter().map(look).collect();
        for (region, look) in looks.iter_mut().enumerate() {
            look.frame = (!look.material(&materials).patterns.is_empty()).then(|| own_frame(scene, region).into());
        }
        let lights = lights(scene, settings, &materials, &mut looks);
        let each = |test: fn(&Material) -> bool| looks.iter().map(|look| test(look.material(&materials))).collect();
        Self {
            visible: each(|material| !material.is_environment && material.lamp.is_none_or(|lamp| lamp.visible)),
            shading: each(|material| !material.is_environment && material.lamp.is_none()),
            opaque: each(Material::is_opaque),
            environment: looks.iter().position(|look| look.material(&materials).is_environment),
            background: settings.background_color(),
            scene,
            settings,
            materials,
            looks,
            lights,
            warnings,
        }
    }

    #[inline]
    pub(crate) fn material(&self, region: usize) -> &Material {
        self.looks[region].material(&self.materials)
    }

    /// A point of a region once its patterns have had their say.
    pub(crate) fn patterned(&self, region: usize, surface: u64, ray: &Ray, point: DVec3, normal: DVec3) -> Spot {
        let (shape, face) = self.scene.surface(surface);
        let (color, frame) = (self.looks[region].color(), &self.looks[region].frame);
        let (to_own, bounds) = frame.as_deref().copied().unwrap_or((DAffine3::IDENTITY, Bounds::EVERYTHING));
        let uv = if self.material(region).is_mapped { shape.uv(point, face) } else { DVec2::ZERO };
        let (point, own_normal) =
            (to_own.transform_point3(point), to_own.transform_vector3(normal).normalize_or_zero());
        self.apply(region, Spot { point, bounds, uv, direction: ray.direction, normal, own_normal, color, clear: 0.0 })
    }

    fn apply(&self, region: usize, mut spot: Spot) -> Spot {
        self.material(region).patterns.iter().for_each(|pattern| pattern(&mut spot));
        spot
    }

    pub(crate) fn has_environment(&self) -> bool {
        self.environment.is_some()
    }

    /// The colour of a ray that hits nothing.
    #[inline]
    pub(crate) fn sky(&self, direction: DVec3) -> DVec3 {
        let Some(region) = self.environment else { return self.background };
        let turn = (direction.y.atan2(direction.x) / std::f64::consts::TAU).rem_euclid(1.0);
        let uv = DVec2::new(turn, direction.z.clamp(-1.0, 1.0).asin() / std::f64::consts::PI + 0.5);
        let (bounds, color) = (Bounds::around(DVec3::ZERO, DVec3::ONE), self.looks[region].color());
        let normal = -direction;
        self.apply(
            region,
            Spot { point: direction, bounds, uv, direction, normal, own_normal: normal, color, clear: 0.0 },
        )
        .color
    }
}

fn own_frame(scene: &Scene, region: usize) -> (DAffine3, Bounds) {
    let bounds = scene.region_bounds(region);
    let to_own = scene.regions()[region].shader_matrix().map(|matrix| matrix.affine().inverse()).unwrap_or_default();
    let corners = bounds.corners().map(|corner| to_own.transform_point3(corner));
    (to_own, if bounds.is_finite() { Bounds::of_points(corners) } else { scene.bounds() })
}

/// The model's own lights, scaled so that the brightest has full strength, or else the default light.
fn lights(scene: &Scene, settings: &Settings, materials: &[Material], looks: &mut [Appearance]) -> Vec<Light> {
    let lamps = || looks.iter().filter_map(|look| look.material(materials).lamp);
    let brightest = lamps().filter(|lamp| lamp.fraction.is_none()).fold(0.0, |most, lamp| lamp.brightness.max(most));
    let mut lights = Vec::new();
    for (region, look) in looks.iter_mut().enumerate() {
        if let Some(lamp) = look.material(materials).lamp.filter(|_| scene.region_bounds(region).is_finite()) {
            let share = lamp.fraction.unwrap_or(lamp.brightness / brightest * headroom(settings.ambient));
            look.light = Some(lights.len() as u32);
            lights.push(Light::of_region(scene, region, &lamp, look.color() * share));
        }
    }
    if lights.is_empty() {
        lights.push(Light::beside(&settings.camera, settings.ambient));
    }
    lights
}

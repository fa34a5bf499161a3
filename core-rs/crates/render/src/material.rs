//! What a region's shader comes to: patterns that colour or bend the surface, then a way of lighting it.

use billet_solid::Bounds;
use glam::{DVec2, DVec3};

use crate::light::Lamp;
use crate::microfacets::{Microfacets, fresnel};
use crate::parameters::Parameters;

/// The constants of the Phong model.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Phong {
    pub shine: f64,
    pub specular: f64,
    pub diffuse: f64,
    pub transmit: f64,
    pub reflect: f64,
    pub refractive_index: f64,
    /// Per metre.
    pub extinction: f64,
    pub emission: DVec3,
    /// What makes its highlights, in place of `shine`.
    pub microfacets: Option<Microfacets>,
}

impl Phong {
    pub const PLASTIC: Self = Self {
        shine: 10.0,
        specular: 0.7,
        diffuse: 0.3,
        transmit: 0.0,
        reflect: 0.0,
        refractive_index: 1.0,
        extinction: 0.0,
        emission: DVec3::ZERO,
        microfacets: None,
    };
    pub const MIRROR: Self =
        Self { shine: 4.0, specular: 0.6, diffuse: 0.4, reflect: 0.75, refractive_index: 1.65, ..Self::PLASTIC };
    pub const GLASS: Self = Self { shine: 4.0, transmit: 0.8, reflect: 0.1, refractive_index: 1.65, ..Self::PLASTIC };

    pub fn with(self, parameters: &Parameters) -> Result<Self, String> {
        Ok(Self {
            shine: parameters.number(&["shine", "sh"], self.shine)?,
            specular: parameters.number(&["specular", "sp"], self.specular)?,
            diffuse: parameters.number(&["diffuse", "di"], self.diffuse)?,
            transmit: parameters.number(&["transmit", "tr"], self.transmit)?.clamp(0.0, 1.0),
            reflect: parameters.number(&["reflect", "re"], self.reflect)?.clamp(0.0, 1.0),
            refractive_index: parameters.number(&["ri"], self.refractive_index)?.max(0.01),
            extinction: parameters.number(&["extinction", "extinction_per_meter", "ex"], self.extinction)?,
            emission: parameters.vector(&["emission", "em"])?.unwrap_or(self.emission),
            microfacets: self.microfacets,
        })
    }

    /// Whether rays go on from it.
    pub fn is_mixed(&self) -> bool {
        self.reflect + self.transmit > 0.0
    }

    /// The shares of the reflected and the refracted ray. Cook's model divides their sum by the angle's `cosine`.
    pub fn onward_shares(&self, cosine: f64) -> (f64, f64) {
        let Some(Microfacets::Cook { .. }) = self.microfacets else { return (self.reflect, self.transmit) };
        let both = (self.reflect + self.transmit).min(1.0);
        let reflected = fresnel(cosine, self.refractive_index).min(both);
        (reflected, both - reflected)
    }
}

/// A point of a surface, as patterns see and change it.
pub(crate) struct Spot {
    /// In the region's own frame, so that a pattern moves with its region.
    pub point: DVec3,
    /// The region's box, in that frame.
    pub bounds: Bounds,
    pub uv: DVec2,
    /// Of the ray, in model space.
    pub direction: DVec3,
    /// A unit vector in model space.
    pub normal: DVec3,
    /// The same before any pattern bends it, in the region's own frame.
    pub own_normal: DVec3,
    pub color: DVec3,
    /// The share of what lies behind that shows through, unbent and untinted.
    pub clear: f64,
}

impl Spot {
    /// The point as fractions of the region's box.
    pub fn within_bounds(&self) -> DVec3 {
        ((self.point - self.bounds.min) / self.bounds.size()).clamp(DVec3::ZERO, DVec3::ONE)
    }
}

pub(crate) type Pattern = Box<dyn Fn(&mut Spot) + Send + Sync>;

#[derive(Default)]
pub(crate) struct Material {
    pub patterns: Vec<Pattern>,
    /// With none, the colour is shown as it is, unlit.
    pub phong: Option<Phong>,
    pub lamp: Option<Lamp>,
    /// For a fog, the optical depth of a millimetre of it.
    pub haze: Option<f64>,
    /// Whether what shows through it, unbent, takes on the region's colour.
    pub tints: bool,
    /// Whether the patterns read [`Spot::uv`], which is otherwise not worked out.
    pub is_mapped: bool,
    /// Whether the patterns may let light through.
    pub has_holes: bool,
    /// Whether it colours the rays that hit nothing, instead of its region.
    pub is_environment: bool,
}

impl Material {
    pub fn plastic() -> Self {
        Self { phong: Some(Phong::PLASTIC), ..Self::default() }
    }

    /// Its constants, if lighting it is all there is to do.
    pub fn plain(&self) -> Option<&Phong> {
        let is_bare = self.patterns.is_empty() && self.lamp.is_none() && self.haze.is_none();
        self.phong.as_ref().filter(|phong| is_bare && !phong.is_mixed())
    }

    pub fn is_opaque(&self) -> bool {
        !self.has_holes && self.haze.is_none() && self.phong.is_none_or(|phong| phong.onward_shares(1.0).1 == 0.0)
    }
}

//! Highlights from a surface of tiny facets, whose slopes are normally distributed.

use std::f64::consts::PI;

use glam::DVec3;

/// A model of them, with the facets' root-mean-square `slope`.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Microfacets {
    /// Ward's isotropic model.
    Ward { slope: f64 },
    /// Cook and Torrance's, with no masking. Without an `index` of refraction, each channel has the one that reflects
    /// the surface's colour head on, as a metal does.
    Cook { slope: f64, index: Option<f64> },
}

impl Microfacets {
    /// The share of a light that goes to the eye. All three directions are unit vectors that leave the surface.
    pub fn highlight(self, specular: f64, color: DVec3, normal: DVec3, light: DVec3, eye: DVec3) -> DVec3 {
        let halfway = (light + eye).normalize_or_zero();
        let [to_light, to_eye, aligned] = [light, eye, halfway].map(|direction| normal.dot(direction));
        let (Self::Ward { slope } | Self::Cook { slope, .. }) = self;
        if to_light <= 0.0 || to_eye <= 0.0 || aligned < 1e-5 || slope == 0.0 {
            return DVec3::ZERO;
        }
        let facets = specular * ((1.0 - aligned.powi(-2)) / slope.powi(2)).exp();
        match self {
            Self::Ward { .. } => {
                DVec3::splat((facets / (4.0 * PI * slope.powi(2) * (to_light * to_eye).sqrt())).min(1.0))
            }
            Self::Cook { index, .. } => {
                let reflected = |channel| fresnel(halfway.dot(eye), index.unwrap_or_else(|| index_reflecting(channel)));
                color.map(reflected) * (facets / (aligned.powi(4) * to_eye))
            }
        }
    }
}

/// The index of refraction that reflects nearly `share` of the light head on.
pub(crate) fn index_reflecting(share: f64) -> f64 {
    let amplitude = (0.99 * share.clamp(0.0, 1.0)).sqrt();
    (1.0 + amplitude) / (1.0 - amplitude)
}

/// The share of unpolarized light that is reflected on entering a medium, at an angle with this cosine.
pub(crate) fn fresnel(cosine: f64, index: f64) -> f64 {
    if index <= 1.0 {
        return 0.0;
    }
    let inner = (1.0 - (1.0 - cosine * cosine) / (index * index)).sqrt();
    let share = |a: f64, b: f64| ((a - b) / (a + b)).powi(2);
    0.5 * (share(cosine, index * inner) + share(index * cosine, inner))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn glass_reflects_a_twenty_fifth_head_on_and_all_when_grazed() {
        assert!((fresnel(1.0, 1.5) - 0.04).abs() < 1e-12);
        assert!((fresnel(0.0, 1.5) - 1.0).abs() < 1e-12);
        assert!((fresnel(1.0, index_reflecting(0.5)) - 0.495).abs() < 1e-12);
    }
}

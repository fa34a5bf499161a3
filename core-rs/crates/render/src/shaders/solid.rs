//! Shaders that fill a region's volume, so that a cut shows the same pattern.

use glam::{DVec2, DVec3};

use super::{Outcome, Setup};
use crate::noise::{Fractal, gradient, hash};
use crate::texture::Texture;

/// A `.pix` file of `d` layers, stretched over the region's box.
pub(super) fn stxt(setup: Setup) -> Outcome {
    let texture = Texture::load(&setup.parameters, 3, setup.resources)?;
    let layers = setup.parameters.number(&["d"], 1.0)?.max(1.0).floor();
    setup.pattern(move |spot| {
        let place = spot.within_bounds().min(DVec3::splat(1.0 - 1e-9));
        spot.color = texture.at(DVec2::new(place.x, ((place.z * layers).floor() + place.y) / layers));
    })
}

pub(super) fn camo(setup: Setup) -> Outcome {
    let parameters = &setup.parameters;
    let noise = Fractal::new(parameters, 80.0)?;
    let (low, high) = (parameters.number(&["thresh1", "t1"], -0.25)?, parameters.number(&["thresh2", "t2"], 0.25)?);
    let colors = [
        parameters.color(&["color1", "c1"], [0.38, 0.29, 0.16])?,
        parameters.color(&["color2", "c2"], [0.1, 0.3, 0.04])?,
        parameters.color(&["color3", "c3"], [0.15; 3])?,
    ];
    setup.pattern(move |spot| {
        let value = noise.brownian(spot.point, 0.0);
        spot.color = colors[usize::from(value >= low) + usize::from(value >= high.max(low))];
    })
}

/// Veins of the first colour in the second.
pub(super) fn marble(setup: Setup) -> Outcome {
    let noise = Fractal::new(&setup.parameters, 1.0)?;
    let vein = setup.parameters.color(&["color1", "c1"], [0.8, 0.2, 0.16])?;
    let stone = setup.parameters.color(&["color2", "c2"], [0.9, 0.9, 0.8])?;
    setup.pattern(move |spot| {
        spot.color = vein.lerp(stone, (4.0 * noise.brownian(spot.point, 0.0).abs()).min(1.0).sqrt())
    })
}

/// Wavering rings about the direction `D`, through `V` or the middle of the region.
pub(super) fn wood(setup: Setup) -> Outcome {
    let parameters = &setup.parameters;
    let light = parameters.color(&["lt_rgb", "lt"], [255.0, 255.0, 224.0])?;
    let dark = parameters.color(&["dk_rgb", "dk"], [191.0, 97.0, 0.0])?;
    let (spacing, phase) =
        (parameters.number(&["spacing", "s"], 5.0)?.max(1e-9), parameters.number(&["phase", "p"], 5.0)?);
    let (axis, through) =
        (parameters.vector(&["D"])?.unwrap_or(DVec3::Z).normalize_or(DVec3::Z), parameters.vector(&["V"])?);
    setup.pattern(move |spot| {
        let offset = (spot.point - through.unwrap_or(spot.bounds.center())) / spacing;
        let across = offset.reject_from_normalized(axis);
        let rings = across.length() + phase / 360.0 + 0.6 * gradient(0.35 * across + 0.06 * offset);
        spot.color = light.lerp(dark, rings.rem_euclid(1.0).powi(2));
    })
}

/// A white cloud, thinning out towards its outline.
pub(super) fn scloud(setup: Setup) -> Outcome {
    let noise = Fractal::new(&setup.parameters, 1.0)?;
    let (least, most) = (setup.parameters.number(&["min", "m"], 0.0)?, setup.parameters.number(&["Max", "M"], 0.01)?);
    setup.with_holes().pattern(move |spot| {
        let path = spot.bounds.size().min_element() * spot.normal.dot(spot.direction).abs();
        let along =
            [0.1, 0.3, 0.5, 0.7, 0.9].map(|step| noise.turbulence(spot.point + spot.direction * path * step, 0.0));
        spot.clear = (-(least + (most - least) * along.iter().sum::<f64>() / 5.0) * path).exp().min(1.0);
    })
}

/// Splashes of the region's colour on a surface that otherwise only tints.
pub(super) fn tsplat(setup: Setup) -> Outcome {
    let noise = Fractal::new(&setup.parameters, 1.0)?;
    setup.material.tints = true;
    setup.with_holes().pattern(move |spot| spot.clear = 1.0 - noise.brownian(spot.point, 0.0).clamp(0.0, 1.0))
}

/// Flames that rise along z, hottest at the bottom of the region.
pub(super) fn fire(setup: Setup) -> Outcome {
    let (noise, stretch) = (Fractal::new(&setup.parameters, 0.25)?, setup.parameters.number(&["stretch", "st"], 0.0)?);
    setup.with_holes().pattern(move |spot| {
        let place = spot.within_bounds();
        let flicker = noise.turbulence(place.with_z(place.z / (2.0 + stretch.max(0.0))), 0.0);
        let heat = ((1.0 - place.z) * spot.normal.dot(spot.direction).abs() * 1.5 - 0.9 * flicker).clamp(0.0, 1.0);
        spot.color = (DVec3::new(1.0, 0.0, -1.2) + DVec3::new(0.0, 1.4, 2.0) * heat).clamp(DVec3::ZERO, DVec3::ONE);
        spot.clear = 1.0 - (3.0 * heat).min(1.0);
    })
}

/// Lets through, at random, the share of the rays that `threshold` gives.
pub(super) fn rtrans(setup: Setup) -> Outcome {
    let threshold = setup.parameters.number(&["threshold", "t"], 0.5)?;
    setup.with_holes().lit().pattern(move |spot| spot.clear = f64::from(hash(spot.point * 1e4) < threshold))
}

/// Noise from 0 to about 1, given a point and a layer.
type Noise = fn(&Fractal, DVec3, f64) -> f64;
pub(super) const TURBULENT: Noise = Fractal::turbulence;
pub(super) const BROWNIAN: Noise = |fractal, point, layer| 0.5 + 0.5 * fractal.brownian(point, layer);

/// Noise that tilts the normal by up to `angle` degrees, darkens the colour down to `min`, or both.
pub(super) fn rough(setup: Setup, noise: Noise, bumps: bool, mottles: bool) -> Outcome {
    let fractal = Fractal::new(&setup.parameters, 1.0)?;
    let tilt = setup.parameters.number(&["angle", "ang", "a"], 57.0)?.clamp(0.0, 89.0).to_radians().tan();
    let darkest = setup.parameters.number(&["min"], 0.0)?;
    setup.lit().pattern(move |spot| {
        if bumps {
            let (u, v) = spot.normal.any_orthonormal_pair();
            let [a, b, c] = [1.0, 2.0, 3.0].map(|layer| noise(&fractal, spot.point, layer));
            spot.normal = (spot.normal + (u * (a - c) + v * (b - c)).clamp_length_max(1.0) * tilt).normalize();
        }
        if mottles {
            spot.color *= (0.3 + noise(&fractal, spot.point, 0.0)).min(1.0).max(darkest);
        }
    })
}

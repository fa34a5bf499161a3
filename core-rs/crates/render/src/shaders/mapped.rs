//! Shaders that lie on a surface by its texture coordinates.

use glam::{DVec2, DVec3};

use super::{Outcome, Setup};
use crate::noise::{gradient, hash};
use crate::parameters::Parameters;
use crate::texture::Texture;

pub(super) fn checker(setup: Setup) -> Outcome {
    let color = |key, default| setup.parameters.vector(&[key]).map(|color| color.unwrap_or(default) / 255.0);
    let (even, odd, scale) =
        (color("a", DVec3::splat(255.0))?, color("b", DVec3::ZERO)?, setup.parameters.number(&["s"], 2.0)?);
    setup
        .mapped()
        .pattern(move |spot| spot.color = if (spot.uv * scale).floor().element_sum() % 2.0 == 0.0 { even } else { odd })
}

pub(super) fn testmap(setup: Setup) -> Outcome {
    setup.mapped().pattern(|spot| spot.color = DVec3::new(spot.uv.x, 0.0, spot.uv.y))
}

/// Repeats the texture `uv` times across the surface, every other time mirrored if `m` is set.
fn tiling(parameters: &Parameters) -> Result<impl Fn(DVec2) -> DVec2 + use<>, String> {
    let repeats = parameters.vector(&["uv"])?.map_or(DVec2::ONE, DVec3::truncate);
    let mirrored = parameters.number(&["m"], 0.0)? != 0.0;
    Ok(move |uv: DVec2| {
        let uv = uv * repeats;
        if mirrored { 1.0 - (uv.rem_euclid(DVec2::splat(2.0)) - 1.0).abs() } else { uv.rem_euclid(DVec2::ONE) }
    })
}

pub(super) fn texture(setup: Setup, channels: usize) -> Outcome {
    let (texture, tile) = (Texture::load(&setup.parameters, channels, setup.resources)?, tiling(&setup.parameters)?);
    let transparent = setup.parameters.vector(&["transp"])?.map(|color| color / 255.0);
    let setup = if transparent.is_some() { setup.with_holes() } else { setup };
    setup.mapped().pattern(move |spot| {
        spot.color = texture.at(tile(spot.uv));
        if transparent.is_some_and(|color| color.abs_diff_eq(spot.color, 1e-3)) {
            spot.clear = 1.0;
        }
    })
}

/// Red tilts the normal one way and blue the other; a channel of 128 leaves it alone.
pub(super) fn bump(setup: Setup) -> Outcome {
    let (texture, tile) = (Texture::load(&setup.parameters, 3, setup.resources)?, tiling(&setup.parameters)?);
    setup.lit().mapped().pattern(move |spot| {
        let (tilt, (u, v)) = (texture.at(tile(spot.uv)) * (255.0 / 128.0) - 1.0, spot.normal.any_orthonormal_pair());
        spot.normal = (spot.normal + u * tilt.x + v * tilt.z).normalize();
    })
}

/// White clouds on a blue sky.
pub(super) fn cloud(setup: Setup) -> Outcome {
    let (threshold, range) = (setup.parameters.number(&["thresh"], 0.35)?, setup.parameters.number(&["range"], 0.3)?);
    setup.mapped().pattern(move |spot| {
        // Going round a circle in u leaves no seam on a sphere.
        let place = DVec2::from_angle(spot.uv.x * std::f64::consts::TAU).extend(6.0 * spot.uv.y) * 1.5;
        let cover: f64 = [1.0, 2.0, 4.0, 8.0].iter().map(|&frequency| gradient(place * frequency) / frequency).sum();
        let white = ((0.35 + 0.5 * cover - threshold) / range.max(1e-6)).clamp(0.0, 1.0);
        spot.color = DVec3::new(0.31, 0.31, 0.78).lerp(DVec3::splat(0.9), white);
    })
}

/// One cell in fifty is a star, with `s` cells round the equator.
pub(super) fn fakestar(setup: Setup) -> Outcome {
    let cells = setup.parameters.number(&["s"], 2048.0)?;
    setup.mapped().pattern(move |spot| {
        let cell = (spot.uv * DVec2::new(cells, 0.5 * cells)).extend(0.0);
        let tint = DVec3::new(0.8, 0.85, 1.0).lerp(DVec3::new(1.0, 0.9, 0.7), hash(cell + DVec3::Z));
        spot.color = tint * ((hash(cell) - 0.98) * 50.0).max(0.0).sqrt();
    })
}

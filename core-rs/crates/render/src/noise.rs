//! Gradient noise, and its fractal sums.

use glam::DVec3;

use crate::parameters::Parameters;

/// A number from 0 to 1 that looks random, and depends only on the cell that holds `point`.
pub(crate) fn hash(point: DVec3) -> f64 {
    (bits(point.floor()) >> 11) as f64 / (1_u64 << 53) as f64
}

fn bits(cell: DVec3) -> u64 {
    cell.to_array().iter().fold(0x9E37_79B9_7F4A_7C15, |state: u64, &part| {
        let mixed = (state ^ part as i64 as u64).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        (mixed ^ (mixed >> 31)).wrapping_mul(0x94D0_49BB_1331_11EB)
    })
}

/// Smooth noise from about −1 to 1, with features about one unit across.
pub(crate) fn gradient(point: DVec3) -> f64 {
    let (cell, within) = (point.floor(), point - point.floor());
    let fade = within * within * (3.0 - 2.0 * within);
    let part = |corner: u32| {
        let side = DVec3::new(f64::from(corner & 1), f64::from(corner >> 1 & 1), f64::from(corner >> 2));
        let slope = bits(cell + side).to_le_bytes();
        let slope = DVec3::from_array([5, 6, 7].map(|byte| f64::from(slope[byte] as i8) / 110.0));
        ((1.0 - side) + (2.0 * side - 1.0) * fade).element_product() * slope.dot(within - side)
    };
    (0..8).map(part).sum()
}

/// The parameters that the noise shaders share.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fractal {
    scale: DVec3,
    delta: DVec3,
    lacunarity: f64,
    gain: f64,
    octaves: usize,
}

impl Fractal {
    /// `size` is the default for the width of the largest features, in millimetres.
    pub fn new(parameters: &Parameters, size: f64) -> Result<Self, String> {
        let lacunarity = parameters.number(&["lacunarity", "l"], 2.175_397_4)?;
        let stretch = parameters.vector(&["vscale", "vs", "v"])?.unwrap_or(DVec3::ONE);
        Ok(Self {
            scale: (stretch * parameters.number(&["size", "scale", "s"], size)?).abs().max(DVec3::splat(1e-9)).recip(),
            delta: parameters.vector(&["delta", "d"])?.unwrap_or(DVec3::splat(1000.0)),
            lacunarity,
            gain: lacunarity.powf(-parameters.number(&["H"], 1.0)?),
            octaves: parameters.number(&["octaves", "o"], 4.0)?.clamp(1.0, 12.0) as usize,
        })
    }

    fn sum(&self, point: DVec3, layer: f64, shape: impl Fn(f64) -> f64) -> f64 {
        let (mut point, mut weight, mut sum) = (point * self.scale + self.delta + 37.7 * layer, 1.0, 0.0);
        for _ in 0..self.octaves {
            sum += weight * shape(gradient(point));
            (point, weight) = (point * self.lacunarity, weight * self.gain);
        }
        sum
    }

    /// Fractional Brownian motion, from about −1 to 1. Each `layer` is another pattern.
    pub fn brownian(&self, point: DVec3, layer: f64) -> f64 {
        self.sum(point, layer, |value| value)
    }

    /// Turbulence, from 0 to about 1.
    pub fn turbulence(&self, point: DVec3, layer: f64) -> f64 {
        self.sum(point, layer, f64::abs)
    }
}

//! Gradient noise, and its fractal sums.

use glam::{DVec3, Vec3};
use multiversion::multiversion;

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

/// Smooth noise from about −1 to 1, with features about one unit across. The eight corners are worked out side by side.
#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
pub(crate) fn gradient(point: DVec3) -> f64 {
    let (cell, within) = (point.floor(), point - point.floor());
    let fade = within * within * (3.0 - 2.0 * within);
    let [x, y, z] = [cell.x as i32 as u32, cell.y as i32 as u32, cell.z as i32 as u32];
    let (within, fade) = (within.as_vec3(), fade.as_vec3());
    let mut parts = [0.0; 8];
    for (part, corner) in parts.iter_mut().zip(0_u32..) {
        let (i, j, k) = (corner & 1, corner >> 1 & 1, corner >> 2);
        let mixed = x.wrapping_add(i).wrapping_mul(0x8DA6_B343)
            ^ y.wrapping_add(j).wrapping_mul(0xD816_3841)
            ^ z.wrapping_add(k).wrapping_mul(0xCB1A_B31F);
        let mixed = (mixed ^ mixed >> 15).wrapping_mul(0x2C1B_3C6D);
        let mixed = (mixed ^ mixed >> 12).wrapping_mul(0x297A_2D39) as i32;
        let slope = Vec3::new((mixed >> 24) as f32, (mixed << 8 >> 24) as f32, (mixed << 16 >> 24) as f32);
        let side = Vec3::new(i as i32 as f32, j as i32 as f32, k as i32 as f32);
        *part = ((1.0 - side) + (2.0 * side - 1.0) * fade).element_product() * slope.dot(within - side);
    }
    // Without this barrier the compiler folds the sum into the loop, and then does not vectorize it.
    f64::from(std::hint::black_box(parts).iter().sum::<f32>()) / 110.0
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

//! Directions that cover the sphere evenly, and whose means have an error that can be estimated.
//!
//! The sphere is cut into patches of equal area, one for each packet, so that its rays run close together. A patch is cut
//! into eight sectors of equal area, and each sector gets two directions at random. The mean over them has no bias, and
//! the differences within the pairs give its variance, again with no bias.

use std::f64::consts::{PI, TAU};

use billet_solid::packet::LANES;
use glam::DVec3;

use crate::sweep::fractions;

/// The directions of so many packets.
pub(crate) fn directions(packets: usize, seed: u64) -> Vec<DVec3> {
    let (mut all, mut chance) = (Vec::with_capacity(packets * LANES), fractions(seed + 1));
    let bands = (0.5 * (PI * packets as f64).sqrt()).round().max(1.0);
    let patches_above =
        |band: usize| (0.5 * packets as f64 * (1.0 - (PI * band as f64 / bands).cos())).round() as usize;
    for band in 0..bands as usize {
        let (first, count) = (patches_above(band), patches_above(band + 1) - patches_above(band));
        for (patch, sector) in (0..count).flat_map(|patch| (0..LANES).map(move |lane| (patch, lane / 2))) {
            let (down, around) = (((sector / 2) as f64 + chance()) / 4.0, ((sector % 2) as f64 + chance()) / 2.0);
            let z = 1.0 - 2.0 * (first as f64 + down * count as f64) / packets as f64;
            let ((y, x), flat) = ((TAU * (patch as f64 + around) / count as f64).sin_cos(), (1.0 - z * z).sqrt());
            all.push(DVec3::new(flat * x, flat * y, z));
        }
    }
    all
}

/// The mean of a value for each direction, and its standard error.
pub(crate) fn mean_and_error(values: &[f64]) -> [f64; 2] {
    let pairs = values.as_chunks().0.iter();
    let (sum, squares) = pairs.fold((0.0, 0.0), |(sum, squares), [a, b]| (sum + (a + b), squares + (a - b) * (a - b)));
    [sum, f64::sqrt(squares)].map(|total| total / values.len() as f64)
}

//! Pictures of how much material lies along each ray.

use std::f64::consts::{PI, TAU};

use billet_base::{Control, Error, Result};
use billet_solid::Ray;
use billet_solid::packet::{FAR, LANES, Packet, Window};
use billet_trace::Scene;
use glam::{DVec2, DVec3};
use serde::Deserialize;
use ts_rs::TS;

use super::depth::{Doubts, Gauge, check_weights};
use super::source::Lattice;
use crate::units::with_parts;

/// Pixels along each side of a packet.
const SIDE: usize = 4;

/// How the pixels of one picture become rays.
#[derive(Clone, Copy, Debug, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
enum Projection {
    /// Whole lines, through the cells.
    Parallel(Lattice),
    /// From a point to the cells.
    Cone([f64; 3], Lattice),
    /// Outwards from a point, with the azimuth from 0 to 360° across and the elevation from 90° to −90° down.
    Sky([f64; 3]),
}

/// Some pictures of one size.
#[derive(Debug, Deserialize, TS)]
pub struct Exposure {
    views: Vec<Projection>,
    width: usize,
    height: usize,
    /// Rays along each side of a pixel, which is their mean.
    detail: usize,
    /// For each region, what a millimetre of it adds to a ray's sum.
    weights: Vec<Option<f64>>,
    /// Whether a ray counts as e to the power of minus its sum.
    transmission: bool,
}

impl Exposure {
    /// The ray through a place that is measured in pixels, and the ends of the stretch that counts.
    #[inline]
    fn ray(&self, view: &Projection, place: DVec2) -> (Ray, f64, f64) {
        match *view {
            Projection::Parallel(ref lattice) => (lattice.ray(place), -FAR, FAR),
            Projection::Cone(source, ref lattice) => {
                let (direction, length) = (lattice.ray(place).origin - DVec3::from(source)).normalize_and_length();
                (Ray { origin: source.into(), direction }, 0.0, length)
            }
            Projection::Sky(point) => {
                let (y, x) = (TAU * place.x / self.width as f64).sin_cos();
                let (flat, z) = (PI * place.y / self.height as f64).sin_cos();
                (Ray { origin: point.into(), direction: DVec3::new(flat * x, flat * y, z) }, 0.0, FAR)
            }
        }
    }

    /// Fills up to four rows from `top` on.
    fn band(
        &self,
        gauge: &mut Gauge,
        view: usize,
        top: usize,
        values: &mut [[u8; 4]],
        control: &Control,
    ) -> Result<Doubts> {
        let (rows, samples) = (values.len() / self.width, self.detail.pow(2));
        for left in (0..self.width).step_by(SIDE) {
            control.check()?;
            let pixel = |lane: usize| (left + lane % SIDE, lane / SIDE);
            let lanes = || (0..LANES).filter(|&lane| pixel(lane).0 < self.width && pixel(lane).1 < rows);
            let mut totals = [0.0; LANES];
            for sample in 0..samples {
                let within = DVec2::new((sample % self.detail) as f64, (sample / self.detail) as f64);
                let first = DVec2::new(left as f64, top as f64) + (within + 0.5) / self.detail as f64;
                let place = |lane: usize| first + DVec2::new((lane % SIDE) as f64, (lane / SIDE) as f64);
                let rays: [_; LANES] = std::array::from_fn(|lane| self.ray(&self.views[view], place(lane)));
                let mut window = Window::IDLE;
                lanes().for_each(|lane| window.set(lane, rays[lane].1, rays[lane].2));
                let sums = gauge.measure(&Packet::from_fn(|lane| rays[lane].0), &window, |_, _, _| ());
                for (total, sum) in totals.iter_mut().zip(sums) {
                    *total += if self.transmission { (-sum).exp() } else { sum };
                }
            }
            for lane in lanes() {
                let (column, row) = pixel(lane);
                values[row * self.width + column] = ((totals[lane] / samples as f64) as f32).to_ne_bytes();
            }
        }
        Ok(std::mem::take(&mut gauge.doubts))
    }
}

/// Fills `values` with 32-bit reals, view by view and from the top row. Gives the shares of the doubtful rays.
pub fn expose(scene: &Scene, exposure: &Exposure, values: &mut [[u8; 4]], control: &Control<'_>) -> Result<Doubts> {
    let &Exposure { width, height, detail, .. } = exposure;
    check_weights(scene, &exposure.weights)?;
    if values.is_empty() || detail == 0 || values.len() != exposure.views.len() * width * height {
        return Err(Error::invalid("the array does not fit the pictures"));
    }
    let (bands, rays) = (height.div_ceil(SIDE), (values.len() * detail * detail) as f64);
    let parts = values.chunks_mut(width * height).flat_map(|view| view.chunks_mut(SIDE * width));
    let counts = with_parts(
        control,
        parts,
        || Gauge::new(scene, &exposure.weights),
        |gauge, unit, band| exposure.band(gauge, unit / bands, unit % bands * SIDE, band, control),
    )?;
    Ok(Doubts::shares(counts.into_iter(), rays))
}

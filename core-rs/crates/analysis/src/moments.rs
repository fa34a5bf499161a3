//! The volume of each region, and its first and second moments.

use billet_format::Result;
use billet_solid::packet::LANES;
use billet_trace::{Control, Partitions, Scene, Tracer};
use glam::{DMat3, DVec3};
use serde::Serialize;

use crate::survey::{Fineness, Survey};
use crate::sweep::{Sweep, each_band};

/// What one region owns once overlaps are settled.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Moments {
    /// In mm³, as each of the three grids measured it.
    pub volumes: [f64; 3],
    /// The middle of its volume.
    pub centroid: DVec3,
    /// The mean over its volume of (P − centroid)(P − centroid)ᵀ, in mm².
    pub spread: DMat3,
}

/// Integrals of 1, P and PPᵀ along rays, with P taken from the sweep's centre.
#[derive(Clone, Copy, Default)]
struct Sums {
    length: f64,
    first: DVec3,
    squares: DVec3,
    /// xy, yz and zx.
    products: DVec3,
    cubes: f64,
}

impl Sums {
    #[inline]
    fn add(&mut self, middle: DVec3, length: f64) {
        let weighted = middle * length;
        self.length += length;
        self.first += weighted;
        self.squares += weighted * middle;
        self.products += weighted * DVec3::new(middle.y, middle.z, middle.x);
        self.cubes += length * length * length;
    }

    fn second(&self, sweep: &Sweep) -> DMat3 {
        let (s, p, along) = (self.squares, self.products, sweep.frame.z_axis);
        let lengthwise = outer(along) * (self.cubes / 12.0);
        DMat3::from_cols_array(&[s.x, p.x, p.z, p.x, s.y, p.y, p.z, p.y, s.z]) + lengthwise
    }
}

fn outer(vector: DVec3) -> DMat3 {
    DMat3::from_cols(vector * vector.x, vector * vector.y, vector * vector.z)
}

/// The moments of each of the scene's regions.
pub fn moments(scene: &Scene, fineness: Fineness, control: &Control<'_>) -> Result<Vec<Moments>> {
    let (survey, count) = (Survey::new(scene, fineness)?, scene.regions().len());
    let start = || (Tracer::new(scene), Partitions::default(), vec![Sums::default(); count]);
    let bands = each_band(&survey.sweeps, control, start, |(tracer, partitions, sums), index, rows| {
        let (sweep, mut touched) = (&survey.sweeps[index], Vec::new());
        sweep.packets(rows, control, |packet, window| {
            let layers = tracer.trace(packet, window);
            for lane in (0..LANES).take_while(|_| !layers.is_empty()) {
                let ray = packet.ray(lane);
                for partition in partitions.of_lane(layers, lane) {
                    let (near, far) = (
                        partition.enter.distance.max(window.near[lane]),
                        partition.exit.distance.min(window.far[lane]),
                    );
                    if near < far && survey.measures(index, partition.region) {
                        let sums = &mut sums[partition.region as usize];
                        if sums.length == 0.0 {
                            touched.push(partition.region as usize);
                        }
                        sums.add(ray.at(0.5 * (near + far)) - sweep.center, far - near);
                    }
                }
            }
        })?;
        Ok(touched.into_iter().map(|region| (region, std::mem::take(&mut sums[region]))).collect::<Vec<_>>())
    })?;
    let mut totals = vec![([0.0; 3], DVec3::ZERO, DMat3::ZERO, DVec3::ZERO); count];
    for (index, band) in bands {
        let sweep = &survey.sweeps[index];
        let area = sweep.spacing * sweep.spacing;
        for (region, sums) in band {
            let (volumes, first, second, center) = &mut totals[region];
            volumes[index % 3] += sums.length * area;
            *first += sums.first * area;
            *second += sums.second(sweep) * area;
            *center = sweep.center;
        }
    }
    let finish = |(volumes, first, second, center): ([f64; 3], DVec3, DMat3, DVec3)| {
        let per_volume = Some(volumes.iter().sum::<f64>()).filter(|&sum| sum > 0.0).map_or(0.0, f64::recip);
        Moments {
            volumes,
            centroid: center + first * per_volume,
            spread: second * per_volume - outer(first * per_volume),
        }
    };
    Ok(totals.into_iter().map(finish).collect())
}

//! The volume of each region, and its first and second moments.

use billet_format::Result;
use billet_solid::Layer;
use billet_solid::packet::{LANES, LaneSet, Packet, Window, greater, lesser};
use billet_trace::{Control, Partition, Partitions, Scene, Tracer};
use glam::{DMat3, DVec3, Vec3Swizzles};
use multiversion::multiversion;
use serde::Serialize;
use ts_rs::TS;

use crate::claims::find_contested;
use crate::survey::{Fineness, Survey};
use crate::sweep::{Sweep, each_band};

/// What one region owns once overlaps are settled.
#[derive(Clone, Copy, Debug, Serialize, TS)]
#[ts(rename = "RegionMoments")]
pub struct Moments {
    /// In mm³, as each of the three grids measured it.
    pub volumes: [f64; 3],
    /// The middle of its volume.
    #[ts(as = "[f64; 3]")]
    pub centroid: DVec3,
    /// The mean over its volume of (P − centroid)(P − centroid)ᵀ, in mm².
    #[ts(as = "[f64; 9]")]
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
    /// For the part of one ray between two distances that is in `window`; zero if there is none.
    #[inline(always)]
    fn along(packet: &Packet, window: &Window, lane: usize, [enter, exit]: [f64; 2], center: DVec3) -> Self {
        let near = lesser(greater(enter, window.near[lane]), window.far[lane]);
        let length = greater(lesser(exit, window.far[lane]) - near, 0.0);
        let middle = packet.ray(lane).at(near + 0.5 * length) - center;
        let first = middle * length;
        Self { length, first, squares: first * middle, products: first * middle.yzx(), cubes: length * length * length }
    }

    #[inline(always)]
    fn to_array(self) -> [f64; 11] {
        let Self { length, first: f, squares: s, products: p, cubes } = self;
        [length, f.x, f.y, f.z, s.x, s.y, s.z, p.x, p.y, p.z, cubes]
    }

    #[inline(always)]
    fn from_array(terms: [f64; 11]) -> Self {
        let vector = |at: usize| DVec3::from_slice(&terms[at..]);
        Self { length: terms[0], first: vector(1), squares: vector(4), products: vector(7), cubes: terms[10] }
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        let (own, other) = (self.to_array(), other.to_array());
        Self::from_array(std::array::from_fn(|term| own[term] + other[term]))
    }

    fn second(&self, sweep: &Sweep) -> DMat3 {
        let (s, p, along) = (self.squares, self.products, sweep.frame.z_axis);
        let lengthwise = outer(along) * (self.cubes / 12.0);
        DMat3::from_cols_array(&[s.x, p.x, p.z, p.x, s.y, p.y, p.z, p.y, s.z]) + lengthwise
    }
}

/// One thread's sums for the band at hand.
struct Tally<'a> {
    survey: &'a Survey,
    /// By region.
    sums: Vec<Sums>,
    touched: Vec<usize>,
    partitions: Partitions,
    contested: Vec<LaneSet>,
    /// The segments of one ray that overlap others.
    disputes: [Vec<Partition>; LANES],
}

impl<'a> Tally<'a> {
    fn new(survey: &'a Survey, regions: usize) -> Self {
        let sums = vec![Sums::default(); regions];
        Self {
            survey,
            sums,
            touched: Vec::new(),
            partitions: Partitions::default(),
            contested: Vec::new(),
            disputes: Default::default(),
        }
    }

    /// Adds the layers that a packet of sweep number `sweep` found.
    fn add(&mut self, sweep: usize, packet: &Packet, window: &Window, layers: &[Layer]) {
        let Self { survey, sums, touched, partitions, contested, disputes } = self;
        let center = survey.sweeps[sweep].center;
        let mut add = |region: u32, part: Sums| {
            if part.length > 0.0 && survey.measures(sweep, region) {
                let sums = &mut sums[region as usize];
                touched.extend((sums.length == 0.0).then_some(region as usize));
                *sums = sums.plus(part);
            }
        };
        find_contested(layers, contested);
        let mut disputed = LaneSet(0);
        for (layer, &lanes) in layers.iter().zip(&*contested) {
            add(Scene::region_of(layer), sum_layer(layer, lanes, packet, window, center));
            lanes.for_each(|lane| disputes[lane].push(Partition::claim(layer, lane)));
            disputed.0 |= lanes.0;
        }
        for lane in disputed {
            for Partition { region, enter, exit } in partitions.of_claims(&mut disputes[lane]) {
                add(*region, Sums::along(packet, window, lane, [enter.distance, exit.distance], center));
            }
        }
    }

    /// The sums of the regions that have any, leaving none.
    fn take(&mut self) -> Vec<(usize, Sums)> {
        self.touched.drain(..).map(|region| (region, std::mem::take(&mut self.sums[region]))).collect()
    }
}

/// The sums over a layer's segments, but for those in the lanes `left_out`.
#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn sum_layer(layer: &Layer, left_out: LaneSet, packet: &Packet, window: &Window, center: DVec3) -> Sums {
    let mut terms = [[0.0; LANES]; 11];
    for lane in 0..LANES {
        let exit = if left_out.0 >> lane & 1 == 0 { layer.exit[lane] } else { f64::NEG_INFINITY };
        let parts = Sums::along(packet, window, lane, [layer.enter[lane], exit], center).to_array();
        terms.iter_mut().zip(parts).for_each(|(term, part)| term[lane] = part);
    }
    let mut totals = [0.0; 11];
    for (total, lanes) in totals.iter_mut().zip(&terms) {
        // Without this barrier the compiler vectorizes across the terms, with slow gathers.
        let lanes = std::hint::black_box(lanes);
        let eight: [f64; 8] = std::array::from_fn(|lane| lanes[lane] + lanes[lane + 8]);
        let four: [f64; 4] = std::array::from_fn(|lane| eight[lane] + eight[lane + 4]);
        *total = (four[0] + four[2]) + (four[1] + four[3]);
    }
    Sums::from_array(totals)
}

fn outer(vector: DVec3) -> DMat3 {
    DMat3::from_cols(vector * vector.x, vector * vector.y, vector * vector.z)
}

/// The moments of each of the scene's regions.
pub fn moments(scene: &Scene, fineness: Fineness, control: &Control<'_>) -> Result<Vec<Moments>> {
    let (survey, count) = (Survey::new(scene, fineness)?, scene.regions().len());
    let start = || (Tracer::new(scene), Tally::new(&survey, count));
    let bands = each_band(&survey.sweeps, control, start, |(tracer, tally), index, rows| {
        let add = |packet: &Packet, window: &Window| tally.add(index, packet, window, tracer.trace(packet, window));
        survey.sweeps[index].packets(rows, control, add)?;
        Ok(tally.take())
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

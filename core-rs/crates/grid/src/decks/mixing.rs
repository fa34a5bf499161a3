//! Keeps the number of mixtures small, and each material's total exact.
//!
//! Voxels whose shares round to the same steps form a class, and all of them get the mean of the class's true shares.
//! A mean neither gains nor loses material, overfills a voxel, nor puts a material where it is absent. Shares that
//! would round to nothing have classes of their own, so a foil stays closed and is not diluted by mere slivers.

use std::collections::HashMap;

use billet_format::{Error, Result};

/// The parts of a step below which a share falls into a further class of traces.
const TRACES: [f64; 2] = [0.5, 0.05];

struct Class {
    /// Each material's rank, and the sum of its shares.
    sums: Vec<(usize, f64)>,
    voxels: u64,
}

pub(super) struct Mixer {
    step: f64,
    /// The place in `classes` for each list of ranks and rounded shares.
    places: HashMap<Vec<(usize, i64)>, usize>,
    classes: Vec<Class>,
    key: Vec<(usize, i64)>,
}

impl Mixer {
    /// With a `step` of 0, only equal mixtures are merged.
    pub fn new(step: f64) -> Result<Self> {
        if !(0.0..=0.5).contains(&step) {
            return Err(Error::invalid(format!("the step of mixtures must be from 0 to 0.5, not {step}")));
        }
        Ok(Self { step, places: HashMap::new(), classes: Vec::new(), key: Vec::new() })
    }

    fn round(&self, share: f64) -> i64 {
        if self.step == 0.0 {
            return (share as f32).to_bits().into();
        }
        let steps = share / self.step;
        steps.round() as i64 - TRACES.iter().filter(|&&trace| steps < trace).count() as i64
    }

    /// Adds voxels that have `shares`, in rising order of rank, and returns the index of their class.
    pub fn add(&mut self, shares: &[(usize, f64)], voxels: u64) -> usize {
        let mut key = std::mem::take(&mut self.key);
        key.clear();
        key.extend(shares.iter().map(|&(rank, share)| (rank, self.round(share))));
        let place = self.places.get(&key).copied().unwrap_or_else(|| {
            self.places.insert(key.clone(), self.classes.len());
            self.classes.push(Class { sums: shares.iter().map(|share| (share.0, 0.0)).collect(), voxels: 0 });
            self.classes.len() - 1
        });
        let class = &mut self.classes[place];
        class.sums.iter_mut().zip(shares).for_each(|(sum, share)| sum.1 += share.1 * voxels as f64);
        class.voxels += voxels;
        self.key = key;
        place
    }

    pub fn len(&self) -> usize {
        self.classes.len()
    }

    /// The shares of each class, and how many voxels it has.
    pub fn means(&self) -> impl Iterator<Item = (Vec<(usize, f64)>, u64)> {
        self.classes.iter().map(|Class { sums, voxels }| {
            (sums.iter().map(|&(rank, sum)| (rank, sum / *voxels as f64)).collect(), *voxels)
        })
    }
}

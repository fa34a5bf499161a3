//! The volume of each region with its first and second moments, and how they are gathered from several grids.

use billet_solid::TOLERANCE;
use glam::{DMat3, DVec3};
use serde::Serialize;
use ts_rs::TS;

use crate::sums::{Sums, outer};
use crate::sweep::Sweep;

/// What one region owns once overlaps are settled.
#[derive(Clone, Copy, Debug, Default, Serialize, TS)]
pub struct RegionMoments {
    /// In mm³.
    pub volume: f64,
    /// The estimated error of `volume`, as a share of it.
    pub error: f64,
    /// The mm³ that it would have besides, had no other region won them.
    pub lost: f64,
    /// The middle of its volume.
    #[ts(as = "[f64; 3]")]
    pub centroid: DVec3,
    /// The mean over its volume of (P − centroid)(P − centroid)ᵀ, in mm².
    #[ts(as = "[f64; 9]")]
    pub spread: DMat3,
}

/// The moments of a scene.
#[derive(Debug, Serialize, TS)]
pub struct Moments {
    /// In the order of the scene's regions.
    pub regions: Vec<RegionMoments>,
    /// The estimated relative error of the total volume or of the total mass, whichever is larger.
    pub error: f64,
    /// Millimetres between the rays through the largest region.
    pub spacing: f64,
}

/// What `GRIDS` grids about one centre have found of a region.
#[derive(Clone, Copy)]
pub(crate) struct Sample<const GRIDS: usize> {
    /// By each grid.
    pub volumes: [f64; GRIDS],
    /// Segments, in all grids.
    pub hits: f64,
    lost: f64,
    /// The area across the rays that the segments stand for.
    crossed: f64,
    first: DVec3,
    second: DMat3,
    center: DVec3,
}

impl<const GRIDS: usize> Sample<GRIDS> {
    pub const EMPTY: Self = Self {
        volumes: [0.0; GRIDS],
        hits: 0.0,
        lost: 0.0,
        crossed: 0.0,
        first: DVec3::ZERO,
        second: DMat3::ZERO,
        center: DVec3::ZERO,
    };

    /// Adds what some rays of grid number `grid` found that the region owns, and the length that it has lost.
    pub fn add(&mut self, grid: usize, sweep: &Sweep, sums: &Sums, lost: f64) {
        let area = sweep.spacing * sweep.spacing;
        self.volumes[grid] += sums.length * area;
        self.hits += sums.hits;
        self.lost += lost * area;
        self.crossed += sums.hits * area;
        self.first += sums.first * area;
        self.second += sums.second(sweep.frame.z_axis) * area;
        self.center = sweep.center;
    }

    pub fn volume(&self) -> f64 {
        self.volumes.iter().sum::<f64>() / GRIDS as f64
    }

    /// The least relative error that so few segments can vouch for, however well the grids happen to agree. The error of
    /// a lattice over a figure with a sharp outline falls as the ¾ power of its points.
    pub fn least_error(&self) -> f64 {
        (1.2 / (self.hits * self.hits.sqrt()).sqrt()).min(1.0)
    }

    pub fn moments(&self, error: f64) -> RegionMoments {
        let volume = self.volume();
        let per_volume = if volume > 0.0 { (GRIDS as f64 * volume).recip() } else { 0.0 };
        let offset = self.first * per_volume;
        RegionMoments {
            volume,
            error,
            // Where regions only touch, rounding still moves their boundary a little.
            lost: if self.lost > 0.01 * TOLERANCE * self.crossed { self.lost / GRIDS as f64 } else { 0.0 },
            centroid: self.center + offset,
            spread: self.second * per_volume - outer(offset),
        }
    }
}

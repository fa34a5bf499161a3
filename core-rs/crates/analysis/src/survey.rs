//! Chooses the grids that measure a scene: three over the whole, and three more over each region too small for those.

use billet_base::{Error, Result};
use billet_solid::Bounds;
use billet_trace::Scene;
use serde::Deserialize;
use ts_rs::TS;

use crate::sweep::{Sweep, tilted_frame};

/// A region's own grid has this many times fewer rays across than the scene's.
const OWN_GRID_RATIO: f64 = 16.0;

/// How close the rays are.
#[derive(Clone, Copy, Debug, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum Fineness {
    /// This many millimetres apart, everywhere.
    Spacing(f64),
    /// This many across the scene's diagonal, and closer over small regions.
    Rays(f64),
}

impl Fineness {
    pub(crate) fn spacing(self, bounds: Bounds) -> f64 {
        match self {
            Self::Spacing(spacing) => spacing,
            Self::Rays(count) => bounds.size().length().max(billet_solid::TOLERANCE) / count,
        }
    }
}

fn region_boxes(scene: &Scene) -> impl Iterator<Item = Bounds> {
    (0..scene.regions().len()).map(|region| scene.region_bounds(region))
}

/// The box to measure; an error unless the scene is finite and holds something.
pub(crate) fn finite_extent(scene: &Scene) -> Result<Bounds> {
    if scene.is_infinite() {
        let region = region_boxes(scene).position(|bounds| !bounds.is_empty() && !bounds.is_finite());
        let name = scene.regions().path(region.unwrap_or_default());
        return Err(Error::new("invalid-geometry", format!("{name} is infinite, so it cannot be measured")));
    }
    Some(scene.extent())
        .filter(|extent| extent.is_finite())
        .ok_or(Error::new("invalid-geometry", "there is nothing solid to measure"))
}

/// Sweeps in threes, square to one another. The first three cover the scene.
pub(crate) struct Survey {
    pub sweeps: Vec<Sweep>,
    /// For each region, the three that measure it.
    measured_by: Vec<usize>,
}

impl Survey {
    pub fn new(scene: &Scene, fineness: Fineness) -> Result<Self> {
        let extent = finite_extent(scene)?;
        let spacing = fineness.spacing(extent);
        let mut survey = Self { sweeps: Vec::new(), measured_by: Vec::new() };
        survey.add(extent, spacing)?;
        for bounds in region_boxes(scene) {
            let mut three = 0;
            if let (Fineness::Rays(count), true) = (fineness, bounds.is_finite()) {
                // With very many regions, grids of their own would cost far more than the scene's.
                let own = Fineness::Rays(count / OWN_GRID_RATIO.max((scene.regions().len() as f64).sqrt()));
                if own.spacing(bounds) < 0.5 * spacing {
                    three = survey.add(bounds, own.spacing(bounds).min(Fineness::Rays(8.0).spacing(bounds)))?;
                }
            }
            survey.measured_by.push(three);
        }
        Ok(survey)
    }

    fn add(&mut self, bounds: Bounds, spacing: f64) -> Result<usize> {
        for grid in 0..3 {
            self.sweeps.push(Sweep::new(bounds, tilted_frame(grid), spacing)?);
        }
        Ok(self.sweeps.len() / 3 - 1)
    }

    /// The three sweeps that measure where two regions overlap: the finer of theirs.
    fn three_for(&self, regions: [u32; 2]) -> usize {
        let [a, b] = regions.map(|region| self.measured_by[region as usize]);
        if self.sweeps[3 * b].spacing < self.sweeps[3 * a].spacing { b } else { a }
    }

    /// Whether `sweep` is one of those.
    pub fn measures_pair(&self, sweep: usize, regions: [u32; 2]) -> bool {
        sweep / 3 == self.three_for(regions)
    }

    /// How far apart their rays are.
    pub fn spacing_of(&self, regions: [u32; 2]) -> f64 {
        self.sweeps[3 * self.three_for(regions)].spacing
    }
}

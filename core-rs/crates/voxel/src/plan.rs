//! What to voxelize.

use billet_format::{Error, Result};
use billet_grid::{Field, Header, Layout};
use billet_solid::Bounds;
use billet_trace::Scene;
use glam::DVec3;
use serde::Deserialize;
use ts_rs::TS;

/// The accumulators have room for this many rays across a row, and this many voxels along a side.
const MAX_DETAIL: usize = 256;
const MAX_SIDE: usize = 1 << 20;

/// How the voxels are sampled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum Detail {
    /// As each voxel's surfaces demand.
    Auto,
    /// With this many rays across each row, in y and in z.
    #[serde(untagged)]
    Rays(usize),
}

/// A grid to fill.
#[derive(Clone, Debug, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(rename = "VoxelPlan")]
pub struct Plan {
    /// Where the voxels are.
    #[serde(flatten)]
    pub layout: Layout,
    /// See [`Header::edges`].
    pub edges: Option<[Vec<f64>; 3]>,
    /// What they hold.
    pub fields: Vec<Field>,
    /// How the fields are sampled.
    pub detail: Detail,
    /// How the mixtures are sampled, if they are wanted.
    pub mixtures: Option<Detail>,
    /// The fill from which a voxel is solid. An untouched voxel never is.
    pub threshold: f64,
    /// The material id of each of the scene's regions, or nothing if all are 0.
    #[serde(default)]
    #[ts(as = "Option<_>")]
    pub materials: Vec<u32>,
    /// The g/cm³ of each region, with `los`, or nothing if all are 0.
    #[serde(default)]
    #[ts(as = "Option<_>")]
    pub densities: Vec<f64>,
    /// The share of each region that is material, from 0 to 1, or nothing if all are 1.
    #[serde(default)]
    #[ts(as = "Option<_>")]
    pub los: Vec<f64>,
    /// Materials that take every solid voxel that they are in; an earlier one beats a later.
    #[serde(default)]
    #[ts(as = "Option<_>")]
    pub priority: Vec<u32>,
    /// Whether to measure the model too, apart from the grid.
    #[serde(default)]
    #[ts(as = "Option<_>")]
    pub balance: bool,
}

/// A box of voxels: `low` is the first, and `high` is past the last.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Block {
    pub low: [usize; 3],
    pub high: [usize; 3],
}

impl Block {
    /// `length` voxels along x from `low`.
    #[inline]
    pub fn row(low @ [x, y, z]: [usize; 3], length: usize) -> Self {
        Self { low, high: [x + length, y + 1, z + 1] }
    }

    #[inline]
    pub fn counts(self) -> [usize; 3] {
        [0, 1, 2].map(|axis| self.high[axis] - self.low[axis])
    }

    /// Its voxels, x fastest.
    pub fn voxels(self) -> impl Iterator<Item = [usize; 3]> {
        let along = move |axis: usize| self.low[axis]..self.high[axis];
        along(2).flat_map(move |z| along(1).flat_map(move |y| along(0).map(move |x| [x, y, z])))
    }

    /// The lower and upper halves along the longest side, cut at a multiple of `step`; none if no side is longer.
    pub fn halves(self, step: usize) -> Option<[Self; 2]> {
        let counts = self.counts();
        let axis = (0..3).max_by_key(|&axis| counts[axis]).filter(|&axis| counts[axis] > step)?;
        let (mut lower, mut upper, middle) = (self, self, self.low[axis] + counts[axis].div_ceil(step) / 2 * step);
        (lower.high[axis], upper.low[axis]) = (middle, middle);
        Some([lower, upper])
    }
}

impl Plan {
    /// A plan for one field, with nothing said of materials.
    pub fn new(layout: Layout, field: Field, detail: Detail) -> Self {
        let (materials, densities, los, priority) = Default::default();
        let (fields, edges, mixtures) = (vec![field], None, None);
        Self {
            layout,
            edges,
            fields,
            detail,
            mixtures,
            threshold: 0.5,
            materials,
            densities,
            los,
            priority,
            balance: false,
        }
    }

    /// The header of one of its fields, with no legend.
    pub fn header(&self, field: Field) -> Header {
        Header { edges: self.edges.clone(), ..Header::new(self.layout, field) }
    }

    pub(crate) fn check(&self, scene: &Scene) -> Result<()> {
        self.header(Field::Solid).check()?;
        let counts = [self.materials.len(), self.densities.len(), self.los.len()];
        if counts.iter().any(|&count| count != 0 && count != scene.regions().len()) {
            return Err(Error::invalid("the field needs one value for each region"));
        }
        let too_fine = |detail: &Detail| matches!(detail, Detail::Rays(rays) if !(1..=MAX_DETAIL).contains(rays));
        if self.mixtures.iter().chain([&self.detail]).any(too_fine) || self.layout.shape.iter().any(|&n| n > MAX_SIDE) {
            return Err(Error::new(
                "limit",
                format!("the limits are detail {MAX_DETAIL} and {MAX_SIDE} voxels a side"),
            ));
        }
        Ok(())
    }

    /// The coordinate of the low side of voxel `index` along `axis`.
    #[inline]
    pub(crate) fn wall(&self, axis: usize, index: usize) -> f64 {
        match &self.edges {
            Some(edges) => edges[axis][index],
            None => self.layout.origin[axis] + self.layout.size[axis] * index as f64,
        }
    }

    /// The coordinate that is the share `within` of the way through a voxel.
    #[inline]
    pub(crate) fn within(&self, axis: usize, index: usize, within: f64) -> f64 {
        self.wall(axis, index) + within * (self.wall(axis, index + 1) - self.wall(axis, index))
    }

    /// A coordinate, counted in voxels from the grid's low side.
    #[inline]
    pub(crate) fn index_at(&self, axis: usize, coordinate: f64) -> f64 {
        let Some(edges) = &self.edges else { return (coordinate - self.layout.origin[axis]) / self.layout.size[axis] };
        let walls = &edges[axis];
        let index = walls.partition_point(|&wall| wall <= coordinate).clamp(1, walls.len() - 1) - 1;
        index as f64 + (coordinate - walls[index]) / (walls[index + 1] - walls[index])
    }

    #[inline]
    pub(crate) fn bounds(&self, block: Block) -> Bounds {
        let corner = |[x, y, z]: [usize; 3]| DVec3::new(self.wall(0, x), self.wall(1, y), self.wall(2, z));
        Bounds { min: corner(block.low), max: corner(block.high) }
    }

    /// The box of the whole grid.
    pub(crate) fn extent(&self) -> Bounds {
        self.bounds(Block { low: [0; 3], high: self.layout.shape })
    }

    /// `units` in each voxel of `block`, added up as if all voxels had the mean sides.
    #[inline]
    pub(crate) fn weigh(&self, block: Block, units: u64) -> i128 {
        match self.edges {
            Some(_) => ((self.bounds(block).size() / self.layout.size).element_product() * units as f64) as i128,
            None => block.counts().iter().product::<usize>() as i128 * i128::from(units),
        }
    }
}

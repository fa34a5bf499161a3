//! The totals of a grid. They are summed as integers, so the order of the threads cannot matter.

use serde::Serialize;
use ts_rs::TS;

use crate::Plan;
use crate::pass::{Pass, WHOLE};

/// The distinct materials of a plan.
pub(crate) struct Materials {
    /// In rising order.
    pub ids: Vec<u32>,
    /// For each region, its material's place in `ids`.
    pub of_region: Vec<u32>,
    /// For each material: 0, or more the earlier it is in the plan's priority.
    pub ranks: Vec<u32>,
}

impl Materials {
    pub fn new(plan: &Plan, regions: usize) -> Self {
        let mut ids = if plan.materials.is_empty() { vec![0] } else { plan.materials.clone() };
        ids.sort_unstable();
        ids.dedup();
        let place = |region: usize| plan.materials.get(region).map_or(0, |id| ids.partition_point(|other| other < id));
        let rank = |id: &u32| plan.priority.iter().position(|it| it == id).map_or(0, |at| plan.priority.len() - at);
        let of_region = (0..regions).map(|region| place(region) as u32).collect();
        Self { of_region, ranks: ids.iter().map(|id| rank(id) as u32).collect(), ids }
    }

    #[inline]
    pub fn rank_of_region(&self, region: u32) -> u32 {
        self.ranks[self.of_region[region as usize] as usize]
    }
}

/// How much there is of one material.
#[derive(Clone, Debug, Default, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct MaterialTotal {
    /// The material id.
    pub material: u32,
    /// The sum of its share of each voxel times the voxel's volume.
    pub volume_mm3: f64,
    /// The same, with each region's volume multiplied by its `los`.
    pub solid_mm3: f64,
    /// The mass of that.
    pub mass_g: f64,
    /// The volume of its voxels in the material field.
    pub material_field_mm3: f64,
    /// The volume of its regions' voxels in the region field.
    pub region_field_mm3: f64,
    /// The mass of those, with `los`.
    pub region_field_g: f64,
}

/// One thread's totals of one pass. Volumes are as [`Plan::weigh`] gives them.
#[derive(Clone, Default)]
pub(crate) struct Tally {
    /// How many voxels are solid, and their volume at [`WHOLE`] each.
    pub filled: u64,
    pub solid: i128,
    /// The fill of all voxels, in the pass's units.
    pub covered: i128,
    /// The same for each region.
    pub by_region: Vec<i128>,
    /// At [`WHOLE`] each: the voxels that each region has in the region field, and each material in the material field.
    pub region_field: Vec<i128>,
    pub material_field: Vec<i128>,
    /// For each region, whether it shows.
    pub shown: Vec<bool>,
}

impl Tally {
    pub fn new(pass: &Pass<'_>, materials: &Materials) -> Self {
        let regions = materials.of_region.len();
        let zeros = |count: usize| vec![0; if pass.is_plain() { 0 } else { count }];
        let (by_region, region_field, material_field) = (zeros(regions), zeros(regions), zeros(materials.ids.len()));
        Self { by_region, region_field, material_field, shown: vec![false; regions], ..Self::default() }
    }

    pub fn merged(mut self, other: Self) -> Self {
        let add = |sums: &mut [i128], more: &[i128]| sums.iter_mut().zip(more).for_each(|(sum, more)| *sum += more);
        add(&mut self.by_region, &other.by_region);
        add(&mut self.region_field, &other.region_field);
        add(&mut self.material_field, &other.material_field);
        self.shown.iter_mut().zip(other.shown).for_each(|(shown, there)| *shown |= there);
        let (solid, covered) = (self.solid + other.solid, self.covered + other.covered);
        Self { filled: self.filled + other.filled, solid, covered, ..self }
    }

    /// Each material's totals; none from a plain pass.
    pub fn by_material(&self, pass: &Pass<'_>, materials: &Materials) -> Vec<MaterialTotal> {
        let plan = pass.plan;
        let start = |(&material, &voxels): (&u32, &i128)| MaterialTotal {
            material,
            material_field_mm3: volume(plan, voxels, WHOLE),
            ..MaterialTotal::default()
        };
        let mut totals: Vec<MaterialTotal> = materials.ids.iter().zip(&self.material_field).map(start).collect();
        for (region, (&covered, &voxels)) in self.by_region.iter().zip(&self.region_field).enumerate() {
            let total = &mut totals[materials.of_region[region] as usize];
            let (covered, voxels) = (volume(plan, covered, pass.full()), volume(plan, voxels, WHOLE));
            let grams = plan.densities.get(region).map_or(0.0, |density| density / 1000.0);
            total.volume_mm3 += covered;
            total.solid_mm3 += covered * plan.los.get(region).unwrap_or(&1.0);
            total.mass_g += covered * grams;
            total.region_field_mm3 += voxels;
            total.region_field_g += voxels * grams;
        }
        totals
    }
}

/// The mm³ of a sum in which a voxel of the mean sides is `full`.
pub(crate) fn volume(plan: &Plan, sum: i128, full: u64) -> f64 {
    sum as f64 / full as f64 * plan.layout.size.element_product()
}

//! One way of sampling a grid, what it makes, and the integer units in which it counts fill.

use billet_grid::Field;

use crate::{Detail, Plan};

/// One ray through the whole length of one voxel covers 2^24 units.
pub(crate) const UNIT_BITS: u32 = 24;
/// The units in a voxel that is not sampled by rows of rays.
pub(crate) const WHOLE: u64 = 1 << 56;

pub(crate) struct Pass<'a> {
    pub plan: &'a Plan,
    pub detail: Detail,
    /// All of the plan's, or none.
    pub fields: &'a [Field],
    pub mixtures: bool,
}

impl<'a> Pass<'a> {
    /// The passes of a plan: one, unless the fields and the mixtures are sampled in different ways.
    pub fn all(plan: &'a Plan) -> Vec<Self> {
        let fields = Self { plan, detail: plan.detail, fields: &plan.fields, mixtures: false };
        let Some(detail) = plan.mixtures else { return vec![fields] };
        if plan.fields.is_empty() || (detail == plan.detail && !fields.is_plain()) {
            return vec![Self { detail, mixtures: true, ..fields }];
        }
        vec![fields, Self { plan, detail, fields: &[], mixtures: true }]
    }

    /// Whether it needs only the total fill of equal voxels, from rows of rays.
    pub fn is_plain(&self) -> bool {
        let alone = matches!(self.fields, [Field::Solid | Field::Fill]) && !self.mixtures;
        alone && self.detail != Detail::Auto && self.plan.edges.is_none()
    }

    /// The units in a full voxel.
    pub fn full(&self) -> u64 {
        match self.detail {
            Detail::Auto => WHOLE,
            Detail::Rays(rays) => ((rays * rays) as u64) << UNIT_BITS,
        }
    }

    /// The fewest units in a solid voxel. Each ray is allowed a unit of rounding, so exactly half is solid at 0.5.
    pub fn least_solid(&self) -> u64 {
        let wanted = (self.plan.threshold * self.full() as f64).ceil() as u64;
        wanted.saturating_sub(self.full() >> UNIT_BITS).max(1)
    }
}

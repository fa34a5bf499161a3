//! Stands in for the test of a box, for the shapes that have none.
//!
//! Such a shape is crossed once by rays along the three axes, half a voxel apart or closer, and a box that is not near any
//! of their hits is taken to be clear of its surface. The rays are closed up until most hits have others beside them, so
//! a shape that is thin throughout is not lost; a whisker on a thick one can be.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock, PoisonError, RwLock};

use billet_solid::bvh::Bvh;
use billet_solid::cover::{Cell, Cover, Facets};
use billet_solid::{Bounds, Ray, Shape};
use billet_trace::Fallback;
use glam::{DVec3, Vec3};

use crate::Plan;

/// The fewest and the most rays along a side of a shape's box.
const RAYS: (f64, f64) = (12.0, 384.0);
/// A shape within this many voxels is taken to cross every box that it reaches.
const SMALL: f64 = 2.0;
/// How near a hit must be, in rays' spacings.
const NEAR: f64 = 1.5;
/// The share of hits that must have another beside them: to close up no further, and to be trusted at all.
const JOINED: (f64, f64) = (0.75, 0.5);
/// How many of the hits near a box give it facets.
const FACETS: usize = 6;

struct Survey {
    /// Points of the surface, and its normals there.
    hits: Vec<(DVec3, Vec3)>,
    bvh: Bvh,
    spacing: DVec3,
}

/// The surveys of a job, each made when it is first needed.
pub(crate) struct Surveys {
    /// The grid's box, and a voxel's mean sides.
    extent: Bounds,
    voxel: DVec3,
    by_shape: RwLock<HashMap<u32, Arc<OnceLock<Option<Survey>>>>>,
}

impl Surveys {
    pub fn new(plan: &Plan) -> Self {
        Self { extent: plan.extent(), voxel: plan.layout.size, by_shape: RwLock::default() }
    }

    fn survey(&self, shape: &dyn Shape) -> Option<Survey> {
        let bounds = shape.bounds().intersection(self.extent);
        let size = bounds.size();
        if size.cmple(SMALL * self.voxel).all() || size.min_element() <= 0.0 {
            return None;
        }
        let mut rays = (2.0 * size / self.voxel).ceil().clamp(DVec3::splat(RAYS.0), DVec3::splat(RAYS.1));
        loop {
            let (mut hits, spacing) = (Vec::new(), size / rays);
            let counts = [0, 1, 2].map(|axis| sweep(shape, bounds, rays, axis, &mut hits));
            let [joined, all] = [0, 1].map(|which| counts.iter().map(|count| count[which]).sum::<usize>() as f64);
            let finest = rays.min_element() == RAYS.1;
            if joined > all * if finest { JOINED.1 } else { JOINED.0 } {
                let bvh = Bvh::new(hits.iter().map(|&(point, _)| Bounds { min: point, max: point }), 8);
                return Some(Survey { hits, bvh, spacing });
            }
            if finest {
                return None;
            }
            rays = (2.0 * rays).min(DVec3::splat(RAYS.1));
        }
    }
}

/// Adds the hits of a grid of rays along `axis`. Gives how many of the rays that hit have two beside them that did too,
/// and how many hit.
fn sweep(shape: &dyn Shape, bounds: Bounds, rays: DVec3, axis: usize, hits: &mut Vec<(DVec3, Vec3)>) -> [usize; 2] {
    let ([u, v], spacing) = ([(axis + 1) % 3, (axis + 2) % 3], bounds.size() / rays);
    let (row, mut segments, mut hit, mut counts) = (rays[u] as usize, Vec::new(), Vec::<bool>::new(), [0; 2]);
    for index in 0..row * rays[v] as usize {
        let place = DVec3::AXES[u] * ((index % row) as f64 + 0.47) + DVec3::AXES[v] * ((index / row) as f64 + 0.53);
        let ray = Ray { origin: bounds.min + spacing * place, direction: DVec3::AXES[axis] };
        segments.clear();
        shape.intersect(&ray, &mut segments);
        for end in segments.iter().flat_map(|segment| [segment.enter, segment.exit]) {
            let point = ray.at(end.distance);
            if end.distance > -spacing[axis] && end.distance < (rays[axis] + 1.0) * spacing[axis] {
                hits.push((point, shape.normal(point, end.face).normalize_or(DVec3::ONE).as_vec3()));
            }
        }
        let before = |back: usize| index.checked_sub(back).is_some_and(|other| hit[other]);
        counts[0] += usize::from(!segments.is_empty() && before(1) && before(row));
        counts[1] += usize::from(!segments.is_empty());
        hit.push(!segments.is_empty());
    }
    counts
}

impl Fallback for Surveys {
    fn cover(&self, number: u32, shape: &dyn Shape, cell: &Cell, facets: &mut Facets) -> Cover {
        let known = self.by_shape.read().unwrap_or_else(PoisonError::into_inner).get(&number).cloned();
        let slot = known.unwrap_or_else(|| {
            self.by_shape.write().unwrap_or_else(PoisonError::into_inner).entry(number).or_default().clone()
        });
        let Some(Survey { hits, bvh, spacing }) = slot.get_or_init(|| self.survey(shape)) else {
            return facets.add(DVec3::ONE, 0.0, 1.0);
        };
        let Bounds { min, max } = cell.bounds();
        let (min, max) = (min - NEAR * spacing, max + NEAR * spacing);
        let leaves = bvh.leaves(|bounds| (bounds.min.cmple(max) & bounds.max.cmpge(min)).all());
        let near = |&(point, _): &(DVec3, Vec3)| (point.cmpge(min) & point.cmple(max)).all();
        let one_of_each = leaves.filter_map(|leaf| leaf.map(|at| hits[bvh.order[at] as usize]).find(near));
        let wanted = if facets.wanted { FACETS } else { 1 };
        one_of_each
            .take(wanted)
            .fold(Cover::Clear, |_, (_, normal)| facets.add(cell.slope(normal.as_dvec3()), 0.0, 0.5))
    }
}

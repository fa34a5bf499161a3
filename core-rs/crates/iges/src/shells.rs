//! Sews loose faces into shells, and puts each cavity with the shell around it.

use billet_brep::Boundary;
use billet_solid::shapes::{BoundaryShape, Skin};
use billet_solid::{Bounds, Ray, Shape};
use glam::DVec3;
use rayon::prelude::*;

/// Faces are sewn across gaps of up to this share of the size of them all, or ten times the file's resolution,
const GAP_SHARE: f64 = 5e-4;
/// but never more than this share.
const MOST_GAP_SHARE: f64 = 5e-3;
/// How many points of a shell must be inside another for it to be a cavity.
const PROBES: usize = 24;

/// The sets of faces that hang together once they are sewn. `resolution` is in the same unit as they are.
pub fn sew(faces: Vec<Boundary>, resolution: f64) -> Vec<Boundary> {
    let mut all = Boundary::default();
    faces.into_iter().for_each(|face| all.append(face));
    if let Some(size) = Some(all.rough_size()).filter(|size| size.is_normal()) {
        all.sew_up_to((10.0 * resolution).clamp(GAP_SHARE * size, MOST_GAP_SHARE * size));
    }
    all.shells().iter().map(|faces| all.with_faces(faces)).collect()
}

/// Whether a shell is clear of the faces of `outer`, and inside it, wherever it is tried.
fn is_inside(inner: &Boundary, outer: &BoundaryShape) -> bool {
    let (direction, mut segments) = (DVec3::new(0.5347, 0.3121, 0.7919).normalize(), Vec::new());
    let clearance = 1e-5 * outer.bounds().min.distance(outer.bounds().max);
    inner.edges.iter().step_by(inner.edges.len().div_ceil(PROBES).max(1)).all(|edge| {
        segments.clear();
        outer.intersect(&Ray { origin: edge.at(0.37), direction }, &mut segments);
        segments.iter().any(|segment| segment.enter.distance < -clearance && clearance < segment.exit.distance)
    })
}

/// Joins each closed shell that lies wholly in the material of another to that one, as a cavity.
pub fn hollow(mut shells: Vec<Boundary>) -> Vec<Boundary> {
    if shells.len() < 2 {
        return shells;
    }
    let prepared =
        |shell: &Boundary| shell.free_edges().is_empty().then(|| BoundaryShape::new(shell, Skin::Solid).ok())?;
    let shapes: Vec<Option<BoundaryShape>> = shells.par_iter().map(prepared).collect();
    let boxed = |(index, shape): (usize, &Option<BoundaryShape>)| Some((index, shape.as_ref()?.bounds()));
    let mut closed: Vec<(usize, Bounds)> = shapes.iter().enumerate().filter_map(boxed).collect();
    closed.sort_by(|a, b| (b.1.max - b.1.min).length().total_cmp(&(a.1.max - a.1.min).length()));
    let mut holders = vec![None; shells.len()];
    for (place, &(inner, own)) in closed.iter().enumerate() {
        let holds = |&&(outer, around): &&(usize, Bounds)| {
            around.min.cmplt(own.min).all()
                && around.max.cmpgt(own.max).all()
                && shapes[outer].as_ref().is_some_and(|shape| is_inside(&shells[inner], shape))
        };
        // What lies in a cavity is a body of its own.
        holders[inner] =
            closed[..place].iter().rev().find(holds).map(|outer| outer.0).filter(|&outer| holders[outer].is_none());
    }
    for (inner, outer) in holders.into_iter().enumerate() {
        if let Some(outer) = outer {
            let cavity = std::mem::take(&mut shells[inner]);
            shells[outer].append(cavity);
        }
    }
    shells.retain(|shell| !shell.faces.is_empty());
    shells
}

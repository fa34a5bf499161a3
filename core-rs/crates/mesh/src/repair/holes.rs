//! Capping the loops of loose edges.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use foldhash::{HashMap, HashMapExt};
use glam::DVec3;

use super::topology::{Edges, imbalance};
use crate::{Face, Mesh, area_vector};

/// Faces that close one loop.
pub struct Cap {
    pub faces: Vec<Face>,
    /// Twice its area over the length of the loop, which for a slit is its width.
    pub width: f64,
}

/// The caps that would close the mesh.
pub fn caps(mesh: &Mesh) -> Vec<Cap> {
    // The edges that the caps must have. As many lead into each vertex as out of it, so they form loops.
    let (mut onward, mut starts) = (HashMap::<u32, Vec<u32>>::new(), Vec::new());
    for ([low, high], uses) in Edges::of(mesh).iter() {
        let excess = imbalance(uses);
        let (from, to) = if excess > 0 { (high, low) } else { (low, high) };
        for _ in 0..excess.abs() {
            onward.entry(from).or_default().push(to);
            starts.push(from);
        }
    }
    starts.sort_unstable();
    starts.dedup();
    let (mut caps, mut places) = (Vec::new(), vec![None; mesh.vertices.len()]);
    for start in starts {
        let mut path = vec![start];
        places[start as usize] = Some(0);
        while let Some(next) = path.last().and_then(|last| onward.get_mut(last)?.pop()) {
            let place = *places[next as usize].get_or_insert(path.len());
            if place == path.len() {
                path.push(next);
                continue;
            }
            caps.push(cap(mesh, &path[place..]));
            path.drain(place + 1..).for_each(|vertex| places[vertex as usize] = None);
        }
        places[start as usize] = None;
    }
    caps
}

/// A loop that is about flat is cut up as a polygon. A slit that winds about is zipped up, which takes far less area.
fn cap(mesh: &Mesh, corners: &[u32]) -> Cap {
    let mut faces = Vec::new();
    crate::polygon::triangulate(&mesh.vertices, corners, &mut faces);
    let seen_flat = faces.iter().map(|&face| area_vector(mesh.corners(face))).sum::<DVec3>().length() / 2.0;
    if seen_flat < 0.7 * mesh.area(&faces) {
        let zipped = zip(mesh, corners);
        faces = if mesh.area(&zipped) < 0.7 * mesh.area(&faces) { zipped } else { faces };
    }
    let points = || corners.iter().map(|&corner| mesh.vertices[corner as usize]);
    let length: f64 = points().zip(points().cycle().skip(1)).map(|(a, b)| a.distance(b)).sum();
    Cap { width: 2.0 * mesh.area(&faces) / length.max(f64::MIN_POSITIVE), faces }
}

/// Cuts off the corner of the least area until none is left, counting a corner that does not turn back as larger.
fn zip(mesh: &Mesh, corners: &[u32]) -> Vec<Face> {
    let count = corners.len();
    let mut around: Vec<[usize; 2]> = (0..count).map(|at| [(at + count - 1) % count, (at + 1) % count]).collect();
    let ear = |at: usize, [before, after]: [usize; 2]| [before, at, after].map(|at| corners[at]);
    let entry = |at: usize, sides: [usize; 2]| {
        let [a, b, c] = mesh.corners(ear(at, sides));
        let cost = if (a - b).dot(c - b) > 0.0 { area_vector([a, b, c]).length() } else { a.distance_squared(c) };
        // The bits of numbers that are not negative are in their order.
        Reverse((cost.to_bits(), at, sides))
    };
    let mut ears: BinaryHeap<_> = around.iter().enumerate().map(|(at, &sides)| entry(at, sides)).collect();
    let mut faces = Vec::new();
    while let Some(Reverse((_, at, sides @ [before, after]))) = ears.pop().filter(|_| faces.len() + 2 < count) {
        if around[at] == sides {
            faces.push(ear(at, sides));
            (around[at], around[before][1], around[after][0]) = ([at; 2], after, before);
            ears.extend([before, after].map(|at| entry(at, around[at])));
        }
    }
    faces
}

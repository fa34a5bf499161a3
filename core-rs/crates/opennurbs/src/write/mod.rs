//! Writes a boundary as the body of a `brep` solid.
//!
//! The format wants each face as loops that close in a rectangle of parameter space, and the kernel's loops may go round
//! a cylinder or end at a pole. So [`window`] chooses the rectangle and cuts the edges that leave it, [`trims`] follows
//! the edges within it, [`closing`] joins them along its sides with seams and poles, and [`topology`] numbers it all.

mod closing;
mod geometry;
mod records;
mod topology;
mod trims;
mod window;

use billet_brep::{Boundary, Face};
use rayon::prelude::*;

use self::topology::Topology;
use crate::Result;

/// Does `work` for every face, in parallel. An error names the first face that fails.
fn each_face<T: Send>(boundary: &Boundary, work: impl Fn(usize, &Face) -> Result<T> + Sync) -> Result<Vec<T>> {
    let named = |(index, face): (usize, &Face)| work(index, face).map_err(|why| format!("face #{}: {why}", face.label));
    boundary.faces.par_iter().enumerate().map(named).collect::<Vec<_>>().into_iter().collect()
}

/// An archive that holds `boundary`, with its faces turned outwards if it is closed.
pub fn write_body(boundary: &Boundary) -> Result<Vec<u8>> {
    let mut boundary = boundary.clone();
    boundary.hem();
    boundary.faces = each_face(&boundary, |_, face| window::plain_face(&boundary, face))?;
    let mut cuts = each_face(&boundary, |_, face| window::pole_cuts(&boundary, face))?.concat();
    cuts.extend(window::ring_cuts(&boundary));
    window::cut_edges(&mut boundary, cuts);
    let (starts, cuts): (Vec<_>, Vec<_>) =
        each_face(&boundary, |_, face| window::choose_seams(&boundary, face))?.into_iter().unzip();
    window::cut_edges(&mut boundary, cuts.concat());
    let faces =
        each_face(&boundary, |index, face| trims::follow(&boundary, face, starts[index]).and_then(closing::close))?;
    records::archive(&Topology::new(&boundary, faces))
}

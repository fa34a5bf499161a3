//! The bytes of a body: an archive of version 4, with one brep in it.

use billet_brep::Curve;
use glam::DVec2;

use super::geometry;
use super::topology::{Source, Topology, Use};
use crate::archive::{END, GEOMETRY, KIND, LIBRARY_VERSION, MARK, PROPERTIES, RECORD, SETTINGS, UNITS};
use crate::chunk::{GROUP, TABLE_END, Writer};
use crate::{Result, class};

/// The library version that BRL-CAD's own bodies state.
const LIBRARY: i32 = 201_210_245;
/// The tables before the geometry, which must be there though they are empty.
const EMPTY_TABLES: [u32; 11] = [0x16, 0x25, 0x10, 0x23, 0x11, 0x18, 0x19, 0x20, 0x12, 0x22, 0x21];
const HISTORY: u32 = 0x1000_0026;
const RECORD_END: u32 = 0x8200_007F;
const MILLIMETRES: i32 = 2;

fn table(out: &mut Writer, code: u32, body: impl FnOnce(&mut Writer)) {
    out.chunk(code, |out| {
        body(out);
        out.short(TABLE_END, 0);
    });
}

pub fn archive(topology: &Topology) -> Result<Vec<u8>> {
    let (mut out, mut outcome) = (Writer::default(), Ok(()));
    out.raw(MARK).raw(b"       4").chunk(1, |out| _ = out.raw(b"Billet\x1A\0"));
    table(&mut out, PROPERTIES, |out| _ = out.short(LIBRARY_VERSION, LIBRARY));
    table(&mut out, SETTINGS, |out| {
        out.chunk(UNITS, |out| _ = out.ints([100, MILLIMETRES]).numbers([0.001, 1_f64.to_radians(), 0.01]));
    });
    EMPTY_TABLES.into_iter().for_each(|code| table(&mut out, 0x1000_0000 | code, |_| {}));
    table(&mut out, GEOMETRY, |out| {
        out.chunk(RECORD, |out| {
            out.short(KIND, 0x10).object(class::BREP[0], |out| outcome = brep(out, topology)).short(RECORD_END, 0);
        });
    });
    table(&mut out, HISTORY, |_| {});
    let length = i32::try_from(out.bytes.len() + 12).map_err(|_| "it would take more than 2 GiB")?;
    out.chunk(END, |out| _ = out.ints([length]));
    outcome.map(|()| out.bytes)
}

fn list<T>(out: &mut Writer, items: &[T], mut item: impl FnMut(&mut Writer, usize, &T)) {
    out.chunk(GROUP, |out| {
        out.raw(&[0x10]).sizes([items.len()]);
        items.iter().enumerate().for_each(|(index, each)| item(out, index, each));
    });
}

fn brep(out: &mut Writer, topology: &Topology) -> Result<()> {
    let Topology { vertices, edges, trims, loops, faces, surfaces } = topology;
    let curve = |source: &Source| {
        let (curve, range) = match *source {
            Source::Curve(ref curve, range) => (curve.clone(), range),
            Source::Seam { surface, axis, value, range } => surfaces[surface].0.surface.iso(axis, value, range)?,
        };
        if geometry::is_storable(&curve, range) {
            return Ok((curve, range));
        }
        let curve = Curve::from(curve.to_nurbs(range)?);
        Ok((curve.clone(), curve.domain()))
    };
    let curves = edges.iter().map(|edge| curve(&edge.source)).collect::<Result<Vec<_>>>()?;
    let mut outcome = Ok(());
    list(out.raw(&[0x30]), trims, |out, _, trim| geometry::path(out.ints([1]), &trim.trim.path));
    list(out, &curves, |out, _, (curve, range)| geometry::curve(out.ints([1]), curve, *range));
    list(out, surfaces, |out, _, (chart, window)| {
        outcome = outcome.clone().and(geometry::surface(out.ints([1]), &chart.surface, *window));
    });
    list(out, vertices, |out, index, vertex| {
        out.sizes([index]).vectors([vertex.point]).indices(&vertex.edges).numbers([vertex.tolerance]);
    });
    list(out, edges, |out, index, edge| {
        out.sizes([index, index, 0]).numbers(curves[index].1).sizes(edge.vertices).indices(&edge.trims);
        out.numbers([edge.tolerance]).numbers(curves[index].1);
    });
    list(out, trims, |out, index, trim| {
        let domain = trim.trim.path.knots().domain();
        out.sizes([index, index]).numbers(domain).ints([trim.edge.map_or(-1, |edge| edge as i32)]).sizes(trim.vertices);
        out.ints([trim.against.into(), kind(topology, trim), iso(topology, trim)]).sizes([trim.owner]);
        out.numbers([0.0; 2]).numbers(domain).raw(&[0; 48]);
    });
    list(out, loops, |out, index, (trims, face)| {
        out.sizes([index]).indices(trims).sizes([if faces[*face].loops[0] == index { 1 } else { 2 }, *face]);
    });
    list(out, faces, |out, index, face| {
        out.sizes([index]).indices(&face.loops).sizes([face.surface, face.flipped.into(), 0]);
    });
    out.empty_box();
    outcome
}

/// 1 for a free border, 2 if it is joined to another loop, 3 for a seam and 4 for a pole.
fn kind(Topology { edges, trims, .. }: &Topology, trim: &Use) -> i32 {
    match trim.edge.map(|edge| &edges[edge].trims) {
        None => 4,
        Some(mates) if mates.len() == 1 => 1,
        Some(mates) => 1 + mates.iter().filter(|&&mate| trims[mate].owner == trim.owner).count().min(2) as i32,
    }
}

/// 1 or 2 if u or v is constant along a trim; 3 to 6 if it runs along the least u, least v, greatest u or greatest v.
fn iso(topology: &Topology, trim: &Use) -> i32 {
    /// The share of a domain within which openNURBS takes two parameters for the same.
    const SAME: f64 = 8.0 * 1.490_116_119_385e-8;
    let window = topology.surfaces[topology.faces[topology.loops[trim.owner].1].surface].1;
    let size = DVec2::from_array(window.map(|[low, high]| high - low));
    let [start, end] = trim.trim.ends();
    let spread = (end - start).abs() / size;
    let axis = usize::from(spread.x > spread.y);
    let is_along =
        |side: &usize| [start, end].iter().all(|at| (at[axis] - window[axis][*side]).abs() <= SAME * size[axis]);
    match (0..2).find(is_along) {
        _ if !trim.trim.is_straight() || spread[axis] > 2.0 * SAME => 0,
        Some(side) => (3 + axis + 2 * side) as i32,
        None => 1 + axis as i32,
    }
}

//! Reads a boundary. Faces are labelled by their indices, from 0.

use billet_brep::{Boundary, Coedge, Edge, Face};

use crate::Result;
use crate::chunk::{GROUP, Object, Reader};
use crate::curve::{self, Stretch};
use crate::surface::{self, Sheet};

/// The first library that gave edges and trims a domain of their own.
const OWN_DOMAINS: u64 = 200_206_180;
/// The most edges that the stored ones may come to, and the most uses of them.
const MAX_EDGES: usize = 1 << 24;

/// A boundary that is being put together.
#[derive(Default)]
struct Builder {
    boundary: Boundary,
    /// What each stored edge has become: one edge for each piece of its curve.
    edges: Vec<Vec<Coedge>>,
    uses: usize,
}

/// Checks an index against a list.
fn pick<'a, T>(items: &'a [T], index: Option<usize>, what: &str) -> Result<&'a T> {
    index.and_then(|index| items.get(index)).ok_or_else(|| format!("it refers to {what} that does not exist"))
}

impl Builder {
    fn add_edge(&mut self, chain: impl Iterator<Item = Stretch>, backwards: bool) -> Result<()> {
        let mut pieces: Vec<Coedge> = Vec::new();
        for Stretch { curve, range, .. } in chain {
            let piece = self.boundary.add_loose_edge(curve, range);
            if let Some(&last) = pieces.last() {
                self.boundary.edges[piece.edge as usize].vertices[0] = self.boundary.ends(last)[1];
            }
            pieces.push(piece);
        }
        self.edges.push(if backwards { reversed(&pieces).collect() } else { pieces });
        if self.boundary.edges.len() > MAX_EDGES { Err(format!("it has more than {MAX_EDGES} edges")) } else { Ok(()) }
    }

    /// Makes the last edge run between two of the stored vertices.
    fn set_ends(&mut self, vertices: [u32; 2]) {
        let pieces = self.edges.last().map_or(&[][..], Vec::as_slice);
        for (end, piece) in [pieces.first(), pieces.last()].into_iter().enumerate() {
            if let Some(piece) = piece {
                let edge: &mut Edge = &mut self.boundary.edges[piece.edge as usize];
                edge.vertices[end ^ usize::from(piece.reversed)] = vertices[end];
            }
        }
    }

    /// The edges of a loop, given each trim's edge and whether it runs against it. A trim at a pole has none.
    fn chain(&mut self, trims: &[(Option<usize>, bool)]) -> Result<Vec<Coedge>> {
        let mut chain = Vec::new();
        for &(edge, against) in trims.iter().filter(|trim| trim.0.is_some()) {
            let pieces = pick(&self.edges, edge, "an edge")?;
            self.uses += pieces.len();
            if self.uses > MAX_EDGES {
                return Err(format!("its faces have more than {MAX_EDGES} edges"));
            }
            if against { chain.extend(reversed(pieces)) } else { chain.extend(pieces) }
        }
        Ok(chain)
    }

    /// Stored loops have the face on their left in parameter space, whichever side is outside.
    fn add_face(&mut self, sheet: &Sheet, mut loops: Vec<Vec<Coedge>>, flipped: bool) {
        loops.retain(|chain| !chain.is_empty());
        let label = self.boundary.faces.len() as u64;
        let mut face = Face { surface: sheet.surface.clone(), flipped: sheet.turned, loops, label };
        if flipped {
            face.turn_over();
        }
        face.simplify();
        self.boundary.faces.push(face);
    }
}

fn reversed(chain: &[Coedge]) -> impl Iterator<Item = Coedge> {
    chain.iter().rev().map(|piece| Coedge { reversed: !piece.reversed, ..*piece })
}

/// One of the eight lists.
fn list<'a, T>(fields: &mut Reader<'a>, mut item: impl FnMut(&mut Reader<'a>) -> Result<T>) -> Result<Vec<T>> {
    let mut group = fields.chunk_of(GROUP)?;
    let minor = group.minor(1)?;
    let items = group.list(4, &mut item)?;
    // The faces may have ids, and then colours.
    if minor > 0 {
        group.rest();
    }
    group.verify().map(|()| items)
}

/// A list of curves or surfaces. A fault in one matters only if it is used.
fn objects<T>(fields: &mut Reader, read: fn(Object) -> Result<T>) -> Result<Vec<Result<T>>> {
    list(fields, |item| Ok(if item.int()? == 0 { Err("it is missing".into()) } else { read(item.object()?) }))
}

pub fn read(mut fields: Reader) -> Result<Boundary> {
    if fields.clone().byte()? >> 4 == 2 {
        return read_layout_2(fields);
    }
    let has_domains = fields.version >= 3 && fields.writer >= OWN_DOMAINS;
    let mut builder = Builder::default();
    fields.minor(3)?;
    fields.chunk_of(GROUP)?;
    let (curves, surfaces) = (objects(&mut fields, curve::read)?, objects(&mut fields, surface::read)?);
    builder.boundary.vertices =
        list(&mut fields, |item| Ok((item.int()?, item.vector()?, item.list(4, Reader::int)?, item.bytes(8)?).1))?;
    let vertex_count = builder.boundary.vertices.len();
    list(&mut fields, |item| {
        let (index, curve, backwards, part) = (item.int()?, item.index()?, item.int()? != 0, item.span()?);
        let ends = [item.index()?, item.index()?].map(|end| end.filter(|&end| end < vertex_count));
        let (trims, _) = (item.list(4, Reader::int)?, item.bytes(if has_domains { 24 } else { 8 })?);
        // An edge that has been deleted keeps its place.
        if index < 0 || trims.is_empty() {
            return builder.add_edge(std::iter::empty(), false);
        }
        let named = |cause: String| item.fault(format_args!("edge {index}: {cause}"));
        let chain = pick(&curves, curve, "a curve").and_then(|chain| chain.as_ref().map_err(String::clone));
        builder.add_edge(curve::cut(chain.map_err(named)?, part), backwards)?;
        let [Some(start), Some(end)] = ends else { return Err(named("it has no vertex at an end".into())) };
        builder.set_ends([start as u32, end as u32]);
        Ok(())
    })?;
    let trims = list(&mut fields, |item| {
        let (_, edge, _, against, _) = (item.bytes(24)?, item.index()?, item.bytes(8)?, item.int()?, item.bytes(92)?);
        Ok((edge, against != 0))
    })?;
    let loops = list(&mut fields, |item| Ok((item.int()?, item.list(4, Reader::index)?, item.int()?, item.int()?)))?;
    list(&mut fields, |item| {
        let (index, own, surface) = (item.int()?, item.list(4, Reader::index)?, item.index()?);
        let (flipped, _) = (item.int()? != 0, item.int()?);
        let mut add = || {
            let sheet =
                pick(&surfaces, surface, "a surface")?.as_ref().map_err(|cause| format!("its surface: {cause}"))?;
            let mut chains = Vec::new();
            for &number in &own {
                // Slits, and curves and points that lie on the face, bound nothing.
                if let (_, members, ..=2, _) = pick(&loops, number, "a loop")? {
                    let members = members.iter().map(|&trim| pick(&trims, trim, "a trim").copied());
                    chains.push(builder.chain(&members.collect::<Result<Vec<_>>>()?)?);
                }
            }
            builder.add_face(sheet, chains, flipped);
            Ok(())
        };
        if index < 0 {
            Ok(())
        } else {
            add().map_err(|cause: String| item.fault(format_args!("face #{index}: {cause}")))
        }
    })?;
    Ok(builder.boundary)
}

/// The layout of Rhino 2, which has no vertices, and keeps each face's loops and trims with it.
fn read_layout_2(mut fields: Reader) -> Result<Boundary> {
    let (_, faces, edges, _, trims) =
        (fields.byte()?, fields.count(8)?, fields.count(8)?, fields.int()?, fields.count(8)?);
    let mut builder = Builder::default();
    fields.bytes(52)?;
    for _ in 0..trims {
        curve::pieces(&mut fields, 0)?;
    }
    for _ in 0..edges {
        builder.add_edge(curve::pieces(&mut fields, 0)?.concat().into_iter(), false)?;
    }
    let sheets = (0..faces).map(|_| surface::nurbs(&mut fields)).collect::<Result<Vec<_>>>()?;
    for sheet in &sheets {
        let (_, flipped, _) = (fields.bytes(8)?, fields.int()? != 0, fields.bytes(52)?);
        let loops = fields.list(44, |item| {
            item.bytes(40)?;
            let trims = item.list(41, |trim| {
                let (_, edge, against, _) = (trim.bytes(9)?, trim.index()?, trim.int()?, trim.bytes(24)?);
                Ok((edge.filter(|&edge| edge < edges), against != 0))
            });
            builder.chain(&trims?)
        })?;
        builder.add_face(sheet, loops, flipped);
    }
    Ok(builder.boundary)
}

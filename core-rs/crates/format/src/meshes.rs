//! Mesh files as databases, and the meshes of a database as a file.

use std::collections::BTreeSet;
use std::io::{self, Write};

use billet_mesh::{Body, Mesh, Part};
use billet_solid::types::{Bot, BotOrientation};
use billet_solid::{Matrix, Solid};
use foldhash::HashMap;
use indexmap::IndexSet;

use crate::{Combination, Database, Error, Leaf, Name, Object, Properties, Result, Source, Token, assembly};

type Read = fn(&[u8]) -> billet_mesh::Result<billet_mesh::Contents>;

/// The group that holds all of a mesh file.
const TOP: &str = "all";
/// Bounds the export of a tree that repeats itself: its objects, counting each use, and its triangles.
const MAX_USES: usize = 10_000_000;
const MAX_FACES: usize = 100_000_000;

/// Makes a region of each body in the file, under one group.
pub(crate) fn read(source: &Source, parse: Read) -> Result<Database> {
    let (bodies, warnings) = billet_mesh::solidify(parse(&source.bytes).map_err(Error::format)?);
    if bodies.is_empty() {
        return Err(Error::format("it has no faces"));
    }
    let mut database = Database { warnings, ..Database::default() };
    let (stem, units) = (source.stem(), source.options.units.unwrap_or(1.0));
    database.set_title(&stem)?;
    database.set_units(units)?;
    let regions = bodies.into_iter().zip(1000..).map(|(body, id)| database.add_body(body, &stem, id, units));
    let top = Combination::new(regions.collect::<Result<_>>()?, Vec::new())?;
    database.admit(Object::from_combination(TOP, top), &mut Default::default());
    Ok(database)
}

pub(crate) fn read_3mf(source: &Source) -> Result<Database> {
    assembly::load(source, billet_mesh::threemf::read(&source.bytes, source.control)?)
}

pub(crate) fn read_gltf(source: &Source) -> Result<Database> {
    let beside = |name: &str| source.named_file(name).map(|(_, bytes)| bytes.into());
    assembly::load(source, billet_mesh::gltf::read(&source.bytes, &beside, source.control)?)
}

/// A mesh that has been mended.
pub(crate) fn solid_of(Mesh { vertices, faces }: Mesh) -> Solid {
    Solid::Bot(Bot { orientation: BotOrientation::CounterClockwise, vertices, faces, ..Bot::default() })
}

impl Database {
    fn add_body(&mut self, Body { name, solids }: Body, fallback: &str, id: i64, units: f64) -> Result<Leaf> {
        let plain = |c: char| if c.is_alphanumeric() || "._-".contains(c) { c } else { '_' };
        let mut stem: String = (if name.is_empty() { fallback } else { &name }).chars().map(plain).collect();
        if self.get(&format!("{stem}.r")).is_some() {
            stem += &format!("_{id}");
        }
        let (count, mut members) = (solids.len(), Vec::new());
        for (Mesh { mut vertices, faces }, number) in solids.into_iter().zip(1..) {
            vertices.iter_mut().for_each(|vertex| *vertex *= units);
            let bot = Bot { orientation: BotOrientation::CounterClockwise, vertices, faces, ..Bot::default() };
            let name = if count == 1 { format!("{stem}.s") } else { format!("{stem}.s{number}") };
            members
                .push(Leaf::new(self.admit(Object::from_solid(name, &Solid::Bot(bot)), &mut Default::default()), None));
        }
        let mut region = Object::from_combination(format!("{stem}.r"), Combination::new(members, Vec::new())?);
        let properties = Properties {
            region: true,
            region_id: Some(id),
            material_id: Some(1),
            los: Some(100),
            ..Properties::default()
        };
        region.attributes = region.attributes.with_properties(&properties)?;
        Ok(Leaf::new(self.admit(region, &mut Default::default()), None))
    }
}

/// Collects every use of a mesh under the top-level objects, placed as the tree places it.
#[derive(Default)]
struct Export {
    parts: Vec<Part>,
    /// Names of solids that are not meshes, of meshes with no inside, and of combinations with more than unions.
    skipped: [BTreeSet<Name>; 3],
}

const SKIPPED: [&str; 3] = [
    "left out, as they are not meshes",
    "written with no thickness",
    "written without their subtractions and intersections",
];

impl Export {
    fn of(database: &Database) -> Result<Self> {
        // Counting first refuses a tree that repeats itself before it has taken the memory.
        let (mut counts, mut faces) = (HashMap::default(), 0);
        walk(database, |object, _| {
            let count = || as_bot(object).ok().flatten().map_or(0, |bot| bot.faces.len());
            faces += *counts.entry(&object.name).or_insert_with(count);
            if faces > MAX_FACES { Err(past_limits()) } else { Ok(()) }
        })?;
        let mut export = Self::default();
        export.skipped[2] =
            walk(database, |object, matrix| export.add(object, matrix).map_err(|error| error.about(&object.name)))?;
        Ok(export)
    }

    fn add(&mut self, object: &Object, matrix: &Matrix) -> Result<()> {
        let Some(mut bot) = as_bot(object)? else {
            self.skipped[0].insert(object.name.clone());
            return Ok(());
        };
        billet_solid::Primitive::transform(&mut bot, matrix);
        if bot.faces.as_flattened().iter().any(|&index| index as usize >= bot.vertices.len()) {
            return Err(Error::format("a face uses a vertex that does not exist"));
        }
        self.skipped[1].extend(bot.mode.is_plate().then(|| object.name.clone()));
        let mut mesh = Mesh { vertices: bot.vertices, faces: bot.faces };
        match bot.orientation {
            BotOrientation::CounterClockwise => {}
            BotOrientation::Clockwise => mesh.faces.iter_mut().for_each(|face| face.swap(1, 2)),
            BotOrientation::Unoriented => mesh.face_outwards(),
        }
        self.parts.push(Part { name: object.name.to_string(), mesh });
        Ok(())
    }
}

fn as_bot(object: &Object) -> Result<Option<Bot>> {
    Ok(match object.solid()? {
        Solid::Bot(bot) => Some(bot),
        Solid::Ars(ars) => Some(ars.to_bot()),
        Solid::Nmg(nmg) => Some(nmg.to_bot()?),
        _ => None,
    })
}

fn past_limits() -> Error {
    Error::new("limit", format!("the limits are {MAX_USES} uses of objects and {MAX_FACES} triangles"))
}

/// Visits each use of a primitive that is united into a top. Returns the combinations that hold more than unions.
fn walk<'a>(
    database: &'a Database,
    mut visit: impl FnMut(&'a Object, &Matrix) -> Result<()>,
) -> Result<BTreeSet<Name>> {
    let mut pending: Vec<(&Object, Matrix, usize)> =
        database.tops().into_iter().rev().map(|top| (top, Matrix::IDENTITY, 0)).collect();
    let (mut path, mut uses, mut with_booleans) = (IndexSet::new(), 0, BTreeSet::new());
    while let Some((object, matrix, depth)) = pending.pop() {
        path.truncate(depth);
        uses += 1;
        if uses > MAX_USES {
            return Err(past_limits());
        }
        if object.kind.is_primitive() {
            visit(object, &matrix)?;
        } else if object.is_combination() && path.insert(&object.name) {
            let tree = object.combination()?;
            with_booleans.extend((!tree.is_union()).then(|| object.name.clone()));
            for leaf in united(&tree).into_iter().rev() {
                let placed = matrix * leaf.matrix.as_deref().copied().unwrap_or_default();
                pending.extend(database.get(&leaf.name).map(|member| (member, placed, depth + 1)));
            }
        }
    }
    Ok(with_booleans)
}

/// The leaves that are not on the right of a subtraction or an intersection.
fn united(tree: &Combination) -> Vec<&Leaf> {
    let (mut leaves, mut kept, mut starts) = (tree.leaves().iter(), Vec::new(), Vec::new());
    for &token in tree.postfix().iter() {
        if token.operands() == 0 {
            starts.push(kept.len());
            kept.extend(leaves.next());
        } else if token.operands() == 2 {
            let right = starts.pop().unwrap_or_default();
            kept.truncate(if matches!(token, Token::Subtract | Token::Intersect) { right } else { kept.len() });
        }
    }
    kept
}

/// Writes the meshes of `database` with one of the writers of `billet_mesh`.
pub(crate) fn write(
    database: &Database,
    out: &mut dyn Write,
    write: fn(&[Part], &mut dyn Write) -> io::Result<()>,
) -> io::Result<Vec<String>> {
    let export = Export::of(database).map_err(io::Error::other)?;
    if export.parts.is_empty() {
        return Err(io::Error::other("the model has no bot, ars or nmg solid; voxelize it to get a surface"));
    }
    write(&export.parts, out)?;
    let warning = |(names, fate): (&BTreeSet<Name>, &str)| {
        let shown: Vec<&str> = names.iter().take(8).map(|name| &**name).collect();
        format!(
            "{fate}: {}{}",
            shown.join(", "),
            if names.len() > 8 { format!(" and {} more", names.len() - 8) } else { String::new() }
        )
    };
    Ok(export.skipped.iter().zip(SKIPPED).filter(|(names, _)| !names.is_empty()).map(warning).collect())
}

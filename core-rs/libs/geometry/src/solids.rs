//! What the types of solid declare, and what follows from that: `in`, `make`, `l`, measures and edits of meshes.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};

use billet_abi::{Call, Entry, Result, calls};
use billet_format::{Database, Error};
use billet_solid::fields::Schema;
use billet_solid::mged::{Answers, Figures, Ruler, Stop};
use billet_solid::types::{Bot, SolidType};
use billet_solid::{Matrix, Measures, Resources, Solid, SolidError};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::database::wire::Wire;
use crate::database::with_database;

pub const CALLS: &[Entry] = calls![
    ("solid.types", |(): (), _| Ok(Solid::TYPES.iter().map(Declared::of).collect::<Vec<_>>())),
    ("solid.prototype", prototype),
    ("solid.typed", typed),
    ("solid.describe", describe),
    ("solid.measure", measure),
    ("solid.editMeshes", edit_meshes),
];

/// A type of solid.
#[derive(Serialize, TS)]
#[serde(rename_all = "camelCase")]
struct Declared {
    name: &'static str,
    #[ts(type = "unknown")]
    schema: &'static Schema,
    made_as: Vec<&'static str>,
    typed_as: Vec<&'static str>,
}

impl Declared {
    fn of(kind: &SolidType) -> Self {
        let (made_as, typed_as) = (kind.made_as().collect(), kind.typed_as().collect());
        Self { name: kind.name, schema: kind.schema, made_as, typed_as }
    }
}

/// Some solids for an answer. Their buffers follow each other.
fn sent(solids: impl IntoIterator<Item = Solid>, call: &mut Call) -> Vec<Wire> {
    let (wires, buffers): (_, Vec<Vec<Vec<u8>>>) = solids.into_iter().map(Wire::of_solid).unzip();
    call.returned = buffers.into_iter().flatten().collect();
    wires
}

/// Answers with no solid for a word that is not known.
fn prototype((word, center, size): (String, [f64; 3], f64), call: &mut Call) -> Result<Vec<Wire>> {
    let kind = Solid::TYPES.iter().find(|kind| kind.made_as().any(|known| known == word));
    Ok(sent(kind.and_then(|kind| (kind.prototype)(&word, &Ruler { center: center.into(), size })), call))
}

/// Has nothing, and notes whether it was asked.
#[derive(Default)]
struct NoResources(AtomicBool);

impl Resources for NoResources {
    fn object(&self, _: &str) -> Option<(u8, u8, Vec<u8>)> {
        self.0.store(true, Ordering::Relaxed);
        None
    }

    fn file(&self, _: &str) -> io::Result<Vec<u8>> {
        self.0.store(true, Ordering::Relaxed);
        Err(io::ErrorKind::NotFound.into())
    }
}

/// The warnings that tracing would give of a solid.
fn doubts(name: &str, solid: &Solid, warnings: Vec<String>, fault: Option<SolidError>) -> Vec<String> {
    let kind = solid.type_name();
    let invalid = fault.filter(|fault| !matches!(fault, SolidError::Unsupported(_)));
    let warnings = warnings.into_iter().map(|warning| format!("{name} ({kind}): {warning}"));
    warnings.chain(invalid.map(|fault| format!("{name} ({kind}) is invalid: {fault}"))).collect()
}

/// How far `in` has come.
#[derive(Default, Serialize, TS)]
struct Typed {
    /// What to ask for, if there is no solid yet.
    question: Option<String>,
    solids: Vec<Wire>,
    unread: Vec<String>,
    warnings: Vec<String>,
}

fn typed((name, word, words, unit): (String, String, Vec<String>, f64), call: &mut Call) -> Result<Typed> {
    let kind = Solid::TYPES.iter().find(|kind| kind.typed_as().any(|known| known == word));
    let kind = kind.ok_or_else(|| Error::invalid(format!("cannot type in a \"{word}\"")))?;
    let mut answers = Answers { words: words.into_iter(), unit };
    let solid = match (kind.typed)(&word, &mut answers) {
        Ok(solid) => solid,
        Err(Stop::Question(what)) => return Ok(Typed { question: Some(what), ..Typed::default() }),
        Err(Stop::BadWord(message)) => return Err(Error::invalid(message)),
        Err(Stop::Refused(fault)) => return Err(fault.into()),
    };
    // The data or the sketch of a solid may well be made after it.
    let (resources, mut warnings) = (NoResources::default(), Vec::new());
    let fault = solid.prepare(&resources, &mut warnings).err().filter(|_| !resources.0.into_inner());
    let warnings = doubts(&name, &solid, warnings, fault);
    Ok(Typed { question: None, solids: sent([solid], call), unread: answers.words.collect(), warnings })
}

fn describe(
    (handle, name, matrix, unit, detail): (u64, String, Option<Vec<f64>>, f64, u8),
    _: &mut Call,
) -> Result<String> {
    with_database(handle, |database| {
        let object = database.find(&name)?;
        if !Solid::TYPES.iter().any(|kind| kind.minor == object.kind.minor) {
            return Ok("unknown object\n".into());
        }
        let mut solid = object.solid()?;
        solid.transform(&matrix.and_then(|elements| elements.try_into().ok()).map_or(Matrix::IDENTITY, Matrix));
        Ok(solid.describe(&Figures { unit, detail }))
    })
}

/// What is known of a solid.
#[derive(Serialize, TS)]
struct Measured {
    /// There are none if it is invalid, or cannot be traced.
    #[ts(type = "{ volume?: number; area?: number; centroid?: [number, number, number] } | null")]
    measures: Option<Measures>,
    warnings: Vec<String>,
}

fn measure((handle, name): (u64, String), _: &mut Call) -> Result<Measured> {
    with_database(handle, |database| {
        let (solid, mut warnings) = (database.find(&name)?.solid()?, Vec::new());
        let measured = solid.measure(database, &mut warnings);
        Ok(Measured { measures: measured.clone().ok(), warnings: doubts(&name, &solid, warnings, measured.err()) })
    })
}

/// What to make of some meshes.
#[derive(Deserialize, TS)]
#[serde(rename_all = "camelCase")]
enum MeshEdit {
    Flip,
    WindAlike,
    Condense,
    FuseVertices(f64),
    FuseFaces,
    Split,
    Merge,
}

pub fn mesh_named(database: &Database, name: &str) -> Result<Bot> {
    let object = database.find(name)?;
    match (object.kind.word() == "bot").then(|| object.solid()).transpose()? {
        Some(Solid::Bot(mesh)) => mesh.check_indices().map(|()| mesh).map_err(|fault| Error::from(fault).about(name)),
        _ => Err(Error::invalid(format!("{name} is of type {}, not bot", object.kind.word()))),
    }
}

/// Answers with how many vertices the meshes had, and the new meshes.
fn edit_meshes((handle, names, edit): (u64, Vec<String>, MeshEdit), call: &mut Call) -> Result<(usize, Vec<Wire>)> {
    let meshes: Vec<Bot> = with_database(handle, |database| names.iter().map(|it| mesh_named(database, it)).collect())?;
    let each = meshes.iter();
    let edited: Vec<Bot> = match edit {
        MeshEdit::Flip => each.map(Bot::flipped).collect(),
        MeshEdit::WindAlike => each.map(Bot::wound_alike).collect(),
        MeshEdit::Condense => each.map(Bot::condensed).collect(),
        MeshEdit::FuseVertices(tolerance) => each.map(|mesh| mesh.fused_vertices(tolerance)).collect(),
        MeshEdit::FuseFaces => each.map(Bot::fused_faces).collect(),
        MeshEdit::Split => each.flat_map(Bot::split).collect(),
        MeshEdit::Merge => vec![Bot::merged(&meshes)?],
    };
    let vertices: usize = meshes.into_iter().map(|mesh| mesh.vertices.len()).sum();
    Ok((vertices, sent(edited.into_iter().map(Solid::Bot), call)))
}

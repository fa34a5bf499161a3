//! Reading and editing the objects of a database.

use std::collections::BTreeMap;

use billet_abi::{Call, Entry, Partial, Result, calls};
use billet_format::{Attributes, Database, GLOBAL, Kind, Leaf, Object, Token, check_name};
use billet_search::Filter;
use billet_solid::Matrix;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::wire::{Names, Wire};
use super::{edit, with_database};

pub const CALLS: &[Entry] = calls![
    ("database.entry", |named, _| ask(named, |database, name| Ok(database.get(name).map(DirectoryEntry::of)))),
    ("database.references", |named, _| ask(named, |database, name| Ok(Names(database.find(name)?.references())))),
    ("database.referrers", |named, _| ask(named, |database, name| Ok(Names(database.referrers(name))))),
    ("database.nearestName", |named, _| ask(named, |database, name| Ok(database.nearest_name(name).map(String::from)))),
    ("database.attributes", |named, _| ask(named, attributes)),
    ("database.counts", |handle: u64, _| with_database(handle, |database| Ok(Counts::of(database)))),
    ("database.get", get),
    ("database.put", put),
    ("database.addMembers", add_members),
    ("database.setAttributes", set_attributes),
    ("database.setHidden", set_hidden),
    ("database.delete", delete),
    ("database.rename", rename),
    ("database.copy", copy),
    ("database.getRaw", get_raw),
    ("database.putRaw", put_raw),
    ("database.getTcl", get_tcl),
    ("database.putTcl", put_tcl),
    ("database.list", |listed, _| list(listed, |object| object.name.clone()).map(Names)),
    ("database.entries", |listed, _| list(listed, DirectoryEntry::of)),
];

#[derive(Serialize, TS)]
struct DirectoryEntry {
    #[ts(as = "String")]
    name: billet_format::Name,
    r#type: &'static str,
    region: bool,
    hidden: bool,
    size: usize,
    major: u8,
    minor: u8,
}

impl DirectoryEntry {
    fn of(object: &Object) -> Self {
        let (name, kind, hidden, size) = (object.name.clone(), object.kind, object.hidden, object.stored_length());
        Self {
            name,
            r#type: kind.word(),
            region: object.is_region(),
            hidden,
            size,
            major: kind.major,
            minor: kind.minor,
        }
    }
}

#[derive(Default, Serialize, TS)]
struct Counts {
    objects: usize,
    primitives: usize,
    regions: usize,
    groups: usize,
    types: BTreeMap<&'static str, usize>,
}

impl Counts {
    fn of(database: &Database) -> Self {
        let mut counts = Self::default();
        for object in database.objects().filter(|object| &*object.name != GLOBAL) {
            let region = object.is_region();
            counts.objects += 1;
            counts.primitives += usize::from(object.kind.is_primitive());
            counts.regions += usize::from(region);
            counts.groups += usize::from(object.is_combination() && !region);
            *counts.types.entry(object.kind.word()).or_default() += 1;
        }
        counts
    }
}

/// Answers a question about one name.
fn ask<T>((handle, name): (u64, String), answer: fn(&Database, &str) -> Result<T>) -> Result<T> {
    with_database(handle, |database| answer(database, &name))
}

fn attributes(database: &Database, name: &str) -> Result<Vec<(String, String)>> {
    Ok(database.find(name)?.attributes.iter().map(|(key, value)| (key.into_owned(), value.into_owned())).collect())
}

fn list<T>((handle, Partial(filter)): (u64, Partial<Filter>), describe: fn(&Object) -> T) -> Result<Vec<T>> {
    with_database(handle, |database| Ok(filter.apply(database).into_iter().map(describe).collect::<Vec<_>>()))
}

fn get((handle, name): (u64, String), call: &mut Call) -> Result<Wire> {
    let (wire, buffers) = with_database(handle, |database| database.find(&name).and_then(Wire::of))?;
    call.returned = buffers;
    Ok(wire)
}

type AttributeChanges = Vec<(String, Option<String>)>;

fn change_attributes(database: &mut Database, name: &str, changes: &AttributeChanges) -> Result<()> {
    database.change_attributes(name, changes.iter().map(|(key, value)| (key.as_str(), value.as_deref())))
}

fn put(
    (handle, name, wire, changes, hidden): (u64, String, Wire, AttributeChanges, Option<bool>),
    call: &mut Call,
) -> Result<()> {
    let (object, properties) = wire.into_object(&name, &call.buffers)?;
    edit(handle, |database| {
        database.put_body(object)?;
        if let Some(properties) = properties {
            database.update_attributes(&name, |attributes| attributes.with_properties(&properties))?;
        }
        change_attributes(database, &name, &changes)?;
        hidden.map_or(Ok(()), |hidden| database.set_hidden(&name, hidden))
    })
}

/// An operator's token, a name and a matrix.
type NewMember = (u8, String, Option<[f64; 16]>);

fn add_members((handle, name, members): (u64, String, Vec<NewMember>), _: &mut Call) -> Result<()> {
    let member = |(token, name, matrix): NewMember| {
        Ok((Token::from_byte(token).unwrap_or(Token::Leaf), Leaf::checked(&name, matrix.map(Matrix))?))
    };
    edit(handle, |database| database.add_members(&name, members.into_iter().map(member).collect::<Result<_>>()?))
}

fn set_attributes((handle, name, changes): (u64, String, AttributeChanges), _: &mut Call) -> Result<()> {
    edit(handle, |database| change_attributes(database, &name, &changes))
}

fn set_hidden((handle, name, hidden): (u64, String, bool), _: &mut Call) -> Result<()> {
    edit(handle, |database| database.set_hidden(&name, hidden))
}

fn delete((handle, name): (u64, String), _: &mut Call) -> Result<()> {
    edit(handle, |database| database.delete(&name))
}

fn rename((handle, name, new_name): (u64, String, String), _: &mut Call) -> Result<()> {
    edit(handle, |database| database.rename(&name, &new_name))
}

fn copy((source, name, handle, new_name): (u64, String, u64, String), _: &mut Call) -> Result<()> {
    let object = with_database(source, |database| database.find(&name).cloned())?;
    edit(handle, |database| database.put_new(&new_name, object))
}

/// With the attribute block and the body as buffers, all that an object is.
#[derive(Serialize, Deserialize, TS)]
struct RawHead {
    major: u8,
    minor: u8,
    hidden: bool,
}

fn get_raw((handle, name): (u64, String), call: &mut Call) -> Result<RawHead> {
    with_database(handle, |database| {
        let object = database.find(&name)?;
        let head = RawHead { major: object.kind.major, minor: object.kind.minor, hidden: object.hidden };
        call.returned = vec![object.attributes.0.to_vec(), object.body().into_owned()];
        Ok(head)
    })
}

fn put_raw((handle, name, RawHead { major, minor, hidden }): (u64, String, RawHead), call: &mut Call) -> Result<()> {
    let [attributes, body] = call.take_buffers()?;
    let mut object = Object::new(name.as_str(), Kind { major, minor }, body.to_vec());
    (object.attributes, object.hidden) = (Attributes(attributes.to_vec().into()), hidden);
    edit(handle, |database| {
        database.get(&name).map_or_else(|| check_name(&name), |_| Ok(()))?;
        database.put(object);
        Ok(())
    })
}

fn get_tcl((handle, name, key): (u64, String, Option<String>), _: &mut Call) -> Result<String> {
    with_database(handle, |database| {
        let object = database.find(&name)?;
        key.map_or_else(|| object.tcl_form(), |key| object.tcl_value(&key))
    })
}

/// Makes an object if there is a type word, and otherwise adjusts one. Answers with warnings.
fn put_tcl(
    (handle, name, word, words): (u64, String, Option<String>, Vec<String>),
    _: &mut Call,
) -> Result<Vec<String>> {
    edit(handle, |database| {
        let mut warnings = Vec::new();
        match word {
            Some(word) => {
                check_name(&name)?;
                database.put_new(&name, Object::from_tcl(&name, &word, &words, &mut warnings)?)?;
            }
            None => database.put(database.find(&name)?.adjusted(&words, &mut warnings)?),
        }
        Ok(warnings)
    })
}

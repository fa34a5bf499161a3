//! Reading and editing the objects of a database.

use std::collections::BTreeMap;

use billet_abi::{Call, Failure, Handler, Reply};
use billet_format::{Attributes, Database, Error, GLOBAL, Kind, Leaf, Object, Token, check_name};
use billet_search::Filter;
use billet_solid::Matrix;
use serde::{Deserialize, Serialize};

use super::wire::Wire;
use super::{edit, failure, read, with_database};

pub const CALLS: &[(&str, Handler)] = &[
    ("database.entry", |call| ask(call, |database, name| Ok(database.get(name).map(Entry::of)))),
    ("database.references", |call| ask(call, |database, name| Ok(database.find(name)?.references()))),
    ("database.referrers", |call| ask(call, |database, name| Ok(database.referrers(name)))),
    ("database.nearestName", |call| ask(call, |database, name| Ok(database.nearest_name(name).map(String::from)))),
    ("database.attributes", |call| ask(call, attributes)),
    ("database.counts", |call| read(call.request()?, |database| Ok(Counts::of(database)))),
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
    ("database.list", |call| list(call, |object| object.name.clone())),
    ("database.entries", |call| list(call, Entry::of)),
];

#[derive(Serialize)]
struct Entry {
    name: billet_format::Name,
    r#type: &'static str,
    region: bool,
    hidden: bool,
    size: usize,
    major: u8,
    minor: u8,
}

impl Entry {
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

#[derive(Default, Serialize)]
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
fn ask<T: Serialize>(call: Call, answer: fn(&Database, &str) -> Result<T, Error>) -> Result<Reply, Failure> {
    let (handle, name): (u64, String) = call.request()?;
    read(handle, |database| answer(database, &name))
}

fn attributes(database: &Database, name: &str) -> Result<Vec<(String, String)>, Error> {
    Ok(database.find(name)?.attributes.iter().map(|(key, value)| (key.into_owned(), value.into_owned())).collect())
}

fn list<T: Serialize>(call: Call, describe: fn(&Object) -> T) -> Result<Reply, Failure> {
    let (handle, filter): (u64, Filter) = call.request()?;
    read(handle, |database| Ok(filter.apply(database).into_iter().map(describe).collect::<Vec<_>>()))
}

fn get(call: Call) -> Result<Reply, Failure> {
    let (handle, name): (u64, String) = call.request()?;
    let (wire, buffers) = with_database(handle, |database| database.find(&name).and_then(Wire::of).map_err(failure))?;
    Reply::with_buffers(&wire, buffers)
}

type AttributeChanges = Vec<(String, Option<String>)>;

fn change_attributes(database: &mut Database, name: &str, changes: &AttributeChanges) -> Result<(), Error> {
    database.change_attributes(name, changes.iter().map(|(key, value)| (key.as_str(), value.as_deref())))
}

fn put(call: Call) -> Result<Reply, Failure> {
    let (handle, name, wire, changes, hidden): (u64, String, Wire, AttributeChanges, Option<bool>) = call.request()?;
    let (object, properties) = wire.into_object(&name, &call.buffers).map_err(failure)?;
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
type NewMember = (u8, String, Option<Matrix>);

fn add_members(call: Call) -> Result<Reply, Failure> {
    let (handle, name, members): (u64, String, Vec<NewMember>) = call.request()?;
    let member = |(token, name, matrix): NewMember| {
        Ok((Token::from_byte(token).unwrap_or(Token::Leaf), Leaf::checked(&name, matrix)?))
    };
    edit(handle, |database| database.add_members(&name, members.into_iter().map(member).collect::<Result<_, Error>>()?))
}

fn set_attributes(call: Call) -> Result<Reply, Failure> {
    let (handle, name, changes): (u64, String, AttributeChanges) = call.request()?;
    edit(handle, |database| change_attributes(database, &name, &changes))
}

fn set_hidden(call: Call) -> Result<Reply, Failure> {
    let (handle, name, hidden): (u64, String, bool) = call.request()?;
    edit(handle, |database| database.set_hidden(&name, hidden))
}

fn delete(call: Call) -> Result<Reply, Failure> {
    let (handle, name): (u64, String) = call.request()?;
    edit(handle, |database| database.delete(&name))
}

fn rename(call: Call) -> Result<Reply, Failure> {
    let (handle, name, new_name): (u64, String, String) = call.request()?;
    edit(handle, |database| database.rename(&name, &new_name))
}

fn copy(call: Call) -> Result<Reply, Failure> {
    let (source, name, handle, new_name): (u64, String, u64, String) = call.request()?;
    let object = with_database(source, |database| database.find(&name).cloned().map_err(failure))?;
    edit(handle, |database| database.put_new(&new_name, object))
}

/// With the attribute block and the body as buffers, all that an object is.
#[derive(Serialize, Deserialize)]
struct RawHead {
    major: u8,
    minor: u8,
    hidden: bool,
}

fn get_raw(call: Call) -> Result<Reply, Failure> {
    let (handle, name): (u64, String) = call.request()?;
    with_database(handle, |database| {
        let object = database.find(&name).map_err(failure)?;
        let head = RawHead { major: object.kind.major, minor: object.kind.minor, hidden: object.hidden };
        Reply::with_buffers(&head, vec![object.attributes.0.to_vec(), object.body().into_owned()])
    })
}

fn put_raw(mut call: Call) -> Result<Reply, Failure> {
    let (handle, name, RawHead { major, minor, hidden }): (u64, String, RawHead) = call.request()?;
    let [attributes, body] = call.take_buffers()?;
    let mut object = Object::new(name.as_str(), Kind { major, minor }, body.to_vec());
    (object.attributes, object.hidden) = (Attributes(attributes.to_vec().into()), hidden);
    edit(handle, |database| {
        database.get(&name).map_or_else(|| check_name(&name), |_| Ok(()))?;
        database.put(object);
        Ok(())
    })
}

fn get_tcl(call: Call) -> Result<Reply, Failure> {
    let (handle, name, key): (u64, String, Option<String>) = call.request()?;
    read(handle, |database| {
        let object = database.find(&name)?;
        key.map_or_else(|| object.tcl_form(), |key| object.tcl_value(&key))
    })
}

/// Makes an object if there is a type word, and otherwise adjusts one. Answers with warnings.
fn put_tcl(call: Call) -> Result<Reply, Failure> {
    let (handle, name, word, words): (u64, String, Option<String>, Vec<String>) = call.request()?;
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

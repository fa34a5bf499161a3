//! Which objects use which.

use foldhash::HashSet;

use crate::{Database, Kind, Name, Object, text};

impl Object {
    /// The names that it refers to, with repeats: a combination's members, or a primitive's sketch or data.
    pub fn references(&self) -> Vec<Name> {
        match self.combination() {
            Ok(combination) => combination.leaves().iter().map(|leaf| leaf.name.clone()).collect(),
            Err(_) => self.source().into_iter().collect(),
        }
    }

    fn source(&self) -> Option<Name> {
        let body = self.body();
        let name_at = |offset: usize| Some(text::decode(text::until_nul(body.get(offset..)?)?.0).into());
        match self.kind.word() {
            "extrude" => name_at(100),
            "revolve" => name_at(80),
            "dsp" if body.get(138) == Some(&b'o') => name_at(140),
            _ => None,
        }
    }
}

impl Database {
    /// The visible geometry that no other object uses, in natural order.
    pub fn tops(&self) -> Vec<&Object> {
        let used: HashSet<Name> = self.objects().flat_map(Object::references).collect();
        self.sorted(|object| object.kind.major == Kind::GEOMETRY && !object.hidden && !used.contains(&object.name))
    }
}

//! Which objects use which.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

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

/// How many times each object uses each name, keyed by the used name and then the user's.
#[derive(Default)]
pub(crate) struct Users(BTreeMap<(Name, Name), usize>);

impl Users {
    pub fn add(&mut self, user: &Name, used: impl IntoIterator<Item = Name>) {
        used.into_iter().for_each(|name| *self.0.entry((name, user.clone())).or_default() += 1);
    }

    pub fn remove(&mut self, user: &Name, used: impl IntoIterator<Item = Name>) {
        for name in used {
            match self.0.entry((name, user.clone())) {
                Entry::Occupied(mut count) if *count.get() > 1 => *count.get_mut() -= 1,
                Entry::Occupied(count) => drop(count.remove()),
                Entry::Vacant(_) => {}
            }
        }
    }
}

impl Database {
    /// The objects that refer to `name`, in natural order. The first call builds an index that edits then maintain.
    pub fn referrers(&self, name: &str) -> Vec<Name> {
        let Users(uses) = self.users.get_or_init(|| {
            let mut users = Users::default();
            self.objects().for_each(|object| users.add(&object.name, object.references()));
            users
        });
        let from_first = uses.range((Name::from(name), Name::default())..).map(|(pair, _)| pair);
        let mut names: Vec<Name> = from_first.take_while(|pair| &*pair.0 == name).map(|pair| pair.1.clone()).collect();
        names.sort_unstable_by(|a, b| text::natural_order(a, b));
        names
    }

    /// Every name that some object refers to.
    pub fn used_names(&self) -> HashSet<Name> {
        self.objects().flat_map(Object::references).collect()
    }

    /// The visible geometry that no other object uses, in natural order.
    pub fn tops(&self) -> Vec<&Object> {
        let used = self.used_names();
        self.sorted(|object| object.kind.major == Kind::GEOMETRY && !object.hidden && !used.contains(&object.name))
    }
}

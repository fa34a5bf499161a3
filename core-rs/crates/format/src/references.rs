//! Which objects use which.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use crate::{Database, Kind, Name, Object, text};

impl Object {
    /// The names that it refers to, with repeats: a combination's members, or a primitive's sketch or data.
    pub fn references(&self) -> Vec<Name> {
        let mut names = Vec::new();
        self.each_reference(|name| names.push(name.into()));
        names
    }

    fn each_reference(&self, mut visit: impl FnMut(&str)) {
        let offset = match self.kind.word() {
            // A damaged combination refers to as much as can be read.
            "comb" => return self.each_member(|name, _, _| visit(name)).unwrap_or_default(),
            "extrude" => 100,
            "revolve" => 80,
            "dsp" if self.body().get(138) == Some(&b'o') => 140,
            _ => return,
        };
        if let Some((name, _)) = self.body().get(offset..).and_then(text::until_nul) {
            visit(&text::decode(name));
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

    /// The objects of every kind that no object refers to, in no particular order.
    pub fn unused(&self) -> impl Iterator<Item = &Object> {
        let mut used = vec![false; self.objects.len()];
        for object in self.objects() {
            object.each_reference(|name| self.objects.place_of(name).into_iter().for_each(|place| used[place] = true));
        }
        self.objects().zip(used).filter(|(_, used)| !used).map(|(object, _)| object)
    }

    /// The visible geometry that no other object uses, in natural order.
    pub fn tops(&self) -> Vec<&Object> {
        Object::sorted(self.unused().filter(|object| object.kind.major == Kind::GEOMETRY && !object.hidden))
    }
}

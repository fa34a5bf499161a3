//! Objects by name, each name stored once.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use crate::Object;

/// A list of objects with an index of their names. The list is dense and in the order of the file, which keeps a pass
/// over all of them in step with memory.
#[derive(Default)]
pub(crate) struct Directory {
    list: Vec<Object>,
    places: HashTable<u32>,
    hasher: RandomState,
}

impl Directory {
    /// One that takes `count` objects without growing.
    pub fn with_capacity(count: usize) -> Self {
        Self { list: Vec::with_capacity(count), places: HashTable::with_capacity(count), ..Self::default() }
    }

    pub fn place_of(&self, name: &str) -> Option<usize> {
        let found = self.places.find(self.hasher.hash_one(name), |&place| self.list[place as usize].name == name);
        found.map(|&place| place as usize)
    }

    pub fn named(&self, name: &str) -> Option<&Object> {
        self.place_of(name).map(|place| &self.list[place])
    }

    /// The object, to be changed in anything but its name.
    pub fn named_mut(&mut self, name: &str) -> Option<&mut Object> {
        self.place_of(name).map(|place| &mut self.list[place])
    }

    /// Adds an object, or gives it back with the place of the one that has its name.
    pub fn add(&mut self, object: Object) -> Option<(usize, Object)> {
        let Self { list, places, hasher } = self;
        let name_at = |&place: &u32| &*list[place as usize].name;
        let (is_same, rehash) = (|at: &u32| name_at(at) == object.name, |at: &u32| hasher.hash_one(name_at(at)));
        match places.entry(hasher.hash_one(&*object.name), is_same, rehash) {
            Entry::Occupied(entry) => return Some((*entry.get() as usize, object)),
            Entry::Vacant(entry) => entry.insert(u32::try_from(list.len()).expect("fewer than 2³² objects")),
        };
        list.push(object);
        None
    }

    /// Adds an object, and returns the one that had its name.
    pub fn replace(&mut self, object: Object) -> Option<Object> {
        self.add(object).map(|(place, object)| std::mem::replace(&mut self.list[place], object))
    }

    /// Takes an object out. The last one moves into its place.
    pub fn remove(&mut self, name: &str) -> Option<Object> {
        let Self { list, places, hasher } = self;
        let (place, _) = places.find_entry(hasher.hash_one(name), |&at| list[at as usize].name == name).ok()?.remove();
        let object = list.swap_remove(place as usize);
        if let Some(moved) = list.get(place as usize) {
            let entry = places.find_mut(hasher.hash_one(&*moved.name), |&at| at as usize == list.len());
            *entry.expect("every object is indexed") = place;
        }
        Some(object)
    }
}

impl std::ops::Deref for Directory {
    type Target = [Object];

    fn deref(&self) -> &[Object] {
        &self.list
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;
    use crate::Kind;

    #[test]
    fn any_run_of_edits_agrees_with_a_map() {
        let (mut directory, mut map) = (Directory::default(), BTreeMap::new());
        let body = |object: &Object| object.body().into_owned();
        for step in 0..5000_u32 {
            let random = step.wrapping_mul(2_654_435_761) >> 8;
            let (name, bytes) = (format!("{:1$}", random % 97, random as usize % 2 * 20), step.to_be_bytes().to_vec());
            let (was, expected) = match random / 97 % 3 {
                0 => (directory.remove(&name), map.remove(&name)),
                _ => (directory.replace(Object::new(&*name, Kind::ATTRIBUTES, bytes.clone())), map.insert(name, bytes)),
            };
            assert_eq!((was.as_ref().map(body), directory.len()), (expected, map.len()));
        }
        for (name, bytes) in map {
            assert_eq!(directory.place_of(&name).map(|place| body(&directory[place])), Some(bytes));
        }
    }
}

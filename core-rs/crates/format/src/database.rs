//! The directory of a database.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::{fs, io};

use billet_files::Input;
use billet_solid::Resources;
use foldhash::HashMap;

use crate::directory::Directory;
use crate::history::History;
use crate::references::Users;
use crate::{Error, Name, Object, Result};

/// All the objects of one database, by name.
#[derive(Default)]
pub struct Database {
    pub(crate) objects: Directory,
    pub(crate) path: Option<PathBuf>,
    pub(crate) format: Option<&'static str>,
    pub(crate) warnings: Vec<String>,
    pub(crate) users: OnceLock<Users>,
    pub(crate) history: History,
    pub(crate) inputs: Mutex<Vec<Input>>,
}

impl Database {
    /// The name of the format that it was read from.
    pub fn format(&self) -> &'static str {
        self.format.unwrap_or(crate::formats::V5)
    }

    /// What was odd about the file, though it could be read.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Adds an object that has just been read, and returns its name. As in BRL-CAD, the first of several with one
    /// name keeps it and the next are called `A_name`, `B_name` and so on; `repeats` counts them.
    pub(crate) fn admit(&mut self, mut object: Object, repeats: &mut HashMap<Name, usize>) -> Name {
        let stored = object.name.clone();
        while self.get(&object.name).is_some() {
            let count = repeats.entry(stored.clone()).or_default();
            object.name = match ('A'..='Z').nth(*count) {
                Some(letter) => format!("{letter}_{stored}").into(),
                None => format!("{count}_{stored}").into(),
            };
            *count += 1;
        }
        let name = object.name.clone();
        if name != stored {
            self.warnings.push(format!("more than one object is named {stored}; a later one is known as {name}"));
        }
        self.objects.replace(object);
        name
    }

    /// The file that it was read from.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// Keeps this process from writing over a file that the database is made from, for as long as it is open.
    pub fn note_input(&self, path: &Path) {
        let (input, mut inputs) = (Input::hold(path), self.inputs.lock().unwrap_or_else(PoisonError::into_inner));
        if !inputs.contains(&input) {
            inputs.push(input);
        }
    }

    /// The object called `name`.
    pub fn get(&self, name: &str) -> Option<&Object> {
        self.objects.named(name)
    }

    /// The object called `name`, after its place in [`Database::objects`]. Places change with any edit.
    pub fn place_of(&self, name: &str) -> Option<(usize, &Object)> {
        self.objects.place_of(name).map(|place| (place, &self.objects[place]))
    }

    /// The object at a place.
    pub fn at(&self, place: usize) -> Option<&Object> {
        self.objects.get(place)
    }

    /// The object called `name`, or an error that suggests the nearest name.
    pub fn find(&self, name: &str) -> Result<&Object> {
        self.get(name).ok_or_else(|| {
            let hint = self.nearest_name(name).map(|near| format!("; did you mean {near}?")).unwrap_or_default();
            Error::new("not-found", format!("there is no object named {name}{hint}"))
        })
    }

    /// The name that `name` is most likely a misspelling of.
    pub fn nearest_name(&self, name: &str) -> Option<&str> {
        let wanted = name.to_lowercase();
        let allowed = (wanted.len() / 3).clamp(2, 8);
        let candidates = self.objects().filter(|object| object.name.len().abs_diff(name.len()) <= allowed);
        let scored =
            candidates.map(|object| (strsim::osa_distance(&wanted, &object.name.to_lowercase()), &*object.name));
        scored.min().filter(|&(distance, _)| distance <= allowed && distance < wanted.len()).map(|(_, near)| near)
    }

    /// Every object, hidden ones too, in no particular order.
    pub fn objects(&self) -> impl ExactSizeIterator<Item = &Object> {
        self.objects.iter()
    }

    /// The objects that `wanted` accepts, in the natural order of their names.
    pub fn sorted(&self, wanted: impl Fn(&Object) -> bool) -> Vec<&Object> {
        Object::sorted(self.objects().filter(|object| wanted(object)))
    }
}

impl Resources for Database {
    fn object(&self, name: &str) -> Option<(u8, u8, Vec<u8>)> {
        self.get(name).map(|object| (object.kind.major, object.kind.minor, object.body().into_owned()))
    }

    fn file(&self, name: &str) -> io::Result<Vec<u8>> {
        // A device or a pipe that a model names could be read for ever.
        let beside = self.path().and_then(Path::parent).map(|folder| folder.join(name));
        let found = [Some(PathBuf::from(name)), beside].into_iter().flatten().find(|path| path.is_file());
        fs::read(found.inspect(|path| self.note_input(path)).ok_or(io::ErrorKind::NotFound)?)
    }
}

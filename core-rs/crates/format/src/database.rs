//! The directory of a database.

use std::path::{Path, PathBuf};
use std::{fs, io};

use billet_solid::Resources;
use bytes::Bytes;
use foldhash::HashMap;

use crate::v5::{Content, HEADER, Record};
use crate::{Error, Name, Object, Result, text};

/// All the objects of one database, by name.
#[derive(Default)]
pub struct Database {
    objects: HashMap<Name, Object>,
    path: Option<PathBuf>,
}

impl Database {
    /// Reads a file, and keeps no hold on it.
    pub fn open(path: &Path) -> Result<Self> {
        let file = Bytes::from(fs::read(path).map_err(|cause| Error::io("read", path, &cause))?);
        if !file.starts_with(&HEADER) {
            return Err(Error::format(format!("{} is not a BRL-CAD database", path.display())));
        }
        let mut database = Self { path: Some(path.into()), ..Self::default() };
        let mut offset = 0;
        while offset < file.len() {
            let record = Record::read(&file, offset)
                .map_err(|damage| Error::format(format!("{damage} at byte {offset}")).about(path.display()))?;
            if let Content::Object(object) = record.content {
                database.objects.entry(object.name.clone()).or_insert(object);
            }
            offset += record.length;
        }
        Ok(database)
    }

    /// The file that it was read from.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// The object called `name`.
    pub fn get(&self, name: &str) -> Option<&Object> {
        self.objects.get(name)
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
        self.objects.values()
    }

    /// The objects that `wanted` accepts, in the natural order of their names.
    pub fn sorted(&self, wanted: impl Fn(&Object) -> bool) -> Vec<&Object> {
        let mut objects: Vec<&Object> = self.objects().filter(|object| wanted(object)).collect();
        objects.sort_unstable_by(|a, b| text::natural_order(&a.name, &b.name));
        objects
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
        fs::read(found.ok_or(io::ErrorKind::NotFound)?)
    }
}

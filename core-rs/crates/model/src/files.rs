//! The databases that a model draws on: its own, and those of its submodels.

use std::path::{Path, PathBuf};

use billet_format::{Database, Object};
use billet_solid::SolidError;

/// Where an object is.
#[derive(Clone, Copy)]
pub(crate) struct Stored {
    /// 0 for the model's own database.
    pub file: u32,
    pub place: u32,
}

pub(crate) struct Files<'a> {
    main: &'a Database,
    others: Vec<(PathBuf, Database)>,
}

impl<'a> Files<'a> {
    pub fn new(main: &'a Database) -> Self {
        Self { main, others: Vec::new() }
    }

    pub fn database(&self, file: u32) -> &Database {
        file.checked_sub(1).map_or(self.main, |other| &self.others[other as usize].1)
    }

    pub fn seek(&self, file: u32, name: &str) -> Option<Stored> {
        self.database(file).place_of(name).map(|(place, _)| Stored { file, place: place as u32 })
    }

    pub fn object(&self, Stored { file, place }: Stored) -> &Object {
        self.database(file).at(place as usize).expect("a borrowed database keeps its places")
    }

    /// The number of the database called `name`, sought beside database `file` and then as named.
    pub fn open_beside(&mut self, file: u32, name: &str) -> Result<u32, SolidError> {
        let folder = self.database(file).path().and_then(Path::parent).unwrap_or(Path::new(""));
        let path = folder.join(name).canonicalize().unwrap_or_else(|_| name.into());
        if let Some(known) = self.others.iter().position(|(other, _)| *other == path) {
            return Ok(known as u32 + 1);
        }
        let database = Database::open(&path).map_err(|error| SolidError::Invalid(error.message))?;
        self.main.note_input(&path);
        self.others.push((path, database));
        Ok(self.others.len() as u32)
    }
}

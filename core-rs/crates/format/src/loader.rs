//! Gathers the objects of a file that is not v5.

use std::io;
use std::path::Path;

use billet_solid::{Resources, Solid};
use foldhash::HashMap;

use crate::{ColorRange, Database, Name, Object, Result};

/// A database that is being read.
pub(crate) struct Loader {
    pub database: Database,
    /// Rows of the colour table, in the order in which they were met.
    pub colors: Vec<ColorRange>,
    repeats: HashMap<Name, usize>,
}

impl Loader {
    /// Data files are sought beside `path`.
    pub fn new(path: Option<&Path>) -> Result<Self> {
        let mut database = Database { path: path.map(Into::into), ..Database::default() };
        database.set_title("Untitled BRL-CAD Database")?;
        database.set_units(1.0)?;
        Ok(Self { database, colors: Vec::new(), repeats: HashMap::default() })
    }

    pub fn add(&mut self, object: Object) {
        if object.name.is_empty() || object.name.contains('\0') {
            return self.warn("an object with no usable name is left out");
        }
        self.database.admit(object, &mut self.repeats);
    }

    pub fn add_solid(&mut self, name: &str, solid: &Solid) {
        self.add(Object::from_solid(name, solid));
    }

    pub fn warn(&mut self, warning: impl Into<String>) {
        self.database.warnings.push(warning.into());
    }

    pub fn data_file(&self, name: &str) -> io::Result<Vec<u8>> {
        self.database.file(name)
    }

    pub fn finish(mut self) -> Result<Database> {
        if !self.colors.is_empty() {
            let ordered =
                |row: ColorRange| ColorRange { low: row.low.min(row.high), high: row.low.max(row.high), ..row };
            let rows = self.database.color_table().into_iter().chain(self.colors.into_iter().map(ordered));
            self.database.set_color_table(rows.collect())?;
        }
        Ok(self.database)
    }
}

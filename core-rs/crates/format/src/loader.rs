//! Gathers the objects of a file that is not v5.

use std::fmt::Display;
use std::io;
use std::path::Path;

use billet_solid::{Resources, Solid};
use foldhash::HashMap;

use crate::{ColorRange, Combination, Database, Error, Leaf, Name, Object, Properties, ReadOptions, Result, Source};

/// The group that holds all of another program's file.
const TOP: &str = "all";
const FIRST_REGION_ID: i64 = 1000;

/// A database that is being read.
pub struct Loader {
    pub(crate) database: Database,
    /// Rows of the colour table, in the order in which they were met.
    pub(crate) colors: Vec<ColorRange>,
    repeats: HashMap<Name, usize>,
    options: ReadOptions,
    region_count: i64,
}

impl Loader {
    /// Data files are sought beside `path`.
    pub(crate) fn new(path: Option<&Path>) -> Result<Self> {
        let mut database = Database { path: path.map(Into::into), ..Database::default() };
        database.set_title("Untitled BRL-CAD Database")?;
        database.set_units(1.0)?;
        Ok(Self {
            database,
            colors: Vec::new(),
            repeats: HashMap::default(),
            options: ReadOptions::default(),
            region_count: 0,
        })
    }

    pub(crate) fn add(&mut self, object: Object) {
        if object.name.is_empty() || object.name.contains('\0') {
            return self.warn("an object with no usable name is left out");
        }
        self.database.admit(object, &mut self.repeats);
    }

    pub(crate) fn add_solid(&mut self, name: &str, solid: &Solid) {
        self.add(Object::from_solid(name, solid));
    }

    /// Notes something odd about the file.
    pub fn warn(&mut self, warning: impl Into<String>) {
        self.database.warnings.push(warning.into());
    }

    pub(crate) fn data_file(&self, name: &str) -> io::Result<Vec<u8>> {
        self.database.file(name)
    }

    pub(crate) fn finish(mut self) -> Result<Database> {
        if !self.colors.is_empty() {
            let ordered =
                |row: ColorRange| ColorRange { low: row.low.min(row.high), high: row.low.max(row.high), ..row };
            let rows = self.database.color_table().into_iter().chain(self.colors.into_iter().map(ordered));
            self.database.set_color_table(rows.collect())?;
        }
        Ok(self.database)
    }
}

/// For the files of other programs, whose names may repeat, be empty, or hold what a path cannot.
impl Loader {
    /// An empty database that has the file's name as its title.
    pub fn foreign(source: &Source) -> Result<Self> {
        let mut loader = Self { options: source.options, ..Self::new(source.path)? };
        loader.database.set_title(&source.stem())?;
        Ok(loader)
    }

    /// The millimetres in one of the file's units: the user's, or else the `stated` ones, or else 1.
    pub fn unit(&mut self, stated: Option<f64>) -> Result<f64> {
        let unit = self.options.units.or(stated).unwrap_or(1.0);
        if let Some(stated) = stated.filter(|stated| (stated / unit - 1.0).abs() > 1e-9) {
            self.warn(format!("the file's own unit is {stated} mm; it is read as {unit} mm, as asked"));
        }
        self.database.set_units(unit)?;
        Ok(unit)
    }

    /// Reports a part that cannot be read: an error, unless the user asked to go on without such parts.
    pub fn unsupported(&mut self, part: impl Display, reason: impl Display) -> Result<()> {
        if !self.options.skip_unsupported {
            let advice = "--skip-unsupported (skipUnsupported) goes on without it";
            return Err(Error::new("unsupported", format!("cannot read {part}: {reason}; {advice}")));
        }
        self.warn(format!("{part} is left out: {reason}"));
        Ok(())
    }

    /// Adds a solid named `STEM.s`, or much like it.
    pub fn add_named_solid(&mut self, stem: &str, solid: &Solid) -> Name {
        let name = self.free_name(stem, ".s");
        self.database.admit(Object::from_solid(name, solid), &mut self.repeats)
    }

    /// Adds the union of `members` as a region named `STEM.r`, or much like it. Unless `properties` says otherwise, it
    /// is all of material 1, and has the next id from 1000.
    pub fn add_region(&mut self, stem: &str, members: Vec<Leaf>, properties: Properties) -> Result<Name> {
        let properties = Properties {
            region: true,
            region_id: properties.region_id.or(Some(FIRST_REGION_ID + self.region_count)),
            material_id: properties.material_id.or(Some(1)),
            los: properties.los.or(Some(100)),
            ..properties
        };
        self.region_count += 1;
        let mut region = Object::from_combination(self.free_name(stem, ".r"), Combination::new(members, Vec::new())?);
        region.attributes = region.attributes.with_properties(&properties)?;
        Ok(self.database.admit(region, &mut self.repeats))
    }

    /// Adds the union of `members` as a group named `STEM`, or much like it.
    pub fn add_group(&mut self, stem: &str, members: Vec<Leaf>) -> Result<Name> {
        let group = Object::from_combination(self.free_name(stem, ""), Combination::new(members, Vec::new())?);
        Ok(self.database.admit(group, &mut self.repeats))
    }

    /// Ends with the group `all`, of `members`.
    pub fn finish_with_top(mut self, members: Vec<Leaf>) -> Result<Database> {
        self.add(Object::from_combination(TOP, Combination::new(members, Vec::new())?));
        self.finish()
    }

    /// A name that needs no quoting in a path, a glob or a script. Repeats are numbered: `bolt.r`, `bolt_2.r`.
    pub(crate) fn free_name(&mut self, stem: &str, suffix: &str) -> String {
        let plain = |letter: char| if letter.is_alphanumeric() || "._-".contains(letter) { letter } else { '_' };
        let stem: String = stem.trim().trim_start_matches(['.', '-']).chars().map(plain).collect();
        let stem = if stem.is_empty() { "part" } else { &stem };
        let mut name = format!("{stem}{suffix}");
        let uses = self.repeats.entry(name.as_str().into()).or_insert(1);
        while name == TOP || self.database.get(&name).is_some() {
            *uses += 1;
            name = format!("{stem}_{uses}{suffix}");
        }
        name
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn loader(options: ReadOptions) -> Loader {
        Loader::foreign(&Source { options, ..Source::of(Default::default()) }).unwrap()
    }

    #[test]
    fn foreign_names_become_plain_and_unique() {
        let mut loader = loader(ReadOptions::default());
        let names = ["M6 bolt/2", "M6 bolt/2", "", "all", "_GLOBAL", ".."].map(|stem| loader.add_group(stem, vec![]));
        let expected = ["M6_bolt_2", "M6_bolt_2_2", "part", "all_2", "_GLOBAL_2", "part_2"];
        assert_eq!(names.map(|name| name.unwrap().to_string()), expected);
    }

    #[test]
    fn options_decide_the_unit_and_the_fate_of_an_unsupported_part() {
        let mut plain = loader(ReadOptions::default());
        assert_eq!(plain.unit(Some(25.4)), Ok(25.4));
        assert_eq!(plain.unsupported("a sheet", "it has no inside").unwrap_err().code, "unsupported");
        assert!(plain.database.warnings.is_empty());
        let mut asked = loader(ReadOptions { units: Some(10.0), skip_unsupported: true });
        assert_eq!(asked.unit(Some(25.4)), Ok(10.0));
        assert_eq!(asked.unsupported("a sheet", "it has no inside"), Ok(()));
        assert_eq!(asked.database.warnings[1], "a sheet is left out: it has no inside");
    }
}

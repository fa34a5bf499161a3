//! What the two kinds of BRL-CAD output share: a v5 file written record by record, with a region for each value of
//! the grid under the group `voxels`.

use std::io::Read;
use std::path::Path;

use billet_format::{Combination, Database, Error, GLOBAL, Kind, Leaf, Name, Object, Properties, Result, V5_HEADER};

use crate::staged_file::Staging;
use crate::{Field, Header, LegendEntry, StagedFile};

const TITLE: &str = "Voxels from Billet";

pub(super) struct GFile {
    pub file: StagedFile,
    pub header: Header,
    pub entries: Vec<LegendEntry>,
    /// The solids of each entry.
    members: Vec<Vec<Leaf>>,
}

/// Whether the file at `path` is empty or was written here. Any other may be someone's model.
fn is_replaceable(path: &Path) -> bool {
    let mut start = Vec::new();
    let _ = std::fs::File::open(path).and_then(|file| file.take(256).read_to_end(&mut start));
    start.is_empty() || start.windows(TITLE.len()).any(|text| text == TITLE.as_bytes())
}

impl GFile {
    pub fn create(path: &Path, header: &Header) -> Result<Self> {
        if !is_replaceable(path) {
            return Err(Error::new(
                "exists",
                format!("{} is not a grid, and would be lost; remove it or use another name", path.display()),
            ));
        }
        let (entries, mut settings) = (header.entries(), Database::default());
        settings.set_title(TITLE)?;
        settings.set_units(1.0)?;
        let members = vec![Vec::new(); entries.len()];
        let mut file = Self { file: StagedFile::starting(path, V5_HEADER)?, header: header.clone(), entries, members };
        file.put(settings.find(GLOBAL)?)?;
        Ok(file)
    }

    fn put(&mut self, object: &Object) -> Result<()> {
        let mut record = Vec::new();
        object.write(&mut record);
        self.file.append(&record)
    }

    /// Adds a solid to the region of the entry at `rank`.
    pub fn add(&mut self, rank: usize, solid: &billet_solid::Solid) -> Result<()> {
        let name: Name = format!("{}.s{}", self.stem(rank), self.members[rank].len()).into();
        self.members[rank].push(Leaf::new(name.clone(), None));
        self.put(&Object::from_solid(name, solid))
    }

    fn stem(&self, rank: usize) -> String {
        format!("{}{}", self.header.field.name(), self.entries[rank].value)
    }

    pub fn finish(mut self) -> Result<Vec<Staging>> {
        let union = |name: &str, leaves| {
            Combination::new(leaves, Vec::new()).map(|tree| Object::new(name, Kind::COMBINATION, tree.encode()))
        };
        let mut regions = Vec::new();
        for (rank, members) in std::mem::take(&mut self.members).into_iter().enumerate().filter(|it| !it.1.is_empty()) {
            let (name, entry) = (format!("{}.r", self.stem(rank)), &self.entries[rank]);
            let material_id =
                entry.material_id.or(Some(if self.header.field == Field::Material { entry.value.into() } else { 1 }));
            let region_id = entry.region_id.or(Some(1000 + rank as i64));
            let mut region = union(&name, members)?;
            let properties =
                Properties { region: true, region_id, material_id, los: Some(100), ..Properties::default() };
            region.attributes = region.attributes.with_properties(&properties)?;
            self.put(&region)?;
            regions.push(Leaf::new(name, None));
        }
        self.put(&union("voxels", regions)?)?;
        super::closed([self.file])
    }
}

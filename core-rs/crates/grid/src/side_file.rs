//! The files beside a grid that say where it lies and what its numbers stand for.
//!
//! `NAME.EXT.json` belongs to `NAME.EXT` alone, and has a checksum of its values, so it is never taken for another's.
//! `NAME.legend.json` is for programs that look for a legend there. Every grid called `NAME` shares it, so it lists the
//! grids that it describes. One with no list and no checksum is from release 0.1.0, whose grids have no other.

use std::path::{Path, PathBuf};

use billet_format::{Error, Result};
use crc32fast::Hasher;
use serde::{Deserialize, Serialize};

use crate::formats::ends_in;
use crate::legend::{rank, sorted};
use crate::samples::Stored;
use crate::staged_file::Staging;
use crate::{Field, Header, LegendEntry, StagedFile};

const MAX_BYTES: u64 = 1 << 30;
/// The files that may depend on a `NAME.legend.json` with no list. Those that can be loaded come first.
const SHARERS: [&str; 12] = ["npy", "nrrd", "raw", "vti", "zarr", "png", "binvox", "vox", "mcnp", "inp", "h5", "hdf5"];
const LOADABLE: usize = 4;

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
struct SideFile {
    #[serde(flatten)]
    header: Header,
    /// Of the values, in the order and type in which they are loaded.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    crc32: Option<u32>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    more_fields: Vec<FurtherField>,
    /// In a shared file, the names of the grids that it describes.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    grids: Option<Vec<String>>,
}

#[derive(Clone, Serialize, Deserialize)]
struct FurtherField {
    field: Field,
    legend: Vec<LegendEntry>,
    crc32: Option<u32>,
}

fn own_path(grid: &Path) -> PathBuf {
    grid.with_file_name(format!("{}.json", name(grid)))
}

fn shared_path(grid: &Path) -> PathBuf {
    let slices = crate::formats::png_stack::numbered(grid, |_| "slices".into());
    slices.as_deref().filter(|_| ends_in(grid, ".png")).unwrap_or(grid).with_extension("legend.json")
}

fn name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into()
}

impl SideFile {
    fn read(path: &Path) -> Option<Self> {
        path.metadata().ok().filter(|file| file.is_file() && file.len() <= MAX_BYTES)?;
        serde_json::from_slice(&std::fs::read(path).ok()?).ok().filter(|side: &Self| side.header.check().is_ok())
    }

    fn stage(&self, path: &Path) -> Result<Staging> {
        let text = serde_json::to_string_pretty(self).map_err(Error::format)?;
        StagedFile::starting(path, text + "\n")?.close()
    }

    /// The header of the field that `stored` holds, if this file describes it.
    fn describe(&self, stored: &Stored) -> Option<Header> {
        let further = self.more_fields.iter().map(|more| (more.field, &more.legend, more.crc32));
        let mut fields = [(self.header.field, &self.header.legend, self.crc32)].into_iter().chain(further);
        let (field, legend, crc32) = fields.find(|it| stored.field.is_none_or(|field| field == it.0))?;
        let (element, entries) = (field.element(), sorted(legend));
        let is_listed =
            |index| matches!(element.label(&stored.bytes, index), value if value == 0 || rank(&entries, value).is_ok());
        let fits = self.header.layout.shape == stored.shape
            && stored.sample.is(element)
            && match crc32 {
                Some(crc32) => crc32 == crc32fast::hash(&stored.bytes),
                None => entries.is_empty() || !field.has_labels() || (0..stored.bytes.len() / 4).all(is_listed),
            };
        fits.then(|| Header { field, legend: legend.clone(), job: None, ..self.header.clone() })
    }
}

/// What the side files of `grid` say of it. A side file that is there but does not fit adds to `warnings`.
pub(crate) fn header_beside(grid: &Path, stored: &Stored, warnings: &mut Vec<String>) -> Option<Header> {
    let (own, shared) = (own_path(grid), shared_path(grid));
    if own.exists() {
        let header = SideFile::read(&own).and_then(|side| side.describe(stored));
        warnings.extend(header.is_none().then(|| {
            let advice = "if you edited the grid, remove the key crc32 from it";
            format!("{} is damaged or describes other values, so it is not used; {advice}", own.display())
        }));
        return header;
    }
    let is_alike = |listed: &String| Path::new(listed).extension() == grid.extension();
    let side = SideFile::read(&shared).filter(|side| side.grids.as_ref().is_none_or(|it| it.iter().any(is_alike)))?;
    let header = side.describe(stored);
    if header.is_none() && stored.sample.is(side.header.field.element()) {
        warnings.push(format!("{} describes other values, so it is not used", shared.display()));
    }
    header
}

/// The field that a legend beside `grid` is for.
pub(crate) fn field_beside(grid: &Path) -> Option<Field> {
    SideFile::read(&shared_path(grid)).map(|side| side.header.field)
}

struct Output {
    path: PathBuf,
    /// Places among the headers; none for a deck of mixtures or a table.
    fields: Vec<usize>,
    /// Whether it gets a side file of its own.
    own: bool,
}

/// Writes the side files of a job, and retires those that it outdates.
pub(crate) struct SideFiles {
    headers: Vec<Header>,
    /// One for each field that a side file describes.
    checksums: Vec<Option<Hasher>>,
    outputs: Vec<Output>,
}

impl SideFiles {
    pub fn new(headers: &[Header]) -> Self {
        Self { headers: headers.into(), checksums: vec![None; headers.len()], outputs: Vec::new() }
    }

    /// Takes note of an output and its `fields`, and refuses it if its side file would replace something else.
    pub fn add(&mut self, path: &Path, fields: Vec<usize>) -> Result<()> {
        let (own, side) = (!ends_in(path, ".zarr"), own_path(path));
        if own && !fields.is_empty() {
            if side.metadata().is_ok_and(|file| file.len() > 0) && SideFile::read(&side).is_none() {
                let message = format!("{} is in the way of the side file of {}", side.display(), name(path));
                return Err(Error::new("exists", message));
            }
            billet_files::check(&side).map_err(|cause| Error::io("write", &side, &cause))?;
            fields.iter().for_each(|&place| self.checksums[place] = Some(Hasher::new()));
        }
        self.outputs.push(Output { path: path.into(), fields, own });
        Ok(())
    }

    /// Takes the next layer of each field.
    pub fn note(&mut self, layers: &[&[u8]]) {
        for (checksum, layer) in self.checksums.iter_mut().zip(layers) {
            checksum.iter_mut().for_each(|checksum| checksum.update(layer));
        }
    }

    fn describe(&self, first: usize, further: &[usize]) -> SideFile {
        let crc32 = |place: usize| self.checksums[place].clone().map(Hasher::finalize);
        let more = |&place: &usize| {
            let Header { field, legend, .. } = &self.headers[place];
            FurtherField { field: *field, legend: legend.clone(), crc32: crc32(place) }
        };
        let header = Header { job: None, ..self.headers[first].clone() };
        SideFile { header, crc32: crc32(first), more_fields: further.iter().map(more).collect(), grids: None }
    }

    /// The side files, and the paths that must go.
    pub fn finish(self) -> Result<(Vec<Staging>, Vec<PathBuf>)> {
        let (mut files, mut stale, mut seen) = (Vec::new(), Vec::new(), Vec::new());
        for shared in self.outputs.iter().map(|output| shared_path(&output.path)) {
            if !seen.contains(&shared) {
                self.update_shared(&shared, &mut files, &mut stale)?;
                seen.push(shared);
            }
        }
        for Output { path, fields, .. } in self.outputs.iter().filter(|output| output.own) {
            match fields.split_first() {
                Some((&first, further)) => files.push(self.describe(first, further).stage(&own_path(path))?),
                None => stale.extend(SideFile::read(&own_path(path)).map(|_| own_path(path))),
            }
        }
        Ok((files, stale))
    }

    fn update_shared(&self, shared: &Path, files: &mut Vec<Staging>, stale: &mut Vec<PathBuf>) -> Result<()> {
        let outputs = || self.outputs.iter().filter(|output| shared_path(&output.path) == shared);
        let is_output = |grid: &Path| outputs().any(|output| name(&output.path) == name(grid));
        let labelled =
            outputs().flat_map(|output| &output.fields).find(|&&place| !self.headers[place].legend.is_empty());
        if let Some(mut old) = SideFile::read(shared) {
            let sharer = |extension: &&str| shared.with_extension("").with_extension(extension);
            let others: Vec<PathBuf> = match &old.grids {
                Some(grids) => grids.iter().map(|grid| shared.with_file_name(grid)).collect(),
                None => SHARERS.iter().map(sharer).collect(),
            };
            let is_there = |grid: &&PathBuf| grid.exists() || name(grid).contains('%');
            let others: Vec<&PathBuf> = others.iter().filter(is_there).filter(|grid| !is_output(grid)).collect();
            if labelled.is_some() {
                // A grid that has only this file gets a copy of its own before this one is replaced.
                let heirs = SHARERS[..LOADABLE].iter().map(sharer).filter(|grid| others.contains(&grid));
                for heir in heirs.map(|grid| own_path(&grid)).filter(|own| !own.exists()) {
                    files.push(SideFile { grids: None, ..old.clone() }.stage(&heir)?);
                }
            } else if others.is_empty() && outputs().any(|output| is_there(&&output.path)) {
                stale.push(shared.into());
            } else if old.grids.as_ref().is_some_and(|grids| grids.len() != others.len()) {
                old.grids = Some(others.iter().map(|grid| name(grid)).collect());
                files.push(old.stage(shared)?);
            }
        }
        if let Some(&place) = labelled {
            let grids = outputs().filter(|output| output.fields.contains(&place)).map(|output| name(&output.path));
            files.push(SideFile { grids: Some(grids.collect()), ..self.describe(place, &[]) }.stage(shared)?);
        }
        Ok(())
    }
}

//! All the files of one job.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};

use billet_format::{Error, Result};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::decks::{Deck, Filling};
use crate::formats::{Format, GridWriter, Maker, zarr};
use crate::fractions::FractionWriter;
use crate::side_file::SideFiles;
use crate::staged_file::Staging;
use crate::{DeckReport, Field, Header, LegendEntry, Nuclide, Shard, Slice};

/// What some formats can be told.
#[derive(Clone, Debug, Deserialize, TS)]
#[serde(rename_all = "camelCase", default)]
pub struct WriterOptions {
    /// Adds each row's mass to the table of fractions.
    pub fraction_mass: bool,
    /// Whether decks hold mixtures, or one material in each voxel. The default is the format's.
    pub mixtures: Option<bool>,
    /// Voxels whose shares round to the same multiples of this get one mixture.
    pub mixture_step: f64,
    /// Whether a deck with one material in each voxel honours `los`, as mixtures always do.
    pub los: bool,
    /// The nuclides of each material id.
    pub compositions: BTreeMap<u32, Vec<Nuclide>>,
    /// The nuclides of a thin gas that takes the place of void in decks.
    pub gas: Option<Vec<Nuclide>>,
}

impl Default for WriterOptions {
    fn default() -> Self {
        let compositions = BTreeMap::new();
        Self { fraction_mass: false, mixtures: None, mixture_step: 0.01, los: false, compositions, gas: None }
    }
}

/// What there is to say of the finished files.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Report {
    /// What the files lack, or must be told before they are used.
    pub warnings: Vec<String>,
    /// For a shard: how many of its chunks it wrote, and how many were there already.
    pub chunks: Option<[usize; 2]>,
    /// Each deck that holds mixtures or honours `los`, and so holds other amounts than any field does.
    pub decks: Vec<DeckReport>,
}

/// Takes a job layer by layer. Its files appear together when it is finished. Dropping it unfinished leaves no file
/// behind, but for a shard's whole chunks.
pub struct Outputs {
    /// Each with the places among the headers of the fields that it holds.
    writers: Vec<(Box<dyn GridWriter>, Vec<usize>)>,
    decks: Vec<(Deck, Option<usize>)>,
    table: Option<FractionWriter>,
    side_files: SideFiles,
    layers: Vec<Range<usize>>,
    report: Report,
}

impl Outputs {
    /// Starts the files `paths` and the table of `fractions`. There is a header for each field, and `materials` is the
    /// legend of the mixtures. A `shard` writes its part of one Zarr store.
    pub fn create(
        paths: &[PathBuf],
        fractions: Option<&Path>,
        shard: Option<Shard>,
        headers: &[Header],
        materials: &[LegendEntry],
        options: &WriterOptions,
    ) -> Result<Self> {
        let first = headers.first().ok_or_else(|| Error::invalid("a grid needs a field"))?;
        headers.iter().try_for_each(Header::check)?;
        let mut outputs = Self {
            writers: Vec::new(),
            decks: Vec::new(),
            table: fractions.map(|path| FractionWriter::create(path, first, options.fraction_mass)).transpose()?,
            side_files: SideFiles::new(headers),
            layers: Vec::from_iter(Some(0..first.layout.shape[2])),
            report: Report::default(),
        };
        fractions.into_iter().try_for_each(|table| outputs.side_files.add(table, Vec::new()))?;
        match (shard, paths) {
            (Some(shard), [store]) if fractions.is_none() => outputs.add_shard(store, headers, shard)?,
            (Some(_), _) => return Err(Error::invalid("a shard writes one .zarr store and nothing else")),
            (None, _) => paths.iter().try_for_each(|path| outputs.add(path, headers, materials, options))?,
        }
        Ok(outputs)
    }

    fn add_shard(&mut self, store: &Path, headers: &[Header], shard: Shard) -> Result<()> {
        let writer = zarr::Store::open(store, headers, shard)?;
        (self.layers, self.report.chunks) = (writer.layers(), Some(writer.counts()));
        self.writers.push((Box::new(writer), (0..headers.len()).collect()));
        if Format::of(store)?.extension == ".ome.zarr" {
            let name = store.display();
            self.report.warnings.push(format!("shards cannot make a pyramid, so {name} is plain Zarr, not OME-Zarr"));
        }
        Ok(())
    }

    fn add(
        &mut self,
        path: &Path,
        headers: &[Header],
        materials: &[LegendEntry],
        options: &WriterOptions,
    ) -> Result<()> {
        let format = Format::of(path)?;
        format.check_edges(&headers[0])?;
        let fields = match format.maker {
            Maker::Deck { dialect, mixed } if options.mixtures.unwrap_or(mixed) => {
                let deck = Deck::create(path, dialect(), Filling::Mixed, &headers[0], materials, options)?;
                self.decks.push((deck, None));
                Vec::new()
            }
            Maker::Deck { dialect, .. } => {
                let field = format.choose_one(headers)?;
                let los = options.los && headers[field].field == Field::Material;
                let filling = if los { Filling::MajorityWithLos } else { Filling::Majority };
                let deck = Deck::create(path, dialect(), filling, &headers[field], materials, options)?;
                self.decks.push((deck, Some(field)));
                vec![field]
            }
            Maker::One(create) => {
                let field = format.choose_one(headers)?;
                self.writers.push((create(path, &headers[field])?, vec![field]));
                vec![field]
            }
            Maker::Several(create) => {
                self.writers.push((create(path, headers)?, (0..headers.len()).collect()));
                (0..headers.len()).collect()
            }
        };
        self.side_files.add(path, fields)
    }

    /// The z layers that it must be given, in order.
    pub fn layers(&self) -> Vec<Range<usize>> {
        self.layers.clone()
    }

    /// Whether any output reads [`Slice::fields`].
    pub fn wants_fields(&self) -> bool {
        !self.writers.is_empty() || self.decks.iter().any(|(_, field)| field.is_some())
    }

    /// Whether any output reads [`Slice::mixtures`].
    pub fn wants_mixtures(&self) -> bool {
        self.table.is_some() || self.decks.iter().any(|(deck, _)| deck.filling != Filling::Majority)
    }

    /// Takes the next layer.
    pub fn write(&mut self, &Slice { fields, mixtures }: &Slice<'_>) -> Result<()> {
        for (writer, places) in &mut self.writers {
            places.iter().try_for_each(|&place| writer.write_layer(fields[place]))?;
        }
        for (deck, field) in &mut self.decks {
            deck.write(field.map_or(&[], |place| fields[place]), mixtures)?;
        }
        self.side_files.note(fields);
        self.table.iter_mut().try_for_each(|table| table.write(mixtures))
    }

    /// Completes the files, after the last layer.
    pub fn finish(self) -> Result<Report> {
        let (mut report, (mut files, mut stale)) = (self.report, self.side_files.finish()?);
        // Side files come first: should the process be killed between two renames, their checksums tell.
        for (writer, _) in self.writers {
            report.warnings.extend(writer.warnings());
            stale.extend(writer.stale());
            files.extend(writer.finish()?);
        }
        for (deck, _) in self.decks {
            let differs = deck.filling != Filling::Majority;
            let (file, holds, warnings) = deck.finish()?;
            files.push(file);
            report.decks.extend(differs.then_some(holds));
            report.warnings.extend(warnings);
        }
        files.extend(self.table.map(FractionWriter::finish).transpose()?);
        let refused = |path: &Path, cause| Error::io("remove the outdated", path, &cause);
        stale.iter().try_for_each(|path| billet_files::check(path).map_err(|cause| refused(path, cause)))?;
        Staging::commit_all(files)?;
        stale.iter().try_for_each(|path| billet_files::remove(path).map_err(|cause| refused(path, cause)))?;
        Ok(report)
    }
}

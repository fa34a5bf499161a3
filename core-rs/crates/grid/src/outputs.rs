//! All the files of one job.

use std::ops::Range;
use std::path::{Path, PathBuf};

use billet_format::{Error, Result};
use serde::{Deserialize, Serialize};

use crate::fractions::FractionWriter;
use crate::{GridWriter, Header, LegendEntry, Mixtures, Shard, ShardWriter, Slice};

/// What some formats can be told.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub struct WriterOptions {
    /// Adds each row's mass to the table of fractions.
    pub fraction_mass: bool,
}

/// How much of a material a deck holds.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct MaterialTotal {
    /// The material id.
    pub material: u32,
    /// The volume that it would fill at its full density.
    pub volume_mm3: f64,
    /// Its mass, if its density is known.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mass_g: Option<f64>,
}

/// What a deck of mixtures holds, once they are rounded.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct DeckReport {
    /// The deck.
    pub path: PathBuf,
    /// How many distinct mixtures it has.
    pub mixtures: usize,
    /// In rising order of id.
    pub materials: Vec<MaterialTotal>,
}

/// What there is to say of the finished files.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Report {
    /// What the files lack, or must be told before they are used.
    pub warnings: Vec<String>,
    /// For a shard: how many of its chunks it wrote, and how many were there already.
    pub chunks: Option<[usize; 2]>,
    /// Each deck of mixtures.
    pub decks: Vec<DeckReport>,
}

/// Takes a job layer by layer. Dropping it unfinished leaves no file behind, but for a shard's whole chunks.
pub struct Outputs {
    writers: Vec<Box<dyn GridWriter>>,
    table: Option<FractionWriter>,
    layers: Vec<Range<usize>>,
    chunks: Option<[usize; 2]>,
}

impl Outputs {
    /// Starts the files `paths` and the table of `fractions`. There is a header for each field, and `materials` is the
    /// legend of the mixtures. A `shard` writes its part of one Zarr store.
    pub fn create(
        paths: &[PathBuf],
        fractions: Option<&Path>,
        shard: Option<Shard>,
        headers: &[Header],
        _materials: &[LegendEntry],
        options: &WriterOptions,
    ) -> Result<Self> {
        let header = headers.first().ok_or_else(|| Error::invalid("a grid needs a field"))?;
        if headers.len() > 1 && !paths.is_empty() {
            return Err(Error::invalid("a file holds one field"));
        }
        let (mut layers, mut chunks) = (Vec::from_iter(Some(0..header.layout.shape[2])), None);
        let writers: Vec<Box<dyn GridWriter>> = match (shard, paths) {
            (Some(shard), [store]) => {
                let writer = ShardWriter::open(store, header, shard)?;
                (layers, chunks) = (writer.layers(), Some(writer.counts));
                vec![Box::new(writer)]
            }
            _ => paths.iter().map(|path| crate::create(path, header)).collect::<Result<_>>()?,
        };
        let table = fractions.map(|path| FractionWriter::create(path, header, options.fraction_mass)).transpose()?;
        Ok(Self { writers, table, layers, chunks })
    }

    /// The z layers that it must be given, in order.
    pub fn layers(&self) -> Vec<Range<usize>> {
        self.layers.clone()
    }

    /// Whether any output reads [`Slice::fields`].
    pub fn wants_fields(&self) -> bool {
        !self.writers.is_empty()
    }

    /// Whether any output reads [`Slice::mixtures`].
    pub fn wants_mixtures(&self) -> bool {
        self.table.is_some()
    }

    /// Takes the next layer.
    pub fn write(&mut self, slice: &Slice<'_>) -> Result<()> {
        self.write_fields(slice.fields)?;
        self.write_mixtures(slice.mixtures)
    }

    /// Takes the fields of the next layer. They need not keep step with the mixtures.
    pub fn write_fields(&mut self, fields: &[&[u8]]) -> Result<()> {
        self.writers.iter_mut().try_for_each(|writer| writer.write_layer(fields[0]))
    }

    /// Takes the mixtures of the next layer.
    pub fn write_mixtures(&mut self, mixtures: &Mixtures) -> Result<()> {
        self.table.iter_mut().try_for_each(|table| table.write(mixtures))
    }

    /// Completes the files, after the last layer.
    pub fn finish(self) -> Result<Report> {
        let warnings = self.writers.iter().flat_map(|writer| writer.warnings()).collect();
        self.writers.into_iter().try_for_each(GridWriter::finish)?;
        self.table.map_or(Ok(()), FractionWriter::finish)?;
        Ok(Report { warnings, chunks: self.chunks, decks: Vec::new() })
    }
}

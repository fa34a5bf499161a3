//! The file beside a grid that says what its numbers stand for.

use std::path::{Path, PathBuf};

use billet_format::{Error, Result};
use serde::{Deserialize, Serialize};

use crate::{GridWriter, Header, StagedFile};

/// One value of a region or material grid.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct LegendEntry {
    /// The number in the grid.
    pub value: u32,
    /// The region's path, or the material's name.
    pub name: String,
    /// The region's id.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub region_id: Option<i64>,
    /// The region's material id.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub material_id: Option<i64>,
    /// In g/cm³.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub density: Option<f64>,
}

/// The place of `value` among `entries`, which are in rising order.
#[inline]
pub(crate) fn rank(entries: &[LegendEntry], value: u32) -> Result<usize> {
    let missing = |_| Error::invalid(format!("the grid holds the value {value}, which is not in its legend"));
    entries.binary_search_by_key(&value, |entry| entry.value).map_err(missing)
}

/// A name cut down to letters, digits and a few marks, so that no input deck can take it for a command.
pub(crate) fn plain_name(name: &str) -> String {
    name.chars().take(48).map(|c| if c.is_ascii_alphanumeric() || ".-".contains(c) { c } else { '_' }).collect()
}

pub(crate) fn legend_path(grid: &Path) -> PathBuf {
    grid.with_extension("legend.json")
}

/// Writes `NAME.legend.json` along with a grid called `NAME.EXT`: the grid's header, as JSON.
pub(crate) struct WithLegend {
    grid: Box<dyn GridWriter>,
    legend: StagedFile,
}

impl WithLegend {
    pub fn new(grid: Box<dyn GridWriter>, path: &Path, header: &Header) -> Result<Self> {
        let mut legend = StagedFile::create(&legend_path(path))?;
        legend.append(&serde_json::to_vec_pretty(header).map_err(Error::format)?)?;
        legend.append(b"\n")?;
        Ok(Self { grid, legend })
    }
}

impl GridWriter for WithLegend {
    fn write_layer(&mut self, layer: &[u8]) -> Result<()> {
        self.grid.write_layer(layer)
    }

    fn warnings(&self) -> Vec<String> {
        self.grid.warnings()
    }

    fn finish(self: Box<Self>) -> Result<()> {
        self.grid.finish()?;
        self.legend.commit()
    }
}

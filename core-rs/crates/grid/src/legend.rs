//! The file beside a grid that says what its numbers stand for.

use std::path::Path;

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

/// Writes `NAME.legend.json` along with a grid called `NAME.EXT`: the grid's header, as JSON.
pub(crate) struct WithLegend {
    grid: Box<dyn GridWriter>,
    legend: StagedFile,
}

impl WithLegend {
    pub fn new(grid: Box<dyn GridWriter>, path: &Path, header: &Header) -> Result<Self> {
        let mut legend = StagedFile::create(&path.with_extension("legend.json"))?;
        legend.append(&serde_json::to_vec_pretty(header).map_err(Error::format)?)?;
        legend.append(b"\n")?;
        Ok(Self { grid, legend })
    }
}

impl GridWriter for WithLegend {
    fn write_layer(&mut self, layer: &[u8]) -> Result<()> {
        self.grid.write_layer(layer)
    }

    fn finish(self: Box<Self>) -> Result<()> {
        self.grid.finish()?;
        self.legend.commit()
    }
}

//! What the numbers of a grid stand for.

use billet_format::{Error, Result};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// One value of a region or material grid.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(optional_fields)]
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

impl LegendEntry {
    /// The one value of a solid grid.
    pub(crate) fn solid() -> Self {
        Self { value: 1, name: "solid".into(), region_id: None, material_id: None, density: None }
    }
}

/// One entry for each value but 0, in rising order.
pub(crate) fn sorted(legend: &[LegendEntry]) -> Vec<LegendEntry> {
    let mut entries: Vec<LegendEntry> = legend.iter().filter(|entry| entry.value != 0).cloned().collect();
    entries.sort_by_key(|entry| entry.value);
    entries.dedup_by_key(|entry| entry.value);
    entries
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

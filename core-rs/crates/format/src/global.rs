//! What the hidden `_GLOBAL` object holds: the title, the units and the colour table.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use crate::Database;

/// The name of the object that holds the settings.
pub const GLOBAL: &str = "_GLOBAL";
const COLOR_TABLE: &str = "regionid_colortable";

/// The colour of the regions that have none of their own and whose ids lie in a range.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct ColorRange {
    /// The first id.
    pub low: i64,
    /// The last id.
    pub high: i64,
    /// Red, green and blue.
    pub color: [u8; 3],
}

impl Database {
    fn setting(&self, key: &str) -> Option<Cow<'_, str>> {
        self.get(GLOBAL)?.attributes.get(key)
    }

    /// The title.
    pub fn title(&self) -> String {
        self.setting("title").unwrap_or_default().into_owned()
    }

    /// Millimetres per editing unit.
    pub fn units(&self) -> f64 {
        let stored = self.setting("units").and_then(|units| units.trim().parse::<f64>().ok());
        stored.filter(|&units| units > 0.0 && units.is_finite()).unwrap_or(1.0)
    }

    /// The region-id colour table: ranges that do not overlap, in rising order.
    pub fn color_table(&self) -> Vec<ColorRange> {
        let stored = self.setting(COLOR_TABLE).unwrap_or_default();
        let rows = stored.split('}').filter_map(|row| {
            let mut numbers = row.split(['{', ' ', '\t', '\n']).filter_map(|word| word.parse::<i64>().ok());
            let (low, high) = (numbers.next()?, numbers.next()?);
            let mut channel = || numbers.next().map(|level| level.clamp(0, 255) as u8);
            Some(ColorRange { low, high, color: [channel()?, channel()?, channel()?] })
        });
        overlay(rows)
    }
}

/// Lays each range over those before it, cutting or splitting them.
fn overlay(rows: impl IntoIterator<Item = ColorRange>) -> Vec<ColorRange> {
    let mut table: Vec<ColorRange> = Vec::new();
    for row in rows.into_iter().filter(|row| row.low <= row.high) {
        let covered = table.partition_point(|old| old.high < row.low)..table.partition_point(|old| old.low <= row.high);
        let (first, last) = (table[covered.clone()].first(), table[covered.clone()].last());
        let before = first.filter(|old| old.low < row.low).map(|old| ColorRange { high: row.low - 1, ..*old });
        let after = last.filter(|old| old.high > row.high).map(|old| ColorRange { low: row.high + 1, ..*old });
        table.splice(covered, before.into_iter().chain([row]).chain(after));
    }
    table
}

//! What the hidden `_GLOBAL` object holds: the title, the units and the colour table.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::{Database, Error, Kind, Object, Result, text};

/// The name of the object that holds the settings.
pub const GLOBAL: &str = "_GLOBAL";
pub(crate) const COLOR_TABLE: &str = "regionid_colortable";
/// Starts the name of the attribute that MGED's `joint` keeps for each member that it has moved.
const POSED: &str = "joint_pose:";

/// The colour of the regions that have none of their own and whose ids lie in a range.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, TS)]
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

    /// What to say of a database that `joint` has left in a pose.
    pub(crate) fn pose_warning(&self) -> Option<String> {
        let posed =
            self.get(GLOBAL)?.attributes.iter().filter_map(|(key, _)| Some(key.strip_prefix(POSED)?.to_owned()));
        let posed = Some(Vec::from_iter(posed).join(", ")).filter(|list| !list.is_empty())?;
        Some(format!("`joint` has left {posed} posed; `joint unload` puts the model at rest"))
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

    fn set_setting(&mut self, key: &str, value: Option<&str>) -> Result<()> {
        if self.get(GLOBAL).is_none() {
            self.put(Object { hidden: true, ..Object::new(GLOBAL, Kind::ATTRIBUTES, Vec::new()) });
        }
        self.change_attributes(GLOBAL, [(key, value)])
    }

    /// Sets the title.
    pub fn set_title(&mut self, title: &str) -> Result<()> {
        self.set_setting("title", Some(title))
    }

    /// Sets the millimetres per editing unit.
    pub fn set_units(&mut self, units: f64) -> Result<()> {
        if !(units > 0.0 && units.is_finite()) {
            return Err(Error::invalid(format!("the unit must be a positive length, not {units}")));
        }
        self.set_setting("units", Some(&text::exponential(units, 25)))
    }

    /// Sets the colour table. Where ranges overlap, the later one wins.
    pub fn set_color_table(&mut self, rows: Vec<ColorRange>) -> Result<()> {
        if let Some(ColorRange { low, high, .. }) = rows.iter().find(|row| row.low > row.high) {
            return Err(Error::invalid(format!("the range of ids from {low} to {high} is empty")));
        }
        let row = |ColorRange { low, high, color: [r, g, b] }| format!("{{{low} {high} {r} {g} {b}}} ");
        let stored: String = overlay(rows).into_iter().map(row).collect();
        self.set_setting(COLOR_TABLE, Some(stored.as_str()).filter(|stored| !stored.is_empty()))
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

//! The samples of dsp, ebm and vol solids.

use serde::{Deserialize, Serialize};

use crate::key_text::{KeyText, quoted};

/// Where the samples of a dsp, ebm or vol are kept.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[repr(u8)]
pub enum DataSource {
    /// In a file, sought as named and then beside the database.
    #[default]
    File = b'f',
    /// In a binary object of the same database.
    Object = b'o',
}

impl DataSource {
    pub(crate) fn from_code(code: u8) -> Self {
        if code == Self::Object as u8 { Self::Object } else { Self::File }
    }

    /// The source and name that key text gives.
    pub(crate) fn from_keys(keys: &KeyText) -> (Self, String) {
        let name = if keys.text("file").is_empty() { keys.text("name") } else { keys.text("file") };
        (Self::from_code(keys.text("src").bytes().next().unwrap_or_default()), name.to_owned())
    }

    pub(crate) fn quoted(self) -> String {
        quoted(&char::from(self as u8).to_string())
    }
}

//! The samples of dsp, ebm and vol solids.

use serde::{Deserialize, Serialize};

use crate::key_text::{KeyText, quoted};
use crate::{Resources, SolidError};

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

/// The major type of binary objects.
const BINARY: u8 = 9;

impl DataSource {
    /// The bytes of a grid of `size` samples, each `width` bytes long.
    pub(crate) fn load(
        self,
        name: &str,
        size: [u32; 3],
        width: usize,
        resources: &dyn Resources,
    ) -> Result<Vec<u8>, SolidError> {
        let invalid = SolidError::Invalid;
        let [x, y, z] = size;
        if size.iter().any(|&count| count == 0 || count > 1 << 30) {
            return Err(invalid(format!("a grid cannot have {x} × {y} × {z} samples")));
        }
        let mut bytes = match self {
            Self::File => resources
                .file(name)
                .map_err(|error| invalid(format!("its data file \"{name}\" cannot be read: {error}")))?,
            Self::Object => match resources.object(name) {
                Some((BINARY, _, bytes)) => bytes,
                Some(_) => return Err(invalid(format!("its data object \"{name}\" is not a binary object"))),
                None => return Err(invalid(format!("its data object \"{name}\" is missing"))),
            },
        };
        let needed = size.iter().fold(width, |total, &count| total.saturating_mul(count as usize));
        if bytes.len() < needed {
            return Err(invalid(format!(
                "\"{name}\" has {} bytes, but {x} × {y} × {z} samples need {needed}",
                bytes.len()
            )));
        }
        bytes.truncate(needed);
        Ok(bytes)
    }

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

//! The samples of dsp, ebm and vol solids.

use crate::fields::kinds::*;
use crate::key_text::{KeyText, quoted};
use crate::{Resources, SolidError};

choices! {
    /// Where the samples of a dsp, ebm or vol are kept.
    enum DataSource = File {
        /// In a file, sought as named and then beside the database.
        File = b'f', "f";
        /// In a binary object of the same database.
        Object = b'o', "o";
    }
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

    /// The start of the first line that `l` gives.
    pub(crate) fn describe(self, name: &str, width: u32, length: u32) -> String {
        format!("{}=\"{name}\" w={width} n={length}", if self == Self::Object { "object name" } else { "file" })
    }

    /// The source and name that key text gives.
    pub(crate) fn from_keys(keys: &KeyText) -> (Self, String) {
        let name = if keys.text("file").is_empty() { keys.text("name") } else { keys.text("file") };
        (Self::from_code(keys.text("src").bytes().next().unwrap_or_default()).unwrap_or_default(), name.to_owned())
    }

    pub(crate) fn quoted(self) -> String {
        quoted(&char::from(self as u8).to_string())
    }
}

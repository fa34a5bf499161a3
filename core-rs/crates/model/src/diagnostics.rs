//! Decides which faults in a model are warnings and which are errors.

use std::collections::HashSet;

use billet_format::{Error, Result};
use billet_solid::SolidError;

use crate::SceneOptions;

/// Gathers the warnings about a model, as it is made and as it is used.
pub struct Diagnostics {
    pub(crate) options: SceneOptions,
    seen: HashSet<String>,
    /// In the order in which they were first met.
    pub warnings: Vec<String>,
}

impl Diagnostics {
    /// None yet.
    pub fn new(options: SceneOptions) -> Self {
        Self { options, seen: HashSet::new(), warnings: Vec::new() }
    }

    /// Says `message` once, however many paths lead to its cause.
    pub fn warn(&mut self, message: String) {
        if self.seen.insert(message.clone()) {
            self.warnings.push(message);
        }
    }

    /// Reports something that counts as empty unless the options are strict.
    pub fn empty(&mut self, error: Error) -> Result<()> {
        if self.options.strict {
            return Err(error);
        }
        self.warn(format!("{error}; it counts as empty"));
        Ok(())
    }

    /// Reports a solid that cannot be used.
    pub fn solid(&mut self, name: &str, kind: &str, fault: SolidError) -> Result<()> {
        match fault {
            SolidError::Unsupported(reason) if self.options.skip_unsupported => {
                self.warn(format!("{name} ({kind}) is left out: {reason}"));
                Ok(())
            }
            SolidError::Unsupported(reason) => Err(Error::new(
                "unsupported",
                format!(
                    "cannot trace {name} ({kind}): {reason}; --skip-unsupported (skipUnsupported) goes on without it"
                ),
            )),
            SolidError::Invalid(reason) | SolidError::Malformed(reason) => {
                self.empty(Error::new("invalid-geometry", format!("{name} ({kind}) is invalid: {reason}")))
            }
        }
    }
}

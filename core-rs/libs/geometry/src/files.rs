//! Lets the writer in TypeScript and the one here respect each other's inputs.

use std::path::PathBuf;

use billet_abi::{Entry, Handles, calls};
use billet_files::Input;

static HOLDS: Handles<Vec<Input>> = Handles::new("hold on inputs");

pub const CALLS: &[Entry] = calls![
    ("files.isInput", |path: PathBuf, _| Ok(Input::is_at(&path))),
    ("files.hold", |paths: Vec<PathBuf>, _| Ok(HOLDS.insert(paths.iter().map(|path| Input::hold(path)).collect()))),
    ("files.release", |handle: u64, _| Ok(HOLDS.remove(handle).is_some())),
];

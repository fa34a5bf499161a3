//! Lets the writer in TypeScript and the one here respect each other's inputs.

use std::path::PathBuf;

use billet_abi::{Call, Failure, Handler, Handles, Reply};
use billet_files::Input;

static HOLDS: Handles<Vec<Input>> = Handles::new("hold on inputs");

pub const CALLS: &[(&str, Handler)] = &[
    ("files.isInput", |call| Reply::of(&Input::is_at(&call.request::<PathBuf>()?))),
    ("files.hold", hold),
    ("files.release", |call| Reply::of(&HOLDS.remove(call.request()?).is_some())),
];

fn hold(call: Call) -> Result<Reply, Failure> {
    let paths: Vec<PathBuf> = call.request()?;
    Reply::of(&HOLDS.insert(paths.iter().map(|path| Input::hold(path)).collect()))
}

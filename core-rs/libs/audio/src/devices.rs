//! The system's devices and its clock.

use billet_abi::{Entry, calls};

pub const CALLS: &[Entry] = calls![
    ("devices", |(), _| Ok(billet_sound::list_devices())),
    ("system_time", |(), _| Ok(billet_sound::system_time())),
];

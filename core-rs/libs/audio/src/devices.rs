//! The system's devices and its clock.

use billet_abi::{Handler, Reply};

pub const CALLS: &[(&str, Handler)] = &[
    ("devices", |_| Reply::of(&billet_sound::list_devices())),
    ("system_time", |_| Reply::of(&billet_sound::system_time())),
];

//! The front of the single binary: unpacks the files appended to it into the cache, once, and runs the Deno among them.

mod payload;

use std::env;
use std::fs;
use std::io::{self, Error};
use std::path::{self, Path, PathBuf};
use std::process::{self, Command, ExitCode};

use payload::Payload;

const DENO: &str = if cfg!(windows) { "deno.exe" } else { "deno" };

fn main() -> ExitCode {
    let Err(error) = unpacked().and_then(|home| run(&home));
    eprintln!("billet: {error}");
    ExitCode::FAILURE
}

/// The same rule as in `ffi/cache_folder.ts`.
fn cache_folder() -> io::Result<PathBuf> {
    let variable = |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let base = if cfg!(windows) {
        variable("LOCALAPPDATA")
    } else {
        let below_home = if cfg!(target_os = "macos") { "Library/Caches" } else { ".cache" };
        variable("XDG_CACHE_HOME").or_else(|| Some(variable("HOME")?.join(below_home)))
    };
    let folder = variable("BILLET_CACHE").or_else(|| Some(base?.join("billet")));
    path::absolute(folder.ok_or_else(|| Error::other("there is no home folder; set BILLET_CACHE to a folder"))?)
}

/// The folder that holds this binary's files.
fn unpacked() -> io::Result<PathBuf> {
    let payload = Payload::open(&env::current_exe()?)?;
    let home = cache_folder()?.join("bin").join(&payload.id);
    if !home.join(DENO).exists() {
        unpack(payload, &home).map_err(|error| {
            Error::other(format!("cannot unpack into {}: {error}; BILLET_CACHE chooses the place", home.display()))
        })?;
    }
    Ok(home)
}

/// Processes take turns, and the folder appears whole or not at all.
fn unpack(payload: Payload, home: &Path) -> io::Result<()> {
    fs::create_dir_all(home.with_file_name(""))?;
    let turn = fs::File::create(home.with_extension("lock"))?;
    turn.lock()?;
    if home.join(DENO).exists() {
        return Ok(());
    }
    let draft = home.with_extension("part");
    for leftover in [&draft, home].into_iter().filter(|folder| folder.exists()) {
        fs::remove_dir_all(leftover)?;
    }
    payload.unpack(&draft)?;
    fs::rename(draft, home)
}

/// Returns only if Deno cannot be started.
fn run(home: &Path) -> io::Result<std::convert::Infallible> {
    let mut deno = Command::new(home.join(DENO));
    deno.args(["run", "--allow-all", "--cached-only", "--config"])
        .args([home.join("deno.json"), home.join("main.ts")])
        .args(env::args_os().skip(1))
        .env("DENO_DIR", home.join("compiled"))
        .env("DENO_NO_UPDATE_CHECK", "1");
    let status = hand_over(&mut deno)
        .map_err(|error| Error::other(format!("cannot run {DENO} in {}: {error}", home.display())))?;
    process::exit(status)
}

#[cfg(unix)]
fn hand_over(command: &mut Command) -> io::Result<i32> {
    Err(std::os::unix::process::CommandExt::exec(command))
}

#[cfg(windows)]
#[allow(unsafe_code)]
fn hand_over(command: &mut Command) -> io::Result<i32> {
    #[link(name = "kernel32")]
    unsafe extern "system" {
        safe fn SetConsoleCtrlHandler(handler: extern "system" fn(u32) -> i32, add: i32) -> i32;
    }
    // Ctrl-C reaches Deno too, and is for it to act on.
    extern "system" fn ignore(_event: u32) -> i32 {
        1
    }
    SetConsoleCtrlHandler(ignore, 1);
    Ok(command.status()?.code().unwrap_or(1))
}

//! The lock of a file on Windows.
#![allow(unsafe_code)]

use std::fs::{File, TryLockError};
use std::io::Error;
use std::os::windows::io::AsRawHandle;

use windows_sys::Win32::Foundation::ERROR_LOCK_VIOLATION;
use windows_sys::Win32::Storage::FileSystem::{LOCKFILE_EXCLUSIVE_LOCK, LOCKFILE_FAIL_IMMEDIATELY, LockFileEx};
use windows_sys::Win32::System::IO::OVERLAPPED;

/// Locks one byte at 2⁶², which no file reaches. A lock on Windows keeps readers from the bytes that it covers, so one
/// on the whole file, as `File::try_lock` takes, would shut them out of an open database. It conflicts with such a one.
pub fn try_lock(file: &File, exclusive: bool) -> Result<(), TryLockError> {
    let mut place = OVERLAPPED::default();
    place.Anonymous.Anonymous.OffsetHigh = 1 << 30;
    let flags = LOCKFILE_FAIL_IMMEDIATELY | if exclusive { LOCKFILE_EXCLUSIVE_LOCK } else { 0 };
    // SAFETY: the handle is open and not overlapped, so the call has finished with `place` when it returns.
    if unsafe { LockFileEx(file.as_raw_handle(), flags, 0, 1, 0, &mut place) } != 0 {
        return Ok(());
    }
    let cause = Error::last_os_error();
    let busy = cause.raw_os_error() == Some(ERROR_LOCK_VIOLATION as i32);
    Err(if busy { TryLockError::WouldBlock } else { TryLockError::Error(cause) })
}

//! An allocator for libraries that fill large arrays, where faulting pages in 4 KiB at a time costs as much as the work.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};

/// The system's allocator, which on Linux also asks for huge pages under large blocks.
pub struct HugePages;

#[cfg(target_os = "linux")]
fn advised(block: *mut u8, size: usize) -> *mut u8 {
    const LARGE: usize = 4 << 20;
    if size >= LARGE && !block.is_null() {
        // SAFETY: the advice changes no content, and covers only the pages that the block lies in. Covering all of them
        // keeps the block's mapping in one piece, so that it can still grow in place.
        unsafe {
            let lead = block.addr() % libc::sysconf(libc::_SC_PAGESIZE) as usize;
            libc::madvise(block.wrapping_sub(lead).cast(), lead + size, libc::MADV_HUGEPAGE);
        }
    }
    block
}

#[cfg(not(target_os = "linux"))]
fn advised(block: *mut u8, _: usize) -> *mut u8 {
    block
}

impl HugePages {
    /// Asks the same for a caller's array that is about to be filled.
    pub fn ask_for(array: &mut [u8]) {
        advised(array.as_mut_ptr(), array.len());
    }
}

// SAFETY: each method hands its arguments to `System` unchanged, and returns what that gives.
unsafe impl GlobalAlloc for HugePages {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        advised(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // A zeroed block is often left mostly untouched, and then small pages take less memory.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        advised(unsafe { System.realloc(block, layout, size) }, size)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}

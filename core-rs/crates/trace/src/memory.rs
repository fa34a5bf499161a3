//! Gives memory back to the system between the stages of preparing a very large scene. The C allocator keeps what one
//! stage frees, while the next stage's arrays are too large to go there, so the process would hold both.

#![allow(unsafe_code)]

/// Below this many solids there is too little to gain.
pub(crate) const MANY_SOLIDS: usize = 1 << 16;

/// Releases the pages of blocks that have been freed.
pub(crate) fn release_freed() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: it takes no pointer, and touches only memory that is free.
    unsafe {
        libc::malloc_trim(0);
    }
}

/// Releases the pages that lie wholly in the room after the end of `list`.
pub(crate) fn release_spare<T>(list: &mut Vec<T>) {
    #[cfg_attr(not(target_os = "linux"), allow(unused_variables))]
    let spare = list.spare_capacity_mut().as_mut_ptr_range();
    #[cfg(target_os = "linux")]
    // SAFETY: the pages belong to `list` alone and hold no values. They stay mapped, and read as zeros.
    unsafe {
        let page = libc::sysconf(libc::_SC_PAGESIZE) as usize;
        let (start, end) = (spare.start.addr().next_multiple_of(page), spare.end.addr() / page * page);
        if start < end {
            libc::madvise(spare.start.with_addr(start).cast(), end - start, libc::MADV_DONTNEED);
        }
    }
}

/// Moves `more` to the end of `list`. If it is long, its pages are released as they empty.
pub(crate) fn append_releasing<T>(list: &mut Vec<T>, mut more: Vec<T>) {
    if more.capacity() < MANY_SOLIDS {
        return list.append(&mut more);
    }
    more.reverse();
    while !more.is_empty() {
        list.extend(more.drain(more.len().saturating_sub(MANY_SOLIDS / 4)..).rev());
        release_spare(&mut more);
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn appending_keeps_the_order() {
        for length in [0, 5, 100_001] {
            let mut list = vec![0, 1];
            super::append_releasing(&mut list, (2..2 + length).collect());
            assert!(list.into_iter().eq(0..2 + length));
        }
    }

    #[test]
    fn releasing_keeps_every_value() {
        let mut list: Vec<u32> = (1..=100_000).collect();
        for length in [100_000, 77_777, 1024, 1, 0] {
            list.truncate(length);
            super::release_spare(&mut list);
            super::release_freed();
            assert!(list.iter().copied().eq(1..=length as u32));
        }
    }
}

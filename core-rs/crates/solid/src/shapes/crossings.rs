//! The crossings of a packet's rays with the faces of one shape, kept in order for all lanes at once.

use std::cell::RefCell;

use crate::packet::{LANES, LaneSet, Lanes, any_lane, lanes_where, ordered};

/// Each crossing passes through every rank, so a ray's crossings past this many are sorted on their own.
const MOST_RANKS: usize = 48;

/// A ray passing through a face.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Crossing {
    pub distance: f64,
    pub face: u32,
    /// Whether it goes in; for a triangle, whether it sees the corners run counter-clockwise.
    pub front: bool,
}

/// At most one crossing for each lane.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(64))]
pub(crate) struct Rank {
    /// Infinite where there is none.
    pub distance: Lanes,
    /// Twice the face, plus one for a front.
    pub tag: [u64; LANES],
}

impl Rank {
    pub const EMPTY: Self = Self { distance: [f64::INFINITY; LANES], tag: [0; LANES] };

    #[inline(always)]
    pub fn set(&mut self, lane: usize, Crossing { distance, face, front }: Crossing) {
        (self.distance[lane], self.tag[lane]) = (distance, u64::from(face) << 1 | u64::from(front));
    }

    #[inline(always)]
    pub fn get(&self, lane: usize) -> Crossing {
        Crossing { distance: self.distance[lane], face: (self.tag[lane] >> 1) as u32, front: self.tag[lane] & 1 == 1 }
    }

    #[inline(always)]
    pub fn holds(&self, lane: usize) -> bool {
        self.distance[lane] < f64::INFINITY
    }
}

#[derive(Default)]
pub(crate) struct Crossings {
    /// The nearest crossing of each lane, then the next, and so on.
    pub ranks: Vec<Rank>,
    /// The lanes that have more, and those crossings in no order.
    pub spilled: u32,
    beyond: [Vec<Crossing>; LANES],
    lane: Vec<Crossing>,
}

thread_local! {
    static CROSSINGS: RefCell<Crossings> = RefCell::default();
}

impl Crossings {
    /// Lends `action` this thread's crossings, emptied.
    #[inline]
    pub fn with(action: impl FnOnce(&mut Self)) {
        CROSSINGS.with_borrow_mut(|crossings| {
            crossings.ranks.clear();
            LaneSet(std::mem::take(&mut crossings.spilled)).for_each(|lane| crossings.beyond[lane].clear());
            action(crossings);
        });
    }

    /// Puts each crossing of `new` in its place.
    #[inline(always)]
    pub fn insert(&mut self, mut new: Rank) {
        for rank in &mut self.ranks {
            let old = *rank;
            for lane in 0..LANES {
                let (known, added) = (old.distance[lane], new.distance[lane]);
                (rank.distance[lane], new.distance[lane]) = ordered(known, added);
                // A swap by masking, as the compiler turns a choice of what to store into a branch.
                let swap = (old.tag[lane] ^ new.tag[lane]) & u64::from(added < known).wrapping_neg();
                (rank.tag[lane], new.tag[lane]) = (old.tag[lane] ^ swap, new.tag[lane] ^ swap);
            }
        }
        if any_lane(|lane| new.holds(lane)) {
            if self.ranks.len() < MOST_RANKS { self.ranks.push(new) } else { self.spill(new) }
        }
    }

    #[cold]
    fn spill(&mut self, rank: Rank) {
        for lane in lanes_where(|lane| rank.holds(lane)) {
            self.beyond[lane].push(rank.get(lane));
            self.spilled |= 1 << lane;
        }
    }

    /// One lane's crossings, from the nearest.
    pub fn of_lane(&mut self, lane: usize) -> &mut Vec<Crossing> {
        self.lane.clear();
        self.lane.extend(self.ranks.iter().take_while(|rank| rank.holds(lane)).map(|rank| rank.get(lane)));
        self.beyond[lane].sort_unstable_by(|a, b| a.distance.total_cmp(&b.distance));
        self.lane.append(&mut self.beyond[lane]);
        &mut self.lane
    }
}

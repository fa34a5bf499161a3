//! Which faces share which edges.

use std::hash::BuildHasher;

use foldhash::quality::FixedState;

use crate::{Face, Mesh, edges};

/// One face's use of an edge.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Use(u64);

impl Use {
    fn high(self) -> u32 {
        (self.0 >> 32) as u32
    }

    pub fn face(self) -> usize {
        (self.0 as u32 >> 1) as usize
    }

    /// Whether the face runs from the lower vertex to the higher.
    pub fn rising(self) -> bool {
        self.0 & 1 == 1
    }
}

/// How many more of an edge's faces run up it than down it.
pub fn imbalance(uses: &[Use]) -> isize {
    uses.iter().map(|it| if it.rising() { 1 } else { -1 }).sum()
}

/// The uses of all edges, filed under their lower vertices.
pub struct Edges {
    ends: Vec<usize>,
    uses: Vec<Use>,
}

impl Edges {
    pub fn of(mesh: &Mesh) -> Self {
        let mut ends = vec![0; mesh.vertices.len()];
        mesh.faces.iter().flat_map(|&face| edges(face)).for_each(|[a, b]| ends[a.min(b) as usize] += 1);
        let mut total = 0;
        ends.iter_mut().for_each(|end| total += std::mem::replace(end, total));
        let mut uses = vec![Use::default(); total];
        for (&corners, face) in mesh.faces.iter().zip(0_u64..) {
            for [a, b] in edges(corners) {
                let end = &mut ends[a.min(b) as usize];
                uses[*end] = Use(u64::from(a.max(b)) << 32 | face << 1 | u64::from(a < b));
                *end += 1;
            }
        }
        let mut start = 0;
        ends.iter().for_each(|&end| uses[std::mem::replace(&mut start, end)..end].sort_unstable());
        Self { ends, uses }
    }

    /// Each edge, with the lower vertex first, and its uses.
    pub fn iter(&self) -> impl Iterator<Item = ([u32; 2], &[Use])> {
        let starts = std::iter::once(&0).chain(&self.ends);
        starts.zip(&self.ends).zip(0..).flat_map(|((&start, &end), low)| {
            self.uses[start..end].chunk_by(|a, b| a.high() == b.high()).map(move |uses| ([low, uses[0].high()], uses))
        })
    }

    /// The patch of each of `faces` faces, and how many there are. A patch is joined by edges that only two faces share.
    pub fn patches(&self, faces: usize) -> (Vec<usize>, usize) {
        let mut sets = Sets::new(faces);
        self.iter().filter(|(_, uses)| uses.len() == 2).for_each(|(_, uses)| sets.join(uses[0].face(), uses[1].face()));
        sets.numbered()
    }
}

/// Numbers that are being gathered into sets.
pub struct Sets(Vec<u32>);

impl Sets {
    pub fn new(count: usize) -> Self {
        Self((0..count as u32).collect())
    }

    /// The least member of the set.
    pub fn root(&mut self, mut member: usize) -> usize {
        while self.0[member] as usize != member {
            self.0[member] = self.0[self.0[member] as usize];
            member = self.0[member] as usize;
        }
        member
    }

    pub fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.root(a), self.root(b));
        self.0[a.max(b)] = a.min(b) as u32;
    }

    /// The number of each member's set, in the order of their least members, and how many sets there are.
    pub fn numbered(self) -> (Vec<usize>, usize) {
        let (mut numbers, mut count) = (Vec::with_capacity(self.0.len()), 0);
        for (member, parent) in self.0.into_iter().enumerate() {
            numbers.push(if parent as usize == member { count } else { numbers[parent as usize] });
            count += usize::from(parent as usize == member);
        }
        (numbers, count)
    }
}

/// The number of each vertex's connected part, and how many there are.
pub fn joined_vertices(mesh: &Mesh) -> (Vec<usize>, usize) {
    let mut sets = Sets::new(mesh.vertices.len());
    for &[a, b, c] in &mesh.faces {
        sets.join(a as usize, b as usize);
        sets.join(a as usize, c as usize);
    }
    sets.numbered()
}

/// Sorts labelled items into `count` lists.
pub fn grouped<T>(count: usize, items: impl IntoIterator<Item = (usize, T)>) -> Vec<Vec<T>> {
    let mut groups = Vec::from_iter(std::iter::repeat_with(Vec::new).take(count));
    items.into_iter().for_each(|(label, item)| groups[label].push(item));
    groups
}

/// Sums of these tell sets of edges apart, in a fraction of the time of matching them up.
pub fn edge_hash([from, to]: [u32; 2]) -> u64 {
    FixedState::default().hash_one(u64::from(from) << 32 | u64::from(to))
}

/// Whether each edge is crossed as often one way as the other. Then every ray leaves as often as it enters.
pub fn is_closed(faces: &[Face]) -> bool {
    let all = faces.iter().flat_map(|&face| edges(face));
    all.fold(0_u64, |sum, [a, b]| sum.wrapping_add(edge_hash([a, b])).wrapping_sub(edge_hash([b, a]))) == 0
}

/// A patch that is closed, or patches that are not and that share edges.
pub struct Piece {
    pub patches: Vec<Vec<Face>>,
    pub closed: bool,
}

impl Piece {
    pub fn into_faces(mut self) -> Vec<Face> {
        if self.patches.len() == 1 { self.patches.remove(0) } else { self.patches.concat() }
    }
}

/// Splits a mesh into pieces. Bodies that touch only at corners or along edges come apart.
pub fn pieces(mesh: &Mesh) -> Vec<Piece> {
    let (edges, mut sets, mut borders) = (Edges::of(mesh), Sets::new(mesh.faces.len()), Vec::new());
    for (ends, uses) in edges.iter() {
        if let [a, b] = uses {
            sets.join(a.face(), b.face());
        }
        if uses.len() != 2 || imbalance(uses) != 0 {
            borders.push((edge_hash(ends), uses));
        }
    }
    let (patch_of, count) = sets.numbered();
    let mut sums = vec![0_u64; count];
    for &(hash, uses) in &borders {
        for it in uses {
            let sum = &mut sums[patch_of[it.face()]];
            *sum = if it.rising() { sum.wrapping_add(hash) } else { sum.wrapping_sub(hash) };
        }
    }
    let patches = grouped(count, patch_of.iter().copied().zip(mesh.faces.iter().copied()));
    // Four faces that are closed may be the two sides of a twisted quadrilateral.
    let (mut sets, is_open) = (Sets::new(count), |&patch: &usize| sums[patch] != 0 || patches[patch].len() == 4);
    for (_, uses) in borders {
        let mut open = uses.iter().map(|it| patch_of[it.face()]).filter(is_open);
        if let Some(first) = open.next() {
            open.for_each(|other| sets.join(first, other));
        }
    }
    let (piece_of, pieces) = sets.numbered();
    let piece = |members: Vec<(u64, Vec<Face>)>| Piece {
        closed: members.iter().fold(0_u64, |sum, member| sum.wrapping_add(member.0)) == 0,
        patches: members.into_iter().map(|member| member.1).collect(),
    };
    grouped(pieces, piece_of.into_iter().zip(sums.into_iter().zip(patches))).into_iter().map(piece).collect()
}

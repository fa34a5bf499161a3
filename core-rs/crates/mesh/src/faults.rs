//! What was wrong with a mesh, and the line that says so.

/// A kind of fault that can be mended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    DecimalComma,
    ExtraValues,
    ExtraBytes,
    Uncounted,
    Trailing,
    NotFinite,
    FewCorners,
    Repeated,
    Wall,
    Crack,
    Junction,
    Flipped,
    Seam,
    Gap,
    Hole,
    Flat,
    InsideOut,
    Tangled,
    Cavity,
}

/// For each fault in order: one of it, several of it, and what was done.
const WORDS: [[&str; 3]; Fault::Cavity as usize + 1] = [
    ["number with a decimal comma", "numbers with decimal commas", "read as decimals"],
    ["line with more values than the header says", "lines with more values than the header says", "the rest skipped"],
    ["triangle with extra bytes after it", "triangles with extra bytes after them", "those skipped"],
    ["triangle more than its header counts", "triangles more than its header counts", "read too"],
    ["stretch of data after its end", "stretches of data after its end", "ignored"],
    ["vertex that is not finite", "vertices that are not finite", "faces there left out"],
    ["face of fewer than three corners", "faces of fewer than three corners", "left out"],
    ["repeated face", "repeated faces", "left out"],
    ["face of an inner wall", "faces of inner walls", "left out"],
    ["vertex on a crack", "vertices on cracks", "joined up"],
    ["T-junction", "T-junctions", "stitched"],
    ["flipped face", "flipped faces", "turned over"],
    ["surface in patches with wide gaps", "surfaces in patches with wide gaps", "bridged"],
    ["narrow gap", "narrow gaps", "filled"],
    ["hole", "holes", "capped, so check the result there"],
    ["flat piece", "flat pieces", "there is no volume in that"],
    ["shell with its faces flipped", "shells with their faces flipped", "turned right side out"],
    ["piece that is partly inside out", "pieces that are partly inside out", "not mended, so some volume is missing"],
    ["part that faces inwards inside another", "parts that face inwards inside others", "taken for a cavity"],
];

/// How often each fault was met.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Faults {
    counts: [usize; WORDS.len()],
    /// Where and why a face was first left out of a file.
    pub(crate) first_loss: Option<String>,
}

impl Faults {
    pub(crate) fn add(&mut self, fault: Fault, count: usize) {
        self.counts[fault as usize] += count;
    }

    /// Counts a fault that costs faces. `describe` gives the error for a file that is left with none.
    pub(crate) fn lose(&mut self, fault: Fault, describe: impl FnOnce() -> String) {
        self.add(fault, 1);
        self.first_loss.get_or_insert_with(describe);
    }

    /// Adds the counts of `other`.
    pub fn merge(&mut self, other: &Self) {
        self.counts.iter_mut().zip(other.counts).for_each(|(count, more)| *count += more);
    }

    /// Whether nothing was wrong.
    pub fn is_empty(&self) -> bool {
        self.counts.iter().all(|&count| count == 0)
    }

    /// One line that says what was wrong and what was done, and names the `parts` at fault.
    pub fn describe(&self, parts: &[String]) -> Option<String> {
        const NAMES_SHOWN: usize = 5;
        let clause = |(&count, [one, several, remedy]): (&usize, [&str; 3])| {
            (count > 0).then(|| format!("has {count} {}; {remedy}", if count == 1 { one } else { several }))
        };
        let clauses: Vec<String> = self.counts.iter().zip(WORDS).filter_map(clause).collect();
        let names: Vec<String> = parts.iter().take(NAMES_SHOWN).map(|name| format!("{name:?}")).collect();
        let subject = match parts.len() {
            0 => String::new(),
            1 => format!(" {}", names[0]),
            2..=NAMES_SHOWN => format!(", in {},", names.join(", ")),
            all => format!(", in {} and {} more,", names.join(", "), all - NAMES_SHOWN),
        };
        (!clauses.is_empty()).then(|| format!("the mesh{subject} {}", clauses.join(". It ")))
    }
}

//! One z layer of a job, as the voxelizer hands it to the writers.

use std::ops::Range;

/// What one material contributes to a voxel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Part {
    /// The material id.
    pub material: u32,
    /// Its share of the voxel's volume.
    pub fraction: f32,
    /// The same, with each region's share multiplied by its `los`.
    pub solid: f32,
    /// The g/cm³ that it adds to the voxel, with `los`; 0 if its density is unknown.
    pub density: f32,
}

/// Voxels in a row that hold the same mixture.
#[derive(Clone, Debug, PartialEq)]
pub struct MixedRun {
    /// The index in the layer of the first; x runs fastest.
    pub start: u64,
    /// How many there are.
    pub length: u32,
    /// Their place in [`Mixtures::parts`], where they are in rising order of material.
    pub parts: Range<u32>,
}

/// What the voxels of one layer are made of. Empty voxels are in no run.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mixtures {
    /// In rising order of `start`.
    pub runs: Vec<MixedRun>,
    /// The parts of all the runs.
    pub parts: Vec<Part>,
}

impl Mixtures {
    /// Adds a run after the others.
    pub fn push(&mut self, start: u64, length: u32, parts: impl IntoIterator<Item = Part>) {
        let first = self.parts.len() as u32;
        self.parts.extend(parts);
        self.runs.push(MixedRun { start, length, parts: first..self.parts.len() as u32 });
    }

    /// Empties it for the next layer.
    pub fn clear(&mut self) {
        self.runs.clear();
        self.parts.clear();
    }

    /// Each run's voxels and parts.
    pub fn iter(&self) -> impl Iterator<Item = (Range<usize>, &[Part])> {
        self.runs.iter().map(|run| {
            let voxels = run.start as usize..run.start as usize + run.length as usize;
            (voxels, &self.parts[run.parts.start as usize..run.parts.end as usize])
        })
    }
}

/// One z layer of everything that a job makes.
#[derive(Clone, Copy, Debug)]
pub struct Slice<'a> {
    /// The layer of each field, in the order of the headers; it may be empty if no output wants fields.
    pub fields: &'a [&'a [u8]],
    /// It may be empty if no output wants mixtures.
    pub mixtures: &'a Mixtures,
}

//! The regions of a model, and their paths.

use std::sync::Arc;

use billet_format::{Error, Name, Properties, Result};
use billet_solid::{Bounds, Matrix};

const MAX_PATH_BYTES: usize = 200_000_000;

/// Set in the owner number of an air region, so that every solid region comes before it in an overlap.
pub const AIR: u32 = 1 << 31;

/// One instance of a region, or a primitive with no region above it.
#[derive(Clone, Debug)]
pub struct Region {
    pub(crate) path: PathId,
    /// A box around it, before any boolean above it. It is empty until a scene is prepared.
    pub bounds: Bounds,
    /// The region's own ids; all absent for a bare primitive.
    pub properties: Arc<Properties>,
    /// The colour that it has or inherits, else that of the colour table.
    pub color: Option<[u8; 3]>,
    /// The shader that it has or inherits.
    pub shader: Option<Arc<str>>,
    /// The matrix above its own members, which places a light's direction and a solid texture.
    pub matrix: Option<Box<Matrix>>,
}

/// A path in [`Regions`].
pub type PathId = u32;

/// The regions in the order of the tree walk, which is also who wins an overlap.
#[derive(Debug, Default)]
pub struct Regions {
    pub(crate) list: Vec<Region>,
    /// Each path as its parent and last name, so that deep trees take no more room than flat ones.
    steps: Vec<(Option<PathId>, Name)>,
}

impl Regions {
    pub(crate) fn extend_path(&mut self, parent: Option<PathId>, name: &Name) -> PathId {
        self.steps.push((parent, name.clone()));
        self.steps.len() as PathId - 1
    }

    fn spell(&self, path: PathId) -> String {
        let steps = std::iter::successors(Some(path), |&step| self.steps[step as usize].0);
        let names: Vec<&str> = steps.map(|step| &*self.steps[step as usize].1).collect();
        names.iter().rev().flat_map(|name| ["/", name]).collect()
    }

    /// Spells out many paths, unless a very deep tree would make that take too much memory.
    pub fn spell_all(&self, paths: impl Iterator<Item = PathId> + Clone) -> Result<Vec<String>> {
        let mut lengths: Vec<usize> = Vec::with_capacity(self.steps.len());
        for (parent, name) in &self.steps {
            lengths.push(parent.map_or(0, |parent| lengths[parent as usize]) + 1 + name.len());
        }
        let bytes: usize = paths.clone().map(|path| lengths[path as usize]).sum();
        if bytes > MAX_PATH_BYTES {
            return Err(Error::new("limit", format!("the paths take {bytes} bytes; the limit is {MAX_PATH_BYTES}")));
        }
        Ok(paths.map(|path| self.spell(path)).collect())
    }

    /// Records the box around a region.
    pub fn set_bounds(&mut self, region: u32, bounds: Bounds) {
        self.list[region as usize].bounds = bounds;
    }

    /// The full path of a region, such as `/all/wheel/tyre.r`.
    pub fn path(&self, region: usize) -> String {
        self.spell(self.list[region].path)
    }

    /// The full path of every region.
    pub fn paths(&self) -> Result<Vec<String>> {
        self.spell_all(self.list.iter().map(|region| region.path))
    }
}

impl std::ops::Deref for Regions {
    type Target = [Region];

    fn deref(&self) -> &[Region] {
        &self.list
    }
}

//! The regions of a model, and their paths.

use std::sync::Arc;

use billet_format::{Error, Name, Properties, Result};
use billet_solid::Matrix;

const MAX_PATH_BYTES: usize = 200_000_000;

/// Set in the owner number of an air region, so that every solid region comes before it in an overlap.
pub const AIR: u32 = 1 << 31;

/// One instance of a region, or a primitive with no region above it.
#[derive(Clone, Debug)]
pub struct Region {
    pub(crate) path: PathId,
    /// The region's own ids; all absent for a bare primitive.
    pub properties: Arc<Properties>,
    /// The colour that it has or inherits, else that of the colour table.
    pub color: Option<[u8; 3]>,
    pub(crate) shading: Option<Box<Shading>>,
}

/// What only a region with a shader has.
#[derive(Clone, Debug)]
pub(crate) struct Shading {
    pub shader: Arc<str>,
    pub matrix: Option<Box<Matrix>>,
}

impl Region {
    /// The shader that it has or inherits.
    pub fn shader(&self) -> Option<&Arc<str>> {
        self.shading.as_ref().map(|shading| &shading.shader)
    }

    /// The matrix above its own members, which places a light's direction and a solid texture.
    pub fn shader_matrix(&self) -> Option<&Matrix> {
        self.shading.as_ref()?.matrix.as_deref()
    }
}

/// A path in [`Regions`].
pub type PathId = u32;

/// The regions in the order of the tree walk, which is also who wins an overlap.
#[derive(Debug, Default)]
pub struct Regions {
    pub(crate) list: Vec<Region>,
    /// Those of the solids, by their numbers, and then those of the combinations.
    names: Vec<Name>,
    solids: usize,
    /// Each path as its parent and last name, so that deep trees take no more room than flat ones. A top is its own
    /// parent.
    steps: Vec<(PathId, u32)>,
}

impl Regions {
    /// No regions yet. The first `solids` of `names` are those of the solids.
    pub(crate) fn new(names: Vec<Name>, solids: usize) -> Self {
        Self { names, solids, ..Self::default() }
    }

    /// The names of the solids, each once however often it is used.
    pub fn solid_names(&self) -> &[Name] {
        &self.names[..self.solids]
    }

    pub(crate) fn extend_path(&mut self, parent: Option<PathId>, name: u32) -> PathId {
        let path = self.steps.len() as PathId;
        self.steps.push((parent.unwrap_or(path), name));
        path
    }

    fn parent(&self, path: PathId) -> Option<PathId> {
        Some(self.steps[path as usize].0).filter(|&parent| parent != path)
    }

    pub(crate) fn last_name(&self, path: PathId) -> &str {
        &self.names[self.steps[path as usize].1 as usize]
    }

    fn spell(&self, path: PathId) -> String {
        let steps = std::iter::successors(Some(path), |&step| self.parent(step));
        let names: Vec<&str> = steps.map(|step| self.last_name(step)).collect();
        names.iter().rev().flat_map(|name| ["/", name]).collect()
    }

    /// Spells out many paths, unless a very deep tree would make that take too much memory.
    pub fn spell_all(&self, paths: impl Iterator<Item = PathId> + Clone) -> Result<Vec<String>> {
        let mut lengths: Vec<usize> = Vec::with_capacity(self.steps.len());
        for path in 0..self.steps.len() as PathId {
            lengths
                .push(self.parent(path).map_or(0, |parent| lengths[parent as usize]) + 1 + self.last_name(path).len());
        }
        let bytes: usize = paths.clone().map(|path| lengths[path as usize]).sum();
        if bytes > MAX_PATH_BYTES {
            return Err(Error::new("limit", format!("the paths take {bytes} bytes; the limit is {MAX_PATH_BYTES}")));
        }
        Ok(paths.map(|path| self.spell(path)).collect())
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

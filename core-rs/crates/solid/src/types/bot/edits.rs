//! Tidying, joining and splitting meshes. Each gives a new mesh, and needs [`Bot::check_indices`] to have passed.

use std::collections::{BTreeMap, HashSet};

use glam::DVec3;

use super::winding::{fused, patches};
use super::{Bot, BotCornerValues, BotOrientation};
use crate::SolidError;
use crate::local::require;

impl Bot {
    /// Fails if a face uses a vertex that is not there.
    pub fn check_indices(&self) -> Result<(), SolidError> {
        let count = self.vertices.len();
        match self.faces.as_flattened().iter().position(|&vertex| vertex as usize >= count) {
            Some(at) => Err(SolidError::Invalid(format!("face {} uses a vertex past the last of {count}", at / 3))),
            None => Ok(()),
        }
    }

    pub(super) fn corners(&self, face: [u32; 3]) -> [DVec3; 3] {
        face.map(|index| self.vertices[index as usize])
    }

    /// Some faces, each turned over or not, with their thicknesses, normals and texture coordinates, on `vertices`.
    fn with_faces(&self, picks: &[(u32, bool)], vertices: Vec<DVec3>) -> Self {
        fn each<T: Copy>(values: &[T], picks: &[(u32, bool)]) -> Vec<T> {
            picks.iter().filter_map(|&(face, _)| values.get(face as usize).copied()).collect()
        }
        let turned = |faces: &[[u32; 3]]| {
            let mut faces = each(faces, picks);
            faces.iter_mut().zip(picks).filter(|(_, pick)| pick.1).for_each(|(face, _)| face.swap(1, 2));
            faces
        };
        let at_corners = |set: &Option<BotCornerValues>| {
            let set = set.as_ref().filter(|set| set.faces.len() == self.faces.len())?;
            Some(BotCornerValues { values: set.values.clone(), faces: turned(&set.faces) })
        };
        let (thickness, appended) = (each(&self.thickness, picks), each(&self.appended, picks));
        let (normals, uvs) = (at_corners(&self.normals), at_corners(&self.uvs));
        Self { vertices, faces: turned(&self.faces), thickness, appended, normals, uvs, ..*self }
    }

    /// The same vertices, and each face that `pick` keeps, turned over if it says so.
    fn picked(&self, mut pick: impl FnMut(u32) -> Option<bool>) -> Self {
        let picks: Vec<_> = (0..self.faces.len() as u32).filter_map(|face| Some((face, pick(face)?))).collect();
        self.with_faces(&picks, self.vertices.clone())
    }

    /// With those of `vertices` that its faces use.
    fn on_used(mut self, vertices: &[DVec3]) -> Self {
        let mut used = self.faces.as_flattened().to_vec();
        used.sort_unstable();
        used.dedup();
        self.faces.as_flattened_mut().iter_mut().for_each(|old| *old = used.partition_point(|it| it < old) as u32);
        Self { vertices: used.iter().map(|&old| vertices[old as usize]).collect(), ..self }
    }

    /// Every face turned over, and marked as wound the other way.
    pub fn flipped(&self) -> Self {
        Self { orientation: self.orientation.reversed(), ..self.picked(|_| Some(true)) }
    }

    /// Each face wound as the first of those that it is joined to.
    pub fn wound_alike(&self) -> Self {
        let mut patches = patches(&self.faces, true);
        self.picked(|face| Some(patches.find(face).1))
    }

    /// Without the vertices that no face uses.
    pub fn condensed(&self) -> Self {
        self.clone().on_used(&self.vertices)
    }

    /// A mesh for each group of faces that share edges.
    pub fn split(&self) -> Vec<Self> {
        let (mut patches, mut groups) = (patches(&self.faces, true), BTreeMap::<u32, Vec<_>>::new());
        (0..self.faces.len() as u32)
            .for_each(|face| groups.entry(patches.find(face).0).or_default().push((face, false)));
        groups.values().map(|picks| self.with_faces(picks, Vec::new()).on_used(&self.vertices)).collect()
    }

    /// With one vertex for all that are within `tolerance` of an earlier one.
    pub fn fused_vertices(&self, tolerance: f64) -> Self {
        let (vertices, faces) = fused(&self.vertices, &self.faces, tolerance);
        Self { vertices, faces, ..self.clone() }
    }

    /// Without the faces that repeat an earlier one, with the same thickness and, if that counts, the same winding.
    pub fn fused_faces(&self) -> Self {
        let mut seen = HashSet::new();
        self.picked(|face| {
            let [a, b, c] = self.faces[face as usize];
            let mut corners = [a, b, c].min([b, c, a]).min([c, a, b]);
            if self.orientation == BotOrientation::Unoriented {
                corners.sort_unstable();
            }
            let thickness = self.thickness.get(face as usize).map(|thickness| thickness.to_bits());
            seen.insert((corners, thickness, self.appended.get(face as usize))).then_some(false)
        })
    }

    /// All the faces of some meshes of one mode, without normals or texture coordinates.
    pub fn merged(meshes: &[Self]) -> Result<Self, SolidError> {
        require(!meshes.is_empty(), "there is no mesh to merge")?;
        let (mode, unmarked) = (meshes[0].mode, meshes.iter().any(|it| it.orientation == BotOrientation::Unoriented));
        require(meshes.iter().all(|mesh| mesh.mode == mode), "the meshes are not all of one mode")?;
        let orientation = if unmarked { BotOrientation::Unoriented } else { meshes[0].orientation };
        let mut whole = Self { mode, orientation, ..Self::default() };
        for mesh in meshes {
            let (first, keep) = (whole.vertices.len() as u32, unmarked || mesh.orientation == orientation);
            let faces = mesh.faces.iter().map(|&[a, b, c]| if keep { [a, b, c] } else { [a, c, b] });
            whole.faces.extend(faces.map(|face| face.map(|index| first + index)));
            whole.vertices.extend(&mesh.vertices);
            if mode.is_plate() {
                whole.thickness.extend(&mesh.thickness);
                whole.appended.extend((0..mesh.faces.len()).map(|face| mesh.appended.get(face) == Some(&true)));
            }
        }
        Ok(whole)
    }
}

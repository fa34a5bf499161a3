//! What the formats with assemblies share.

use billet_base::{Error, Result};
use billet_brep::{Body, Geometry, Material};

use crate::Mesh;

/// The most vertices and triangles, together, that one file may hold.
const MAX_ITEMS: usize = 50_000_000;

/// Counts what has been read, as a small file can stand for a great deal.
#[derive(Default)]
pub struct Budget(usize);

impl Budget {
    pub fn spend(&mut self, items: usize) -> Result<()> {
        self.0 = self.0.saturating_add(items);
        if self.0 > MAX_ITEMS {
            return Err(Error::new("limit", format!("the limit is {MAX_ITEMS} vertices and triangles")));
        }
        Ok(())
    }
}

/// How a body looks, and what its author called that.
#[derive(Clone, Default)]
pub struct Finish {
    pub name: String,
    pub color: Option<[u8; 3]>,
}

/// A body of the triangles of `mesh`, less any that are not finite.
pub fn body(name: &str, mesh: &Mesh, finish: Finish, warnings: &mut Vec<String>) -> Body {
    let lost = mesh.faces.iter().filter(|&&face| !mesh.corners(face).iter().all(|corner| corner.is_finite())).count();
    if lost > 0 {
        warnings.push(format!("the mesh {name:?} has faces that are not finite; {lost} left out"));
    }
    let Mesh { vertices, faces: triangles } = mesh.extract(&mesh.faces);
    let material = (!finish.name.is_empty()).then_some(Material { name: finish.name, density: None });
    Body { name: name.into(), color: finish.color, material, geometry: Geometry::Mesh { vertices, triangles } }
}

/// A body that cannot be built.
pub fn failed(name: &str, why: impl Into<String>) -> Body {
    Body { name: name.into(), ..Geometry::Failed(why.into()).into() }
}

//! One use of a solid, and how its matrix is to be applied.

use billet_solid::{Matrix, Solid, SolidError};

use crate::PathId;

/// How an expression uses a member.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// It supplies material.
    #[default]
    United,
    /// It is on the right of an intersection.
    Intersected,
    /// It is on the right of a subtraction.
    Subtracted,
}

/// One use of a solid.
#[derive(Clone, Copy, Debug)]
pub struct Placement {
    /// See [`crate::Model::solid`].
    pub solid: u32,
    pub(crate) matrix: u32,
    /// The index of its region, with [`crate::AIR`] set for air. It means nothing in a region that only cuts others.
    pub owner: u32,
    /// The full path to it.
    pub path: PathId,
    /// Its region's colour, if that has one.
    pub color: Option<[u8; 3]>,
    /// The strongest of the roles along its path.
    pub role: Role,
}

/// How a solid takes a matrix.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fit {
    /// The matrix acts on its parameters, as in BRL-CAD.
    Parameters,
    /// No parameters describe the result, so the solid is worked out in its own frame and then mapped, point for point.
    Mapped,
}

impl Fit {
    /// Refuses a matrix under which nothing is solid.
    pub fn check(matrix: &Matrix) -> Result<(), SolidError> {
        let fault = if !matrix.0.iter().all(|element| element.is_finite()) || matrix.0[15] == 0.0 {
            "its matrix divides by zero or is not finite"
        } else if spanned_volume(matrix).abs() < 1e-12 || matrix.affine().matrix3.determinant() == 0.0 {
            "its matrix flattens it"
        } else {
            return Ok(());
        };
        Err(SolidError::Invalid(fault.into()))
    }

    /// How `solid` takes `matrix`.
    pub fn of(solid: &Solid, matrix: &Matrix) -> Self {
        let is_flat_faced = matches!(solid, Solid::Half(_) | Solid::Arbn(_) | Solid::Bot(_) | Solid::Ars(_));
        let follows = is_flat_faced && !solid.has_scalar_lengths();
        if shears(matrix) && !follows { Self::Mapped } else { Self::Parameters }
    }
}

/// The volume that the matrix's rows span, were each a unit long. It is NaN if one has no length.
fn spanned_volume(matrix: &Matrix) -> f64 {
    let [a, b, c] = [0, 1, 2].map(|row| matrix.row(row).normalize());
    a.dot(b.cross(c))
}

/// Whether it is more than a turn followed by a scale along each axis. The allowance is BRL-CAD's, made smaller for
/// short rows.
fn shears(matrix: &Matrix) -> bool {
    [(0, 1), (1, 2), (0, 2)].iter().any(|&(a, b)| {
        let (a, b) = (matrix.row(a), matrix.row(b));
        a.dot(b).abs() > 1e-5 * (10.0 * a.length() * b.length()).min(1.0)
    })
}

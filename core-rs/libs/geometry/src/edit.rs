//! Applies a matrix to the stored parameters of a solid.

use billet_abi::{Call, Entry, Failure, Result, calls};
use billet_solid::{Matrix, Solid};

pub const CALLS: &[Entry] = calls![("edit.transform", transform)];

/// Takes a v5 body and gives the new one, so that what TypeScript does not model is kept.
fn transform((name, minor, elements): (String, u8, [f64; 16]), call: &mut Call) -> Result<()> {
    let (matrix, [body]) = (Matrix(elements), call.take_buffers()?);
    let mut solid = Solid::decode(minor, body).map_err(|error| Failure::new("format", format!("{name}: {error}")))?;
    if !solid.can_store(&matrix) {
        let kind = solid.type_name();
        return Err(Failure::new("unsupported", format!("{name}: the parameters of a {kind} cannot hold this matrix")));
    }
    let was_finite = solid.is_finite();
    solid.transform(&matrix);
    if was_finite && !solid.is_finite() {
        return Err(Failure::new(
            "invalid-argument",
            format!("{name}: this would make it too large or too small to store"),
        ));
    }
    call.returned = vec![solid.encode()];
    Ok(())
}

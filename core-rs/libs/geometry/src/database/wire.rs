//! Objects as they cross to and from TypeScript: JSON, with bulk arrays as buffers in the machine's byte order.

use std::mem::take;

use billet_abi::Partial;
use billet_format::{Combination, Error, Kind, Leaf, Name, Object, Properties, Token};
use billet_solid::types::Bot;
use billet_solid::{Matrix, Solid};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// The names of some objects.
#[derive(Serialize, TS)]
pub struct Names(#[ts(as = "Vec<String>")] pub Vec<Name>);

/// Types that are nothing but their bytes.
const UNINTERPRETED: [&str; 3] = ["brep", "nmg", "script"];

#[derive(Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(rename = "WireObject")]
pub enum Wire {
    /// A mesh comes with two buffers for itself, then two for its normals and two for its texture coordinates.
    Solid(#[ts(type = "unknown")] Box<Solid>),
    /// One buffer: the postfix tokens, or nothing for a plain union.
    Combination {
        #[ts(as = "Vec<String>")]
        names: Vec<Name>,
        #[ts(as = "Vec<(usize, [f64; 16])>")]
        matrices: Vec<(usize, Matrix)>,
        #[ts(as = "Partial<Properties>")]
        properties: Properties,
    },
    /// One buffer: the body, or the elements of a binary array.
    Bytes { major: u8, minor: u8 },
}

impl Wire {
    pub fn of(object: &Object) -> Result<(Self, Vec<Vec<u8>>), Error> {
        let kind @ Kind { major, minor } = object.kind;
        if object.is_combination() {
            let tree = object.combination()?;
            let names = tree.leaves().iter().map(|leaf| leaf.name.clone()).collect();
            let placed = tree.leaves().iter().enumerate().filter_map(|(at, leaf)| Some((at, **leaf.matrix.as_ref()?)));
            let wire =
                Self::Combination { names, matrices: placed.collect(), properties: object.attributes.properties() };
            let tokens =
                if tree.is_union() { Vec::new() } else { tree.postfix().iter().map(|&token| token as u8).collect() };
            return Ok((wire, vec![tokens]));
        }
        let typed = Solid::TYPES.iter().any(|known| known.minor == minor && !UNINTERPRETED.contains(&known.name));
        if !(kind.is_primitive() && typed) {
            return Ok((Self::Bytes { major, minor }, vec![reordered(kind, object.body().into_owned())]));
        }
        object.solid().map(Self::of_solid)
    }

    pub fn of_solid(mut solid: Solid) -> (Self, Vec<Vec<u8>>) {
        if UNINTERPRETED.contains(&solid.type_name()) {
            return (Self::Bytes { major: Kind::GEOMETRY, minor: solid.minor() }, vec![solid.encode()]);
        }
        let mut buffers = Vec::new();
        for (vectors, faces) in arrays(&mut solid) {
            buffers
                .push(take(vectors).iter().flat_map(|vector| vector.to_array()).flat_map(f64::to_ne_bytes).collect());
            buffers.push(take(faces).into_iter().flatten().flat_map(u32::to_ne_bytes).collect());
        }
        (Self::Solid(Box::new(solid)), buffers)
    }

    /// The object, and for a combination what its standard attributes are to say.
    pub fn into_object(self, name: &str, buffers: &[&mut [u8]]) -> Result<(Object, Option<Properties>), Error> {
        let buffer = |index: usize| buffers.get(index).map_or(&[][..], |buffer| buffer);
        match self {
            Self::Solid(mut solid) => {
                for (index, (vectors, faces)) in arrays(&mut solid).enumerate() {
                    *vectors = triples(buffer(2 * index), f64::from_ne_bytes)?;
                    *faces = triples(buffer(2 * index + 1), u32::from_ne_bytes)?;
                }
                let object = Object::from_solid(name, &solid);
                // Counts that disagree with their lists would make a body that nothing can read.
                object.solid().map_err(|error| Error::invalid(error.message))?;
                Ok((object, None))
            }
            Self::Combination { names, matrices, properties } => {
                let mut matrices = matrices.into_iter().peekable();
                let leaf = |(index, name): (usize, &Name)| {
                    Leaf::checked(name, matrices.next_if(|(at, _)| *at == index).map(|(_, matrix)| matrix))
                };
                let leaves = names.iter().enumerate().map(leaf).collect::<Result<_, _>>()?;
                let tokens = buffer(0).iter().copied().filter_map(Token::from_byte).collect();
                Ok((Object::from_combination(name, Combination::new(leaves, tokens)?), Some(properties)))
            }
            Self::Bytes { major, minor } => {
                let kind = Kind { major, minor };
                Ok((Object::new(name, kind, reordered(kind, buffer(0).to_vec())), None))
            }
        }
    }
}

/// Turns the elements of a binary array from big-endian to the machine's order, or back.
fn reordered(kind: Kind, mut bytes: Vec<u8>) -> Vec<u8> {
    let size = kind.element_size().filter(|&size| cfg!(target_endian = "little") && bytes.len().is_multiple_of(size));
    if let Some(size @ 2..) = size {
        bytes.chunks_exact_mut(size).for_each(<[u8]>::reverse);
    }
    bytes
}

/// The bulk arrays of a solid.
fn arrays(solid: &mut Solid) -> impl Iterator<Item = (&mut Vec<glam::DVec3>, &mut Vec<[u32; 3]>)> {
    let mesh = if let Solid::Bot(mesh) = solid { Some(mesh) } else { None };
    mesh.into_iter().flat_map(|Bot { vertices, faces, normals, uvs, .. }| {
        let corners = normals.iter_mut().chain(uvs).map(|corners| (&mut corners.values, &mut corners.faces));
        [(vertices, faces)].into_iter().chain(corners)
    })
}

fn triples<T: From<[N; 3]>, N, const SIZE: usize>(bytes: &[u8], number: fn([u8; SIZE]) -> N) -> Result<Vec<T>, Error> {
    match bytes.as_chunks::<SIZE>().0.as_chunks::<3>() {
        (triples, []) => Ok(triples.iter().map(|triple| triple.map(number).into()).collect()),
        _ => Err(Error::invalid("the vertices and faces of a mesh take three numbers each")),
    }
}

//! One named object: its type, attributes and body.

use std::borrow::Cow;
use std::sync::Arc;

use billet_solid::types::{Archive, Brep};
use billet_solid::{Solid, SolidError};
use bytes::Bytes;

use crate::{Attributes, Block, Combination, Error, Name, Result, text};

/// The stored type of an object.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kind {
    /// 1 for geometry, 2 for attributes alone, 9 for a binary array.
    pub major: u8,
    /// Which primitive, or which type of element.
    pub minor: u8,
}

/// The type words of major type 1, by minor type. A `poly` or an `hf` becomes another solid when it is read.
static GEOMETRY_TYPES: [&str; 64] = {
    let (mut words, mut at) = ([""; 64], 0);
    (words[8], words[24], words[31]) = ("poly", "hf", "comb");
    while at < Solid::TYPES.len() {
        words[Solid::TYPES[at].minor as usize] = Solid::TYPES[at].name;
        at += 1;
    }
    words
};

impl Kind {
    /// The major type of primitives and combinations.
    pub const GEOMETRY: u8 = 1;
    /// The major type of uniform binary arrays.
    pub const BINARY: u8 = 9;
    /// A combination.
    pub const COMBINATION: Self = Self { major: Self::GEOMETRY, minor: 31 };
    /// Attributes with no body.
    pub const ATTRIBUTES: Self = Self { major: 2, minor: 0 };

    /// The geometry type that MGED calls `word`.
    pub fn named(word: &str) -> Option<Self> {
        let minor = GEOMETRY_TYPES.iter().position(|&known| known == word && !word.is_empty())?;
        Some(Self { major: Self::GEOMETRY, minor: minor as u8 })
    }

    /// MGED's word for it, such as `tgc`, `comb` or `binunif`; else `attributes` or `unknown`.
    pub fn word(self) -> &'static str {
        match (self.major, GEOMETRY_TYPES.get(usize::from(self.minor))) {
            (Self::GEOMETRY, Some(word)) if !word.is_empty() => word,
            (Self::BINARY, _) => "binunif",
            (2, _) => "attributes",
            _ => "unknown",
        }
    }

    /// The number of bytes in an element, if it is a binary array.
    pub fn element_size(self) -> Option<usize> {
        match (self.major, self.minor) {
            (Self::BINARY, 2..=3) => Some(1 << self.minor),
            (Self::BINARY, 4..=7 | 12..=15) => Some(1 << (self.minor & 3)),
            _ => None,
        }
    }

    /// Whether it is geometry other than a combination.
    pub fn is_primitive(self) -> bool {
        self.major == Self::GEOMETRY && self != Self::COMBINATION
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Body {
    Stored(Block),
    /// A combination that is kept decoded, so that members can be added without touching the others.
    Tree(Arc<Combination>),
    /// A brep from another program's file, which is not encoded until its bytes are asked for.
    Boundary(Archive),
}

/// An object of any type. Cloning shares the bytes.
#[derive(Clone, Debug)]
pub struct Object {
    /// What it is called.
    pub name: Name,
    /// What it is.
    pub kind: Kind,
    /// Whether ordinary listings leave it out.
    pub hidden: bool,
    /// Its attributes.
    pub attributes: Attributes,
    /// The compression codes of attributes and body, which are only carried along.
    pub(crate) compression: [u8; 2],
    pub(crate) body: Body,
}

impl Object {
    /// A visible object with a v5 body and no attributes.
    pub fn new(name: impl Into<Name>, kind: Kind, body: impl Into<Bytes>) -> Self {
        let (name, body) = (name.into(), Body::Stored(body.into().into()));
        Self { name, kind, hidden: false, attributes: Attributes::default(), compression: [0; 2], body }
    }

    /// A visible primitive with no attributes.
    pub fn from_solid(name: impl Into<Name>, solid: &Solid) -> Self {
        let kind = Kind { major: Kind::GEOMETRY, minor: solid.minor() };
        match solid {
            Solid::Brep(brep) => {
                Self { body: Body::Boundary(brep.data.clone()), ..Self::new(name, kind, Bytes::new()) }
            }
            _ => Self::new(name, kind, solid.encode()),
        }
    }

    /// Its parameters, if it is a primitive. The error names the object.
    pub fn solid(&self) -> Result<Solid> {
        if !self.kind.is_primitive() {
            return Err(Error::invalid(format!("{} is not a primitive", self.name)));
        }
        self.decode().map_err(|cause| Error::from(cause).about(&self.name))
    }

    fn decode(&self) -> std::result::Result<Solid, SolidError> {
        let mut solid = match &self.body {
            Body::Boundary(archive) => Solid::Brep(Brep { data: archive.clone(), plate: None }),
            _ => Solid::decode(self.kind.minor, &self.body())?,
        };
        if let Solid::Brep(brep) = &mut solid {
            brep.read_plate(|key| self.attributes.get(key))?;
        }
        Ok(solid)
    }

    /// A visible combination with no attributes.
    pub fn from_combination(name: impl Into<Name>, combination: Combination) -> Self {
        Self { body: Body::Tree(Arc::new(combination)), ..Self::new(name, Kind::COMBINATION, Bytes::new()) }
    }

    /// Some objects in the natural order of their names.
    pub fn sorted<'a>(objects: impl IntoIterator<Item = &'a Self>) -> Vec<&'a Self> {
        let mut objects = Vec::from_iter(objects);
        objects.sort_by(|a, b| text::natural_order(&a.name, &b.name));
        objects
    }

    /// The v5 body.
    pub fn body(&self) -> Cow<'_, [u8]> {
        match &self.body {
            Body::Stored(bytes) => bytes[..].into(),
            Body::Tree(combination) => combination.encode().into(),
            Body::Boundary(archive) => archive.bytes().into(),
        }
    }

    /// The length of the v5 body.
    pub fn body_length(&self) -> usize {
        match &self.body {
            Body::Stored(bytes) => bytes.len(),
            Body::Tree(combination) => combination.encoded_length(),
            Body::Boundary(archive) => archive.bytes().len(),
        }
    }

    /// Its tree, for changing in place; `None` if it has none that can be read.
    pub(crate) fn tree_mut(&mut self) -> Option<&mut Combination> {
        if let Body::Stored(_) = self.body {
            self.body = Body::Tree(Arc::new(self.combination().ok()?.into_owned()));
        }
        let Body::Tree(combination) = &mut self.body else { return None };
        Some(Arc::make_mut(combination))
    }

    /// Whether its body says what that of `other` says, for the types that can say one thing in several ways.
    pub(crate) fn is_spelling_of(&self, other: &Self) -> bool {
        match (self.kind == other.kind).then(|| self.kind.word()) {
            // The last number of a hyp means nothing.
            Some("hyp") => self.body().get(..88) == other.body().get(..88),
            Some("ebm" | "vol" | "submodel" | "constraint") => self.solid().is_ok_and(|own| other.solid() == Ok(own)),
            _ => false,
        }
    }

    /// Whether it is a region or a group.
    pub fn is_combination(&self) -> bool {
        self.kind == Kind::COMBINATION
    }

    /// Whether it is a combination marked as a region.
    pub fn is_region(&self) -> bool {
        self.is_combination() && self.attributes.is_region()
    }

    /// Its tree. The error names the object.
    pub fn combination(&self) -> Result<Cow<'_, Combination>> {
        match &self.body {
            _ if !self.is_combination() => Err(Error::invalid(format!("{} is not a combination", self.name))),
            Body::Tree(combination) => Ok(Cow::Borrowed(combination)),
            _ => Combination::decode(&self.body()).map(Cow::Owned).map_err(|error| error.about(&self.name)),
        }
    }
}

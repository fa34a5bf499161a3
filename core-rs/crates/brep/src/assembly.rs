//! What a CAD file holds: products, each of bodies and of other products in their places. Lengths are millimetres.

use glam::{DAffine3, DVec3};

use crate::Boundary;

/// All of a file.
#[derive(Clone, Debug, Default)]
pub struct Assembly {
    /// The parts and subassemblies, in any order. Those that the roots do not lead to are ignored.
    pub products: Vec<Product>,
    /// What stands at the top.
    pub roots: Vec<Instance>,
    /// The millimetres in the file's unit, if it states one. Every length has been converted already.
    pub units: Option<f64>,
    /// What was odd about the file.
    pub warnings: Vec<String>,
}

/// A part or a subassembly.
#[derive(Clone, Debug, Default)]
pub struct Product {
    /// Any text, or none.
    pub name: String,
    /// Its own geometry.
    pub bodies: Vec<Body>,
    /// The products that it places.
    pub children: Vec<Instance>,
    /// The colour of whatever in it has none.
    pub color: Option<[u8; 3]>,
    /// The material of those of its own bodies that have none.
    pub material: Option<Material>,
}

/// One use of a product.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Instance {
    /// Its index in [`Assembly::products`].
    pub product: usize,
    /// From the product's coordinates to its parent's.
    pub placement: DAffine3,
}

/// One solid or sheet.
#[derive(Clone, Debug)]
pub struct Body {
    /// Any text, or none.
    pub name: String,
    /// Its own colour.
    pub color: Option<[u8; 3]>,
    /// Its own material.
    pub material: Option<Material>,
    /// Its shape.
    pub geometry: Geometry,
}

/// What a body is made of.
#[derive(Clone, Debug, PartialEq)]
pub struct Material {
    /// Any text, or none.
    pub name: String,
    /// In g/cm³.
    pub density: Option<f64>,
}

/// The shape of a body.
#[derive(Clone, Debug)]
pub enum Geometry {
    /// Exact faces.
    Boundary(Boundary),
    /// Triangles, which need not share their vertices or be wound alike.
    Mesh {
        /// The corners, all finite.
        vertices: Vec<DVec3>,
        /// Indices into `vertices`.
        triangles: Vec<[u32; 3]>,
    },
    /// Why it cannot be built, naming the entity at fault.
    Failed(String),
}

impl Assembly {
    /// Adds a product, and gives a use of it that does not move it.
    pub fn add(&mut self, product: Product) -> Instance {
        self.products.push(product);
        Instance::of(self.products.len() - 1)
    }
}

/// The products that `tops` lead to, each after all that it places. The error is one that holds itself.
pub fn children_first(products: &[&Product], tops: impl IntoIterator<Item = usize>) -> Result<Vec<usize>, usize> {
    let (mut order, mut is_done) = (Vec::new(), vec![None; products.len()]);
    for top in tops {
        let mut path = if is_done[top].is_none() { vec![(top, 0)] } else { Vec::new() };
        while let Some((product, next)) = path.pop() {
            let child = products[product].children.get(next).map(|child| child.product);
            is_done[product] = Some(child.is_none());
            let Some(child) = child else {
                order.push(product);
                continue;
            };
            path.push((product, next + 1));
            match is_done[child] {
                None => path.push((child, 0)),
                Some(false) => return Err(child),
                Some(true) => {}
            }
        }
    }
    Ok(order)
}

impl Instance {
    /// A use of `product` that does not move it.
    pub fn of(product: usize) -> Self {
        Self { product, placement: DAffine3::IDENTITY }
    }
}

impl From<Geometry> for Body {
    fn from(geometry: Geometry) -> Self {
        Self { name: String::new(), color: None, material: None, geometry }
    }
}

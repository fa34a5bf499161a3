//! What a grid is, apart from its values.

use billet_format::{Error, Result};
use glam::DVec3;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::LegendEntry;

/// Where a grid's voxels are, in millimetres.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, TS)]
pub struct Layout {
    /// The lowest corner of the first voxel.
    #[ts(as = "[f64; 3]")]
    pub origin: DVec3,
    /// The sides of one voxel.
    #[ts(as = "[f64; 3]")]
    pub size: DVec3,
    /// Voxels along x, y and z.
    pub shape: [usize; 3],
}

impl Layout {
    /// Voxels in one layer.
    pub fn layer_length(&self) -> usize {
        self.shape[0] * self.shape[1]
    }

    /// The lowest corner of the voxel with these indices.
    pub fn corner(&self, voxel: [usize; 3]) -> DVec3 {
        self.origin + self.size * DVec3::from(voxel.map(|index| index as f64))
    }

    /// The middle of the first voxel, which is what image formats call the origin.
    pub(crate) fn first_center(&self) -> DVec3 {
        self.origin + 0.5 * self.size
    }

    /// An error unless there is at least one voxel, of a real size, in a real place.
    pub fn check(&self) -> Result<()> {
        let real = self.origin.is_finite() && self.size.is_finite() && self.size.min_element() > 0.0;
        if real && !self.shape.contains(&0) { Ok(()) } else { Err(Error::invalid("the grid has no volume")) }
    }
}

/// What a voxel's value means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum Field {
    /// 1 where the fill reaches the threshold, else 0.
    Solid,
    /// The covered fraction, from 0 to 1.
    Fill,
    /// In a solid voxel, the number from 1 of the region that fills most; else 0.
    Region,
    /// In a solid voxel, the material id that fills most; else 0.
    Material,
    /// The fill-weighted density in g/cm³.
    Density,
    /// The distance in millimetres from the middle of the voxel to the surface, negative inside.
    Sdf,
}

/// How a value is stored. All are little-endian.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Element {
    /// One unsigned byte.
    U8,
    /// Four bytes, unsigned.
    U32,
    /// Single precision.
    F32,
}

impl Field {
    /// Its name in files and messages.
    pub fn name(self) -> &'static str {
        match self {
            Self::Solid => "solid",
            Self::Fill => "fill",
            Self::Region => "region",
            Self::Material => "material",
            Self::Density => "density",
            Self::Sdf => "sdf",
        }
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        serde_json::from_value(name.into()).ok()
    }

    pub(crate) fn has_labels(self) -> bool {
        self.element() == Element::U32
    }

    /// How its values are stored.
    pub fn element(self) -> Element {
        match self {
            Self::Solid => Element::U8,
            Self::Region | Self::Material => Element::U32,
            Self::Fill | Self::Density | Self::Sdf => Element::F32,
        }
    }
}

impl Element {
    /// Bytes in one value.
    pub fn bytes(self) -> usize {
        if self == Self::U8 { 1 } else { 4 }
    }

    /// Whichever of three names, for bytes, words and reals, is this element's.
    pub(crate) fn named(self, names: [&'static str; 3]) -> &'static str {
        names[self as usize]
    }

    /// The value at `index` of a layer of whole numbers.
    #[inline]
    pub(crate) fn label(self, layer: &[u8], index: usize) -> u32 {
        if self == Self::U8 { layer[index].into() } else { u32::from_le_bytes(layer.as_chunks().0[index]) }
    }

    /// The value at `index` of a layer.
    #[inline]
    pub fn read(self, layer: &[u8], index: usize) -> f64 {
        let word = || layer.as_chunks::<4>().0[index];
        match self {
            Self::U8 => layer[index].into(),
            Self::U32 => u32::from_le_bytes(word()).into(),
            Self::F32 => f32::from_le_bytes(word()).into(),
        }
    }
}

/// Everything about a grid that is known before its first layer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
#[ts(optional_fields)]
pub struct Header {
    /// Where the voxels are.
    #[serde(flatten)]
    pub layout: Layout,
    /// What they hold.
    pub field: Field,
    /// What the values of a region or material grid stand for.
    #[serde(default)]
    pub legend: Vec<LegendEntry>,
    /// Tells one job from another, so that shards of different jobs never share a store.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub job: Option<String>,
    /// For a graded grid: the planes that bound its voxels along x, y and z, in rising order. The layout then has the
    /// lowest planes and the mean sides.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub edges: Option<[Vec<f64>; 3]>,
}

impl Header {
    /// A grid of equal voxels, with no legend.
    pub fn new(layout: Layout, field: Field) -> Self {
        Self { layout, field, legend: Vec::new(), job: None, edges: None }
    }

    /// An error unless the layout is sound, and any edges fit it.
    pub fn check(&self) -> Result<()> {
        self.layout.check()?;
        let fits = |(planes, side): (&Vec<f64>, usize)| {
            planes.len().checked_sub(1) == Some(side)
                && planes.iter().all(|plane| plane.is_finite())
                && planes.is_sorted_by(|low, high| low < high)
        };
        if self.edges.iter().flatten().zip(self.layout.shape).all(fits) {
            return Ok(());
        }
        Err(Error::invalid("along each axis the edges must rise, and be one more than the voxels"))
    }

    /// The mm³ of the voxel with these indices.
    pub fn voxel_volume(&self, voxel: [usize; 3]) -> f64 {
        match &self.edges {
            Some(edges) => edges.iter().zip(voxel).map(|(planes, at)| planes[at + 1] - planes[at]).product(),
            None => self.layout.size.element_product(),
        }
    }

    /// The legend, or for a solid grid an entry for its one value.
    pub(crate) fn entries(&self) -> Vec<LegendEntry> {
        if self.field == Field::Solid { vec![LegendEntry::solid()] } else { crate::legend::sorted(&self.legend) }
    }

    /// The planes that bound the voxels along an axis.
    pub(crate) fn planes(&self, axis: usize) -> Vec<f64> {
        let even = || (0..=self.layout.shape[axis]).map(|index| self.layout.corner([index; 3])[axis]).collect();
        self.edges.as_ref().map_or_else(even, |edges| edges[axis].clone())
    }

    /// Bytes in one layer.
    pub fn layer_bytes(&self) -> usize {
        self.layout.layer_length() * self.field.element().bytes()
    }
}

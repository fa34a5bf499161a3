//! What a grid is, apart from its values.

use billet_format::{Error, Result};
use glam::DVec3;
use serde::{Deserialize, Serialize};

use crate::LegendEntry;

/// Where a grid's voxels are, in millimetres.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Layout {
    /// The lowest corner of the first voxel.
    pub origin: DVec3,
    /// The sides of one voxel.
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
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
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
        }
    }

    /// How its values are stored.
    pub fn element(self) -> Element {
        match self {
            Self::Solid => Element::U8,
            Self::Region | Self::Material => Element::U32,
            Self::Fill | Self::Density => Element::F32,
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
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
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
}

impl Header {
    /// The legend, or for a solid grid an entry for its one value.
    pub(crate) fn entries(&self) -> Vec<LegendEntry> {
        let solid = LegendEntry { value: 1, name: "solid".into(), region_id: None, material_id: None, density: None };
        let mut entries = if self.field == Field::Solid { vec![solid] } else { self.legend.clone() };
        entries.retain(|entry| entry.value != 0);
        entries.sort_by_key(|entry| entry.value);
        entries.dedup_by_key(|entry| entry.value);
        entries
    }

    /// Bytes in one layer.
    pub fn layer_bytes(&self) -> usize {
        self.layout.layer_length() * self.field.element().bytes()
    }
}

//! `dsp`: a height field of unsigned 16-bit samples.

mod terrain;

use serde::{Deserialize, Serialize};

use self::terrain::Terrain;
use super::DataSource;
use crate::codec::{Codec, Reader, Writer};
use crate::local::{LocalShape, require};
use crate::wire;
use crate::{Matrix, Polyline, Prepared, Primitive, Resources, SolidError};

/// A height field of unsigned 16-bit samples. Sample (i, j) is the local point (i, j, height).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Dsp {
    /// What kind of thing `data_name` names.
    #[serde(default)]
    pub source: DataSource,
    /// The file or binary object that holds the samples, x fastest.
    pub data_name: String,
    /// The number of samples along x.
    pub width: u32,
    /// The number of samples along y.
    pub length: u32,
    /// Whether shading normals are interpolated.
    #[serde(default)]
    pub smooth: bool,
    /// How cells are split into triangles.
    #[serde(default)]
    pub cut: DspCut,
    /// From local coordinates to the model; the identity by default.
    #[serde(default)]
    pub matrix: Matrix,
}

/// Which diagonal splits each cell of a height field.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[repr(u8)]
pub enum DspCut {
    /// From (i, j) to (i + 1, j + 1).
    #[default]
    LowerLeft = b'l',
    /// From (i, j + 1) to (i + 1, j).
    UpperLeft = b'L',
    /// Whichever the surface curves less along.
    Adaptive = b'a',
}

impl Codec for Dsp {
    fn read(reader: &mut Reader) -> Result<Self, SolidError> {
        let (width, length, matrix) = (reader.read()?, reader.read()?, reader.read()?);
        let smooth = reader.read::<u16>()? != 0;
        let source = DataSource::from_code(reader.read()?);
        let cut = match reader.read::<u8>()? {
            b'a' => DspCut::Adaptive,
            b'L' => DspCut::UpperLeft,
            _ => DspCut::LowerLeft,
        };
        Ok(Self { source, data_name: reader.read()?, width, length, smooth, cut, matrix })
    }

    fn write(&self, writer: &mut Writer) {
        writer.put(&[self.width, self.length]).put(&self.matrix).put(&u16::from(self.smooth));
        writer.bytes(&[self.source as u8, self.cut as u8]).put(&self.data_name);
    }
}

impl Primitive for Dsp {
    fn transform(&mut self, matrix: &Matrix) {
        self.matrix = *matrix * self.matrix;
    }

    fn prepare(&self, resources: &dyn Resources, _: &mut Vec<String>) -> Prepared {
        self.terrain(resources)?.prepared(self.matrix.affine())
    }

    fn wireframe(&self, resources: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        Ok(wire::placed(self.terrain(resources)?.wireframe(), |point| self.matrix.point(point)))
    }
}

impl Dsp {
    fn terrain(&self, resources: &dyn Resources) -> Result<Terrain, SolidError> {
        require(self.width >= 2 && self.length >= 2, "a height field needs at least two samples each way")?;
        let bytes = self.source.load(&self.data_name, [self.width, self.length, 1], 2, resources)?;
        let mut heights: Vec<u16> = bytes.as_chunks().0.iter().map(|&pair| u16::from_be_bytes(pair)).collect();
        // BRL-CAD before 7.44 reads an object's samples as little-endian, and later ones as big-endian. The file does
        // not say which was meant, but the wrong order turns terrain into noise.
        let roughness = |order: fn(u16) -> u16| -> u64 {
            heights.windows(2).map(|pair| u64::from(order(pair[0]).abs_diff(order(pair[1])))).sum::<u64>()
                + u64::from(order(heights[0]))
        };
        if self.source == DataSource::Object && roughness(u16::swap_bytes) <= roughness(|height| height) {
            heights.iter_mut().for_each(|height| *height = height.swap_bytes());
        }
        Ok(Terrain::new(heights, [self.width as usize, self.length as usize], self.cut, self.smooth))
    }
}

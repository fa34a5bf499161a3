//! `dsp`: a height field of unsigned 16-bit samples.

mod terrain;
mod walk;

use self::terrain::Terrain;
use super::DataSource;
use crate::codec::{Codec, Reader, Writer};
use crate::facets::{Faceted, Fineness};
use crate::fields::kinds::*;
use crate::local::{LocalShape, require};
use crate::mged::{Answers, Asked, Figures, Listing, above_zero, listing};
use crate::{Polyline, Prepared, Primitive, Resources, SolidError, wire};

fields! {
    /// A height field of unsigned 16-bit samples. Sample (i, j) is the local point (i, j, height).
    struct Dsp {
        /// The file or binary object that holds the samples, x fastest.
        data_name: Text ["file name", "the name of the file or object"],
        /// What kind of thing `data_name` names.
        source (default): DataSource ["src", "whether the data is in a file or an object"],
        /// The number of samples along x.
        width: Count ["w", "the number of samples along X"],
        /// The number of samples along y.
        length: Count ["n", "the number of samples along Y"],
        /// Whether shading normals are interpolated.
        smooth (default): Flag ["sm", "whether to interpolate normals"],
        /// How cells are split into triangles.
        cut (default): DspCut ["cut", "the cut direction"],
        /// From local coordinates to the model; the identity by default.
        matrix (default): Placement ["stom"],
    }
}

choices! {
    /// Which diagonal splits each cell of a height field.
    enum DspCut = LowerLeft {
        /// From (i, j) to (i + 1, j + 1).
        LowerLeft = b'l', "l";
        /// From (i, j + 1) to (i + 1, j).
        UpperLeft = b'L', "L";
        /// Whichever the surface curves less along.
        Adaptive = b'a', "a";
    }
}

impl Codec for Dsp {
    fn read(reader: &mut Reader) -> Result<Self, SolidError> {
        let (width, length, matrix) = (reader.read()?, reader.read()?, reader.read()?);
        let smooth = reader.read::<u16>()? != 0;
        let source = DataSource::from_code(reader.read::<u8>()?).unwrap_or_default();
        let cut = DspCut::from_code(reader.read::<u8>()?).unwrap_or_default();
        Ok(Self { source, data_name: reader.read()?, width, length, smooth, cut, matrix })
    }

    fn write(&self, writer: &mut Writer) {
        writer.put(&[self.width, self.length]).put(&self.matrix).put(&u16::from(self.smooth));
        writer.bytes(&[self.source as u8, self.cut as u8]).put(&self.data_name);
    }
}

impl Primitive for Dsp {
    fn prepare(&self, resources: &dyn Resources, _: &mut Vec<String>) -> Prepared {
        self.terrain(resources)?.prepared(self.matrix.affine())
    }

    fn tessellate(&self, resources: &dyn Resources, _: Fineness, _: &mut Vec<String>) -> Faceted {
        self.terrain(resources)?.tessellate(self.matrix.affine())
    }

    fn wireframe(&self, resources: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        Ok(wire::placed(self.terrain(resources)?.wireframe(), |point| self.matrix.point(point)))
    }

    fn typed(_: &str, ask: &mut Answers) -> Asked<Self> {
        let mut dsp = Self::asked(&["source", "data_name", "width", "length", "smooth", "cut"], "", ask)?;
        let (cell, step) = (ask.length("the size of a cell")?, ask.length("the unit of elevation")?);
        above_zero("the size of a cell", cell).and(above_zero("the unit of elevation", step))?;
        (dsp.matrix.0[0], dsp.matrix.0[5], dsp.matrix.0[10]) = (cell, cell, step);
        Ok(dsp)
    }

    fn describe(&self, _: &str, f: &Figures) -> Listing {
        let data = self.source.describe(&self.data_name, self.width, self.length);
        let cut = match self.cut {
            DspCut::LowerLeft => "lR",
            DspCut::UpperLeft => "Lr",
            DspCut::Adaptive => "ad",
        };
        let (smooth, matrix) = (u8::from(self.smooth), Placement::show(&self.matrix, f));
        listing("Displacement Map", format!("{data} sm={smooth} cut={cut}\nmat={matrix}"), "")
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

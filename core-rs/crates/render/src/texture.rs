//! Pictures for the texture shaders: raw `.pix` and `.bw` bytes, or any picture file.

use billet_solid::Resources;
use glam::{DVec2, DVec3};

use crate::parameters::Parameters;

/// Rows from the bottom up.
pub(crate) struct Texture {
    width: usize,
    height: usize,
    channels: usize,
    bytes: Vec<u8>,
}

impl Texture {
    /// Loads the file or binary object that `parameters` name. Raw bytes have `channels` to a pixel.
    pub fn load(parameters: &Parameters, channels: usize, resources: &dyn Resources) -> Result<Self, String> {
        let name =
            parameters.text(&["file", "obj", "object", "texture", "image"]).ok_or("it names no file or object")?;
        let object =
            || resources.object(name).map(|(_, _, body)| body).filter(|_| parameters.text(&["file"]).is_none());
        let bytes = object()
            .map_or_else(|| resources.file(name), Ok)
            .map_err(|cause| format!("cannot read {name}: {cause}"))?;
        if let Ok(picture) = image::load_from_memory(&bytes) {
            let picture = picture.flipv().into_rgb8();
            let (width, height) = (picture.width() as usize, picture.height() as usize);
            return Ok(Self { width, height, channels: 3, bytes: picture.into_raw() });
        }
        let pixels = bytes.len() / channels;
        let width = parameters.number(&["w"], parameters.number(&["n", "l"], pixels.isqrt() as f64)?)? as usize;
        if width == 0 || pixels < width {
            return Err(format!("{name} does not hold one row of {width} pixels"));
        }
        Ok(Self { width, height: pixels / width, channels, bytes })
    }

    /// The colour at `uv`, each from 0 to 1.
    pub fn at(&self, uv: DVec2) -> DVec3 {
        let index = |fraction: f64, count: usize| ((fraction * count as f64) as usize).min(count - 1);
        let pixel = &self.bytes[(index(uv.y, self.height) * self.width + index(uv.x, self.width)) * self.channels..];
        DVec3::from_array([0, 1, 2].map(|channel| f64::from(pixel[channel % self.channels]) / 255.0))
    }
}

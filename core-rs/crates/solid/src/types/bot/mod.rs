//! `bot`: a triangle mesh ("bag of triangles").

mod edits;
mod shape;
mod text;
mod winding;

use glam::DVec3;

use crate::codec::{Codec, Reader, Writer, flat, malformed};
use crate::facets::{Faceted, Faceting, Fineness, Tessellation};
use crate::fields::kinds::*;
use crate::mged::{Answers, Asked, Figures, Listing, Ruler};
use crate::{Matrix, Measures, Polyline, Prepared, Primitive, Resources, SolidError};

fields! {
    /// A triangle mesh ("bag of triangles").
    struct Bot {
        /// What the triangles stand for.
        mode (default): BotMode,
        /// How they are wound.
        orientation (default): BotOrientation,
        /// Three coordinates for each vertex.
        vertices (with = "flat"): List<Point>,
        /// Three vertex indices, from 0, for each triangle.
        faces (with = "flat"): List<Triangle>,
        /// In the plate modes, the thickness of each face.
        thickness (default, skip_serializing_if = "Vec::is_empty"): List<Length>,
        /// In the plate modes, whether each face's thickness starts at the hit instead of being centred on it.
        appended (default, skip_serializing_if = "Vec::is_empty"): List<Flag>,
        /// Normals for shading.
        normals (default, skip_serializing_if = "Option::is_none"): Maybe<BotCornerValues>,
        /// Whether shading uses `normals`.
        use_normals (default): Flag,
        /// Texture coordinates.
        uvs (default, skip_serializing_if = "Option::is_none"): Maybe<BotCornerValues>,
        /// Whether BRL-CAD may trace it in single precision.
        single_precision (default): Flag,
    }
}

choices! {
    /// What the triangles of a mesh stand for.
    enum BotMode = Solid {
        /// A surface with no thickness.
        Surface = 1, "surf";
        /// The boundary of a solid.
        Solid = 2, "volume";
        /// Plates, thicker along a slanting ray.
        Plate = 3, "plate";
        /// Plates of the same thickness along every ray.
        PlateNoCosine = 4, "plate_nocos";
    }
}

choices! {
    /// How the triangles of a mesh are wound, seen from outside.
    enum BotOrientation = Unoriented {
        /// Either way.
        Unoriented = 1, "no";
        /// By the right-hand rule.
        CounterClockwise = 2, "rh";
        /// By the left-hand rule.
        Clockwise = 3, "lh";
    }
}

fields! {
    /// Vectors at the corners of the triangles of a mesh.
    struct BotCornerValues {
        /// Three numbers for each vector.
        values (with = "flat"): List<Triple>,
        /// Three indices into the vectors for each triangle.
        faces (with = "flat"): List<Triangle>,
    }
}

impl Codec for BotCornerValues {
    fn read(reader: &mut Reader) -> Result<Self, SolidError> {
        let (values, faces) = (reader.count()?, reader.count()?);
        Ok(Self { values: reader.list(values)?, faces: reader.list(faces)? })
    }

    fn write(&self, writer: &mut Writer) {
        writer.count(self.values.len()).count(self.faces.len()).list(&self.values).list(&self.faces);
    }
}

const HAS_NORMALS: u8 = 1;
const USE_NORMALS: u8 = 2;
const SINGLE_PRECISION: u8 = 4;
const HAS_UVS: u8 = 8;

impl BotMode {
    /// Whether each face has a thickness.
    pub fn is_plate(self) -> bool {
        matches!(self, Self::Plate | Self::PlateNoCosine)
    }
}

impl BotOrientation {
    fn reversed(self) -> Self {
        match self {
            Self::Unoriented => Self::Unoriented,
            Self::CounterClockwise => Self::Clockwise,
            Self::Clockwise => Self::CounterClockwise,
        }
    }
}

/// One flag for each face, from a hexadecimal number whose bit i belongs to face i.
fn flags_from_hex(hex: &str, faces: usize) -> Result<Vec<bool>, SolidError> {
    let mut flags = Vec::new();
    for digit in hex.trim().chars().rev() {
        let bits = digit.to_digit(16).ok_or_else(|| malformed("the plate flags are not hexadecimal"))?;
        flags.extend((0..4).map(|bit| bits >> bit & 1 != 0));
    }
    flags.resize(if flags.is_empty() { 0 } else { faces }, false);
    Ok(flags)
}

fn flags_to_hex(flags: &[bool]) -> String {
    let byte = |bits: &[bool]| bits.iter().rfold(0, |byte, &bit| byte << 1 | u8::from(bit));
    flags.chunks(8).rev().map(|bits| format!("{:02x}", byte(bits))).collect()
}

impl Codec for Bot {
    fn read(reader: &mut Reader) -> Result<Self, SolidError> {
        let (vertex_count, face_count) = (reader.count()?, reader.count()?);
        let [orientation, mode, flags] = reader.read::<[u8; 3]>()?;
        let mut bot = Self {
            mode: BotMode::from_code(mode).ok_or_else(|| malformed(format!("{mode} is not a mesh mode")))?,
            orientation: BotOrientation::from_code(orientation).unwrap_or_default(),
            vertices: reader.list(vertex_count)?,
            faces: reader.list(face_count)?,
            use_normals: flags & USE_NORMALS != 0,
            single_precision: flags & SINGLE_PRECISION != 0,
            ..Self::default()
        };
        if bot.mode.is_plate() {
            bot.thickness = reader.list(face_count)?;
            bot.appended = flags_from_hex(&reader.read::<String>()?, face_count)?;
        }
        bot.normals = (flags & HAS_NORMALS != 0).then(|| reader.read()).transpose()?;
        bot.uvs = (flags & HAS_UVS != 0).then(|| reader.read()).transpose()?;
        Ok(bot)
    }

    fn write(&self, writer: &mut Writer) {
        let flags = (u8::from(self.normals.is_some()) * HAS_NORMALS)
            | (u8::from(self.use_normals) * USE_NORMALS)
            | (u8::from(self.single_precision) * SINGLE_PRECISION)
            | (u8::from(self.uvs.is_some()) * HAS_UVS);
        writer.count(self.vertices.len()).count(self.faces.len());
        writer.bytes(&[self.orientation as u8, self.mode as u8, flags]).list(&self.vertices).list(&self.faces);
        if self.mode.is_plate() {
            (0..self.faces.len()).for_each(|face| self.thickness.get(face).unwrap_or(&0.0).write(writer));
            writer.put(&flags_to_hex(&self.appended));
        }
        self.normals.iter().chain(&self.uvs).for_each(|values| values.write(writer));
    }
}

impl Primitive for Bot {
    const MADE_AS: &[&str] = &["bot"];
    const TYPED_AS: &[&str] = &["bot"];

    fn transform(&mut self, matrix: &Matrix) {
        Self::apply(self, matrix);
        for normal in self.normals.iter_mut().flat_map(|normals| &mut normals.values) {
            *normal = matrix.plane(*normal, 0.0).0;
        }
        if matrix.mirrors() {
            self.orientation = self.orientation.reversed();
        }
    }

    fn prepare(&self, _: &dyn Resources, warnings: &mut Vec<String>) -> Prepared {
        Ok(Some(Box::new(shape::prepare(self, warnings)?)))
    }

    fn tessellate(&self, _: &dyn Resources, _: Fineness, _: &mut Vec<String>) -> Faceted {
        let mesh = Tessellation { vertices: self.vertices.clone(), triangles: self.faces.clone() };
        Ok(match self.mode {
            BotMode::Surface => Faceting::Sheet,
            BotMode::Solid => Faceting::Loose(mesh),
            _ => Faceting::Plates(
                mesh,
                (0..self.faces.len()).map(|face| self.thickness.get(face).map_or(0.0, |it| it.max(0.0))).collect(),
            ),
        })
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        let sides = self.faces.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
        let mut edges: Vec<[u32; 2]> = sides.map(|[a, b]| [a.min(b), a.max(b)]).collect();
        edges.sort_unstable();
        edges.dedup();
        Ok(edges
            .iter()
            .filter_map(|edge| edge.iter().map(|&end| self.vertices.get(end as usize).copied()).collect())
            .collect())
    }

    fn has_scalar_lengths(&self) -> bool {
        self.mode.is_plate()
    }

    fn measure(&self, _: &dyn Resources) -> Option<Measures> {
        shape::measure(self)
    }

    fn prototype(_: &str, ruler: &Ruler) -> Option<Self> {
        let vertices = [[0.0; 3], [-0.5, 0.5, -1.0], [-0.5, -0.5, -1.0], [0.5, 0.5, -1.0]].map(DVec3::from).into();
        Some(
            Self { vertices, faces: vec![[0, 3, 1], [0, 1, 2], [0, 2, 3], [1, 3, 2]], ..Self::default() }.placed(ruler),
        )
    }

    fn typed(_: &str, ask: &mut Answers) -> Asked<Self> {
        text::typed(ask)
    }

    fn describe(&self, _: &str, f: &Figures) -> Listing {
        text::describe(self, f)
    }
}

//! `datum`: reference points, lines and planes, with no volume.

use glam::DVec3;

use crate::codec::{Codec, Reader, Writer, malformed};
use crate::fields::kinds::*;
use crate::mged::{Answers, Asked, Figures, Listing, Ruler, lines, listing, tidy};
use crate::trailer::{OfDatum, Trailer};
use crate::{Polyline, Primitive, Resources, SolidError, wire};

fields! {
    /// Reference points, lines and planes, with no volume.
    struct Datum {
        /// The references.
        entries: List<DatumEntry> ["data"],
        /// What newer versions of BRL-CAD add, in hexadecimal. Pass it on as it is.
        trailer (default, skip_serializing_if = "String::is_empty"): Trailer<OfDatum>,
    }
}

fields! {
    /// A reference point; with `direction`, a line; with `scale` too, a plane.
    struct DatumEntry {
        /// The point, or one on the line or plane.
        point: Point,
        /// The direction of the line, or the normal of the plane.
        direction (default, skip_serializing_if = "Option::is_none"): Maybe<Axis>,
        /// For a plane, a number that is not zero.
        scale (default, skip_serializing_if = "Option::is_none"): Maybe<Number>,
    }
}

impl Codec for DatumEntry {
    fn read(reader: &mut Reader) -> Result<Self, SolidError> {
        let numbers: Vec<f64> = reader.read()?;
        if ![3, 6, 7].contains(&numbers.len()) {
            return Err(malformed(format!("a datum has {} numbers, not 3, 6 or 7", numbers.len())));
        }
        Ok(Self {
            point: DVec3::from_slice(&numbers),
            direction: numbers.get(3..6).map(DVec3::from_slice),
            scale: numbers.get(6).copied(),
        })
    }

    fn write(&self, writer: &mut Writer) {
        let mut numbers = self.point.to_array().to_vec();
        if let Some(direction) = self.direction {
            numbers.extend(direction.to_array().into_iter().chain(self.scale));
        }
        writer.put(&numbers);
    }
}

impl Codec for Datum {
    fn read(reader: &mut Reader) -> Result<Self, SolidError> {
        Ok(Self { entries: reader.read()?, trailer: Trailer::<OfDatum>::read(reader) })
    }

    fn write(&self, writer: &mut Writer) {
        // BRL-CAD leaves room for every entry to be a plane.
        let end = writer.0.len() + 4 + 60 * self.entries.len();
        Trailer::<OfDatum>::write(&self.trailer, self.entries.len(), writer.put(&self.entries));
        writer.0.resize(end.max(writer.0.len()), 0);
    }
}

impl Primitive for Datum {
    const MADE_AS: &[&str] = &["datum"];
    const TYPED_AS: &[&str] = &["datum"];

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        let draw = |entry: &DatumEntry| match (entry.direction, entry.scale) {
            (None, _) => wire::cross(entry.point, 1.0).into(),
            (Some(direction), None) => vec![vec![entry.point, entry.point + direction]],
            (Some(normal), Some(scale)) => wire::plane(entry.point, normal, normal.length() * scale.abs()),
        };
        Ok(self.entries.iter().flat_map(draw).collect())
    }

    fn prototype(_: &str, ruler: &Ruler) -> Option<Self> {
        let entry = |direction, scale| DatumEntry { point: ruler.center, direction, scale };
        let [lines, planes] = [None, Some(1.0)].map(|scale| DVec3::AXES.map(|axis| entry(Some(axis), scale)));
        Some(Self { entries: [&[entry(None, None)][..], &lines, &planes].concat(), ..Self::default() })
    }

    fn typed(_: &str, ask: &mut Answers) -> Asked<Self> {
        let mut entries = Vec::new();
        while entries.is_empty() || ask.words.len() > 0 {
            let dimensions = ask.choice("the kind of datum", &[("point", 0), ("line", 1), ("plane", 2)])?;
            let (point, direction) = (ask.vector("its point")?, (dimensions > 0).then(|| ask.vector("its direction")));
            entries.push(DatumEntry {
                point,
                direction: direction.transpose()?,
                scale: (dimensions == 2).then_some(1.0),
            });
        }
        Ok(Self { entries, ..Self::default() })
    }

    fn describe(&self, _: &str, f: &Figures) -> Listing {
        let entry = |_, entry: &DatumEntry| match (
            f.vector(entry.point),
            entry.direction.map(|it| f.vector(it)),
            entry.scale,
        ) {
            (v, None, _) => format!("Point datum\n\tV {v}"),
            (v, Some(direction), None | Some(0.0)) => format!("Line datum\n\tV {v}\n\tDIR {direction}"),
            (v, Some(normal), Some(w)) => format!("Plane datum\n\tV {v}\n\tDIR {normal}\n\tW ({})", tidy(w)),
        };
        listing("Datum Set (DATUM)", f.verbose(|| lines(&self.entries, entry)), "")
    }
}

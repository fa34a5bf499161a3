//! The v4 database: 128-byte records, each starting with a letter. The old `.asc` form holds the same records as
//! text, so [`shapes`] serves both.

mod height_field;
mod order;
pub(crate) mod shapes;

use std::borrow::Cow;
use std::path::Path;

use billet_solid::Solid;
use billet_solid::codec::Reader;
use billet_solid::types::{Bspline, BsplineSurface, Cline, Extrude, Pipe, PipePoint};

use crate::loader::Loader;
use crate::v5::Extent;
use crate::{ColorRange, Database, Error, Object, Result, text, units};
use order::Order;
use shapes::Header;

const RECORD: usize = 128;

pub(crate) fn recognises(file: &[u8]) -> bool {
    matches!(file, [b'I', _, b'v', b'4', 0, ..])
}

pub(crate) fn read(file: &[u8], path: Option<&Path>) -> Result<Database> {
    read_with(file, path, |offset, error| {
        Err(Error::format(format!("{error} (the record at byte {offset}); `billet repair` can salvage the rest")))
    })
}

/// The whole objects of a damaged file, and the records at which something else began.
pub(crate) fn salvage(file: &[u8], path: Option<&Path>) -> Result<(Database, Vec<Extent>)> {
    let mut damaged = Vec::new();
    let database = read_with(file, path, |offset, _| {
        damaged.push(offset as u64..file.len().min(offset + RECORD) as u64);
        Ok(())
    })?;
    Ok((database, damaged))
}

/// If `on_damage` lets it, goes on with the record after one that cannot be read.
fn read_with(
    file: &[u8],
    path: Option<&Path>,
    mut on_damage: impl FnMut(usize, Error) -> Result<()>,
) -> Result<Database> {
    let mut loader = Loader::new(path)?;
    let mut records = Records { rest: file, order: Order::of(file) };
    let identity = records.take(1)?;
    loader.database.set_title(&padded(&identity[8..80]))?;
    loader.database.set_units(units::from_code(identity[1].into()))?;
    while !records.rest.is_empty() {
        let offset = file.len() - records.rest.len();
        if let Err(error) = records.object(&mut loader) {
            on_damage(offset, error)?;
            records.rest = file.get(offset + RECORD..).unwrap_or_default();
        }
    }
    loader.finish()
}

/// Text that fills its field or ends at a NUL.
fn padded(field: &[u8]) -> Cow<'_, str> {
    text::decode(text::until_nul(field).map_or(field, |(text, _)| text))
}

fn count_at(record: &[u8], offset: usize) -> usize {
    u32::from_be_bytes(std::array::from_fn(|at| record[offset + at])) as usize
}

/// The records that are still to be read.
struct Records<'a> {
    rest: &'a [u8],
    order: Order,
}

impl<'a> Records<'a> {
    fn take(&mut self, count: usize) -> Result<&'a [u8]> {
        self.rest.split_off(..count.saturating_mul(RECORD)).ok_or_else(|| Error::format("the file is cut off"))
    }

    /// The whole records that come next and start with `letter`.
    fn following(&mut self, letter: u8) -> Result<&'a [[u8; RECORD]]> {
        let count = self.rest.as_chunks::<RECORD>().0.iter().take_while(|record| record[0] == letter).count();
        Ok(self.take(count)?.as_chunks().0)
    }

    /// The first record of the next object, with those that its data runs on into.
    fn next(&mut self) -> Result<&'a [u8]> {
        let extra = match self.rest.first_chunk::<RECORD>() {
            Some(first @ [b'n' | b'w', ..]) => count_at(first, 22),
            Some(first @ [b't', ..]) => count_at(first, 18),
            Some(first @ [b'N', ..]) => count_at(first, 20),
            Some(first @ [b'd', ..]) => count_at(first, 98),
            Some([b'e', ..]) => 1,
            Some([b's', ..]) => 7,
            _ => 0,
        };
        self.take(extra.saturating_add(1))
    }

    fn object(&mut self, loader: &mut Loader) -> Result<()> {
        let (record, order) = (self.next()?, self.order);
        let name = padded(&record[2..18]);
        let solid = match record[0] {
            b'I' | b'F' | 0 => return Ok(()),
            b'C' => return self.combination(&name, record).map(|object| loader.add(object)),
            b'm' => {
                let [low, high] = [2, 4].map(|offset| order.short(&record[offset..]));
                loader.colors.push(ColorRange { low, high, color: [record[6], record[7], record[8]] });
                return Ok(());
            }
            b'S' => shapes::simple(record[1].into(), order.floats(&record[20..])),
            b'A' => {
                let [curves, points] = [18, 20].map(|offset| order.count(&record[offset..]));
                shapes::ars(curves, points, self.following(b'B')?.iter().map(|data| order.floats(&data[8..])).collect())
            }
            b'P' => {
                shapes::polygons(self.following(b'Q')?.iter().map(|face| (face[1].into(), order.floats(&face[4..]))))
            }
            b'b' => {
                let surfaces = (0..order.count(&record[18..])).map(|_| self.surface()).collect::<Result<_>>()?;
                Ok(Solid::Bspline(Bspline { surfaces }))
            }
            b's' => shapes::keyed(&name, &padded(&record[18..34]), &padded(&record[34..]), loader),
            b'N' => {
                let body = shapes::nmg_body(
                    &(0..26).map(|kind| count_at(record, 24 + 4 * kind) as u32).collect::<Vec<_>>(),
                    &record[RECORD..],
                );
                shapes::decode("nmg", &body)
            }
            b'p' | b'c' | b'n' | b'w' | b't' | b'e' | b'd' => portable(record),
            letter => Err(Error::new("unsupported", format!("{} is not a kind of record", [letter].escape_ascii()))),
        };
        shapes::add(loader, &name, solid)
    }

    fn combination(&mut self, name: &str, record: &[u8]) -> Result<Object> {
        let order = self.order;
        let [region_id, air_code, material_id, los] = [18, 20, 26, 28].map(|offset| order.short(&record[offset..]));
        let header = Header {
            region: b"RYPV".contains(&record[1]),
            numbers: [region_id, air_code, material_id, los],
            color: (record[30] != 0).then(|| [record[31], record[32], record[33]]),
            shader: format!("{} {}", padded(&record[34..66]), padded(&record[66..126])),
            inherit: record[126] == 1,
        };
        let members = self
            .following(b'M')?
            .iter()
            .map(|member| (member[1], padded(&member[18..34]), order.floats(&member[36..])));
        header.combination(name, members)
    }

    fn surface(&mut self) -> Result<BsplineSurface> {
        let (head, order) = (self.take(1)?, self.order);
        let [u_order, v_order, u_count, v_count, rows, columns, dimension, knot_records, point_records] =
            std::array::from_fn(|field| order.count(&head[2 + 2 * field..]));
        let mut numbers = |records: usize, count: usize| match self.take(records)?.get(..4 * count) {
            Some(bytes) if head[0] == b'D' => {
                Ok(bytes.chunks(4).map(|number| order.floats::<1>(number)[0]).collect::<Vec<_>>())
            }
            _ => Err(Error::format("a surface of the bspline is damaged")),
        };
        let mut u_knots = numbers(knot_records, u_count + v_count)?;
        let (v_knots, points) = (u_knots.split_off(u_count), numbers(point_records, rows * columns * dimension)?);
        let [dimension, u_order, v_order, rows, columns] =
            [dimension, u_order, v_order, rows, columns].map(|n| n as u32);
        Ok(BsplineSurface { dimension, u_order, v_order, u_knots, v_knots, rows, columns, points })
    }
}

/// The records whose numbers are big-endian, whichever machine wrote them.
fn portable(record: &[u8]) -> Result<Solid> {
    let mut fields = Reader::new(&record[18..]);
    Ok(match record[0] {
        b'p' => shapes::decode("part", fields.bytes(64)?)?,
        b'c' => Solid::Cline(Cline {
            base: fields.read()?,
            height: fields.read()?,
            radius: fields.read()?,
            thickness: fields.read()?,
        }),
        b'n' => {
            let planes = Reader::new(&record[RECORD..]).bytes(32 * count_at(record, 18))?;
            shapes::decode("arbn", &[&record[18..22], planes].concat())?
        }
        b'w' => {
            let points = Reader::new(&record[26..]).list::<[f64; 6]>(count_at(record, 18))?.into_iter();
            let point = |[x, y, z, bend_radius, inner_diameter, outer_diameter]: [f64; 6]| PipePoint {
                position: [x, y, z].into(),
                inner_diameter,
                outer_diameter,
                bend_radius,
            };
            Solid::Pipe(Pipe { points: points.map(point).collect() })
        }
        b'e' => {
            let [base, height, u, v] = fields.read()?;
            Solid::Extrude(Extrude { base, height, u, v, unused: 0, sketch: padded(&record[122..138]).into() })
        }
        b't' => mesh(record)?,
        _ => sketch(record)?,
    })
}

fn mesh(record: &[u8]) -> Result<Solid> {
    let (vertices, faces, mode) = (count_at(record, 25), count_at(record, 29), record[23]);
    let mut data = Reader::new(&record[33..]);
    let mut body = [&record[25..33], &[record[22], mode, 0], data.bytes(24 * vertices + 12 * faces)?].concat();
    if mode > 2 {
        body.extend(data.bytes(8 * faces)?);
        body.extend(padded(data.rest()).bytes().chain([0]));
    }
    shapes::decode("bot", &body)
}

/// The count of segments is not stored, so they are read for as long as they look like segments.
fn sketch(record: &[u8]) -> Result<Solid> {
    let mut data = Reader::new(&record[102..]);
    data.bytes(16 * count_at(record, 90))?;
    let (mut segments, mut rest) = (0u32, data.rest());
    while [b"lseg", b"carc", b"bezi", b"nurb"].iter().any(|tag| rest.starts_with(*tag)) {
        let mut reader = Reader::new(rest);
        reader.read::<billet_solid::types::SketchCurve>()?;
        (segments, rest) = (segments + 1, reader.rest());
    }
    let mut body = [&record[18..94], &segments.to_be_bytes(), &record[102..record.len() - rest.len()]].concat();
    body.extend(rest.iter().copied().chain(std::iter::repeat(0)).take(4 * segments as usize));
    shapes::decode("sketch", &body)
}

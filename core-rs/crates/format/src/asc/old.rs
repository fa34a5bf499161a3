//! Reads the old form: one v4 record a line.

use std::iter::{Enumerate, Peekable};
use std::path::Path;
use std::str::{Lines, SplitWhitespace};

use billet_solid::Solid;
use billet_solid::types::{Arbn, Bot, Cline, Extrude, Pipe, PipePoint, Sketch, SketchCurve, SketchSegment};
use glam::{DVec2, DVec3};

use crate::loader::Loader;
use crate::tcl::mesh::set_plate_flags;
use crate::tcl::values::{Value, excerpt, from_hex};
use crate::v4::shapes::{self, Header};
use crate::{ColorRange, Database, Error, Object, Result, units};

pub fn read(text: &str, path: Option<&Path>) -> Result<Database> {
    let (mut loader, mut source) =
        (Loader::new(path)?, Source { lines: text.lines().enumerate().peekable(), number: 0 });
    let mut identified = false;
    while source.peek().is_some() {
        let outcome = source.object(&mut loader, &mut identified);
        outcome.map_err(|error| Error::format(error).about(format_args!("line {}", source.number)))?;
    }
    loader.finish()
}

/// The words of a line that are still to be read.
struct Fields<'a>(SplitWhitespace<'a>);

impl<'a> Fields<'a> {
    fn word(&mut self) -> Result<&'a str> {
        self.0.next().ok_or_else(|| Error::format("the line ends too soon"))
    }

    fn skip(mut self, count: usize) -> Result<Self> {
        (0..count).try_for_each(|_| self.word().map(drop)).map(|()| self)
    }

    fn value<T: Value>(&mut self) -> Result<T> {
        T::parse(self.word()?)
    }

    fn values<T: Value + Default + Copy, const N: usize>(&mut self) -> Result<[T; N]> {
        let mut values = [T::default(); N];
        values.iter_mut().try_for_each(|value| self.value().map(|read| *value = read))?;
        Ok(values)
    }

    fn vector(&mut self) -> Result<DVec3> {
        self.values().map(DVec3::from)
    }

    fn remaining<T: Value>(self) -> Result<Vec<T>> {
        self.0.map(T::parse).collect()
    }
}

struct Source<'a> {
    lines: Peekable<Enumerate<Lines<'a>>>,
    /// Of the line last taken.
    number: usize,
}

impl<'a> Source<'a> {
    /// The very next line, whatever it holds.
    fn text(&mut self) -> Result<&'a str> {
        let (index, line) = self.lines.next().ok_or_else(|| Error::format("the file is cut off"))?;
        self.number = index + 1;
        Ok(line)
    }

    /// The first word of the next line that is not blank or a comment.
    fn peek(&mut self) -> Option<&'a str> {
        while self.lines.next_if(|(_, line)| matches!(line.trim().as_bytes(), [] | [b'#' | 0x1A, ..])).is_some() {}
        self.lines.peek()?.1.split_whitespace().next()
    }

    fn fields(&mut self) -> Result<Fields<'a>> {
        self.peek();
        Ok(Fields(self.text()?.split_whitespace()))
    }

    /// Reads `count` lines.
    fn each<T>(&mut self, count: u32, read: impl Fn(Fields<'a>) -> Result<T>) -> Result<Vec<T>> {
        (0..count).map(|_| read(self.fields()?)).collect()
    }

    /// Reads the lines that come next and start with `letter`.
    fn following<T>(&mut self, letter: &str, read: impl Fn(Fields<'a>) -> Result<T>) -> Result<Vec<T>> {
        std::iter::from_fn(|| (self.peek() == Some(letter)).then(|| read(self.fields()?.skip(1)?))).collect()
    }

    fn object(&mut self, loader: &mut Loader, identified: &mut bool) -> Result<()> {
        let mut line = self.fields()?;
        match line.word()? {
            "I" => {
                let (code, title) = (line.value::<u8>()?, self.text()?);
                if !std::mem::replace(identified, true) {
                    loader.database.set_units(units::from_code(code.into()))?;
                    loader.database.set_title(title)?;
                }
            }
            "m" => {
                let ([_, low, high], color) = (line.values()?, line.values()?);
                loader.colors.push(ColorRange { low, high, color });
            }
            "C" => loader.add(self.combination(line)?),
            "s" => {
                let (keyword, name) = (line.word()?, line.word()?);
                let solid = shapes::keyed(name, keyword, &line.0.collect::<Vec<_>>().join(" "), loader);
                shapes::add(loader, name, solid)?;
            }
            letter @ ("S" | "A" | "N" | "P" | "p" | "c" | "n" | "w" | "t" | "e" | "d") => {
                let code = if "SAN".contains(letter) { line.value()? } else { 0 };
                let name = line.word()?;
                shapes::add(loader, name, self.solid(letter, code, line))?;
            }
            "b" => {
                loader.warn(format!("{} is left out: the old form's bsplines are not read", line.word()?));
                while self.peek().is_some_and(|word| word == "D" || word.parse::<f64>().is_ok()) {
                    self.text()?;
                }
            }
            "F" => {}
            letter => {
                loader.warn(format!("line {} is left out: {} records are not read", self.number, excerpt(letter)))
            }
        }
        Ok(())
    }

    fn combination(&mut self, mut line: Fields) -> Result<Object> {
        let (region, name) = (["Y", "R", "P", "V"].contains(&line.word()?), line.word()?);
        let [region_id, air_code, _, _, material_id, los, has_color, red, green, blue] = line.values::<i64, 10>()?;
        let flags = line.remaining::<i64>()?;
        let flag = |index: usize| flags.get(index).is_some_and(|&flag| flag != 0);
        let shader = (0..2).filter(|&index| flag(index)).map(|_| self.text()).collect::<Result<Vec<_>>>()?.join(" ");
        let color = (has_color != 0).then(|| [red, green, blue].map(|level| level as u8));
        let members = self.following("M", |mut line| Ok((line.word()?.as_bytes()[0], line.word()?, line.values()?)))?;
        Header { region, numbers: [region_id, air_code, material_id, los], color, shader, inherit: flag(2) }
            .combination(name, members)
    }

    fn solid(&mut self, letter: &str, code: i64, mut line: Fields) -> Result<Solid> {
        Ok(match letter {
            "S" => {
                let mut solid = shapes::simple(code, line.skip(1)?.values()?)?;
                if let Solid::Tor(tor) = &mut solid {
                    tor.minor_radius = tor.minor_radius.min(tor.major_radius);
                }
                solid
            }
            "A" => {
                let [curves, points] = line.values::<u32, 2>()?;
                shapes::ars(curves as usize, points as usize, self.following("B", |line| line.skip(3)?.values())?)?
            }
            "P" => shapes::polygons(self.following("Q", |mut line| Ok((line.value::<u8>()?.into(), line.values()?)))?)?,
            "p" => shapes::from_numbers("part", &line.values::<f64, 8>()?)?,
            "c" => Solid::Cline(Cline {
                base: line.vector()?,
                height: line.vector()?,
                radius: line.value()?,
                thickness: line.value()?,
            }),
            "n" => {
                let plane =
                    |line: Fields| line.skip(1)?.values::<f64, 4>().and_then(|plane| Value::parse(&plane.print()));
                Solid::Arbn(Arbn { planes: self.each(line.value()?, plane)? })
            }
            "e" => {
                let (sketch, _) = (line.value()?, line.word()?);
                Solid::Extrude(Extrude {
                    unused: 0,
                    sketch,
                    base: line.vector()?,
                    height: line.vector()?,
                    u: line.vector()?,
                    v: line.vector()?,
                })
            }
            "N" => {
                let (records, counts) = (line.value::<u32>()?, self.fields()?.values::<u32, 26>()?);
                let data = self.each(records.saturating_mul(4), |mut line| from_hex(line.word()?))?;
                shapes::decode("nmg", &shapes::nmg_body(&counts, &data.concat()))?
            }
            "w" => self.pipe()?,
            "t" => self.mesh(line)?,
            _ => self.sketch(line)?,
        })
    }

    fn pipe(&mut self) -> Result<Solid> {
        let mut points = Vec::new();
        while !self.peek().is_some_and(|word| word.starts_with("END_PIPE")) {
            let mut line = self.fields()?;
            let [inner_diameter, outer_diameter, bend_radius] = line.values()?;
            points.push(PipePoint { position: line.vector()?, inner_diameter, outer_diameter, bend_radius });
        }
        self.text().map(|_| Solid::Pipe(Pipe { points }))
    }

    fn mesh(&mut self, mut line: Fields) -> Result<Solid> {
        let mut bot = Bot { mode: line.value()?, orientation: line.value()?, ..Bot::default() };
        let [_, vertices, faces] = line.values()?;
        bot.vertices = self.each(vertices, |line| line.skip(1)?.vector())?;
        let faces =
            self.each(faces, |line| line.skip(1).and_then(|mut line| Ok((line.values()?, line.remaining::<f64>()?))))?;
        bot.thickness = faces.iter().filter_map(|face| face.1.first().copied()).collect();
        bot.faces = faces.into_iter().map(|face| face.0).collect();
        if bot.mode == billet_solid::types::BotMode::Plate {
            set_plate_flags(&mut bot, self.text()?.into())?;
        }
        Ok(Solid::Bot(bot))
    }

    fn sketch(&mut self, mut line: Fields) -> Result<Solid> {
        let (origin, u, v, [count, segments]) =
            (line.vector()?, line.vector()?, line.vector()?, line.values::<u32, 2>()?);
        let numbers = if count > 0 { self.fields()?.remaining::<f64>()? } else { Vec::new() };
        let vertices = numbers.as_chunks().0.iter().map(|&vertex| DVec2::from(vertex)).collect();
        // BRL-CAD counts Bézier curves but writes no line for them.
        let next = |_| self.lines.peek().is_none_or(|(_, line)| line.starts_with(' ')).then(|| self.segment());
        let segments = (0..segments).map_while(next).collect::<Result<_>>()?;
        Ok(Solid::Sketch(Sketch { origin, u, v, vertices, segments }))
    }

    fn segment(&mut self) -> Result<SketchSegment> {
        let mut line = self.fields()?;
        let (letter, reversed, [first, second]) = (line.word()?, line.value()?, line.values()?);
        let curve = match letter {
            "L" => SketchCurve::Line { start: first, end: second },
            "A" => SketchCurve::Arc {
                start: first,
                end: second,
                radius: line.value()?,
                center_is_left: line.value()?,
                clockwise: line.value()?,
            },
            "N" => {
                let (knots, points) = (self.fields()?.remaining()?, self.fields()?.remaining()?);
                SketchCurve::Nurbs { order: first, point_type: second, knots, points, weights: Vec::new() }
            }
            _ => return Err(Error::format(format!("{} is not a kind of segment", excerpt(letter)))),
        };
        Ok(SketchSegment { curve, reversed })
    }
}

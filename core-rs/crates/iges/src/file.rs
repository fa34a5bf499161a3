//! The sections of a file, and its directory of entities.

use std::fmt::{self, Display};

use crate::Result;
use crate::parameters::{Parameters, decode};

/// The letters in column 73, in the order of their sections: start, global, directory, parameters, terminate.
const SECTIONS: &[u8] = b"SGDPT";
const WIDTH: usize = 80;

/// One entry of the directory.
pub struct Entity {
    /// Its place in the directory.
    pub index: usize,
    pub kind: i64,
    pub form: i64,
    /// A pointer to its transformation, or 0.
    pub matrix: i64,
    /// One of the eight standard colours, the negative of a pointer to a definition, or 0.
    pub color: i64,
    pub blanked: bool,
    /// Whether it exists only as a part of another entity.
    pub dependent: bool,
    /// 0 for geometry, 1 for annotation, 2 for a definition and so on.
    pub purpose: i64,
    /// The line of the file on which the entry starts.
    line: usize,
    /// Its first line in the parameter section, from 1, and how many it has.
    parameters: [i64; 2],
}

impl Display for Entity {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "entity {} (type {}, line {})", self.number(), self.kind, self.line)
    }
}

/// A file whose directory has been read. Parameters are read when they are asked for.
pub struct File<'a> {
    pub entities: Vec<Entity>,
    /// Millimetres in the file's unit.
    pub units: f64,
    /// Millimetres in the model for each unit of a coordinate.
    pub scale: f64,
    /// The smallest distance that its writer meant to tell apart, in coordinates.
    pub resolution: f64,
    directory: Section<'a>,
    parameters: Section<'a>,
    delimiters: [u8; 2],
}

#[derive(Default)]
struct Section<'a> {
    /// The number of its first line in the file.
    first: usize,
    lines: Vec<&'a [u8]>,
}

/// The lines of a file, which may end in any way or be records of 80 bytes with nothing between them.
fn lines(file: &[u8]) -> Box<dyn Iterator<Item = &[u8]> + '_> {
    let file = file.strip_prefix("\u{feff}".as_bytes()).unwrap_or(file);
    let start = &file[..file.len().min(4 * WIDTH)];
    match [b'\n', b'\r'].into_iter().find(|end| start.contains(end)) {
        Some(end) => Box::new(file.split(move |&byte| byte == end)),
        None => Box::new(file.chunks(WIDTH)),
    }
}

/// The data of a line, and its section's letter. That is sought from the end, since editors add and drop blanks.
fn split(line: &[u8]) -> Option<(&[u8], u8)> {
    let line = line.trim_ascii_end();
    let numbered = line.iter().rev().take(7).take_while(|byte| matches!(byte, b'0'..=b'9' | b' ')).count();
    let (&letter, data) = line[..line.len() - numbered].split_last()?;
    (numbered > 0).then_some((data, letter))
}

/// Whether `file` starts as an IGES file does.
pub fn recognises(file: &[u8]) -> bool {
    let first = lines(file).find(|line| !line.trim_ascii().is_empty()).and_then(split);
    first.is_some_and(|(data, letter)| data.len() == 72 && b"SGC".contains(&letter))
}

fn sections(file: &[u8]) -> Result<[Section<'_>; 5]> {
    let (mut sections, mut current, mut last) = (<[Section; 5]>::default(), 0, 0);
    for (line, number) in lines(file).zip(1..).filter(|(line, _)| !line.trim_ascii().is_empty()) {
        let (data, letter) = split(line).unwrap_or_default();
        if letter == b'C' && last == 0 {
            return Err("line 1: it is in the compressed form of IGES; export it again as plain text".into());
        }
        let section = SECTIONS.iter().position(|&known| known == letter).filter(|&section| section >= current);
        current = section.ok_or_else(|| match line.trim_ascii_end().len() < WIDTH {
            true => format!("line {number}: it is cut short, and lacks its section and number"),
            false => format!("line {number}: column 73 does not name a section that can come here"),
        })?;
        let section = &mut sections[current];
        section.first = if section.lines.is_empty() { number } else { section.first };
        section.lines.push(data);
        if letter == b'T' {
            return Ok(sections);
        }
        last = number;
    }
    Err(if last == 0 { "the file is empty".into() } else { format!("line {last}: the file is cut short here") })
}

fn millimetres(flag: i64, name: &str) -> Option<f64> {
    const UNITS: [(i64, &[&str], f64); 10] = [
        (1, &["IN", "INCH"], 25.4),
        (2, &["MM"], 1.0),
        (4, &["FT"], 304.8),
        (5, &["MI"], 1_609_344.0),
        (6, &["M"], 1e3),
        (7, &["KM"], 1e6),
        (8, &["MIL"], 0.0254),
        (9, &["UM"], 1e-3),
        (10, &["CM"], 10.0),
        (11, &["UIN"], 25.4e-6),
    ];
    let name = name.trim().to_ascii_uppercase();
    // Flag 3 leaves it to the name. With neither, the standard says inches.
    let flag = if flag == 0 && name.is_empty() { 1 } else { flag };
    let by_name = matches!(flag, 0 | 3);
    UNITS.iter().find(|unit| if by_name { unit.1.contains(&&*name) } else { unit.0 == flag }).map(|unit| unit.2)
}

/// One of the nine fields of a line of the directory.
fn field(line: &[u8], index: usize) -> &[u8] {
    line.chunks(8).nth(index).unwrap_or_default()
}

impl Entity {
    /// What points to it.
    pub fn number(&self) -> u64 {
        2 * self.index as u64 + 1
    }

    fn parse(lines: [&[u8]; 2], index: usize, line: usize) -> Result<Self> {
        let number = |row: usize, text: &[u8]| match text.trim_ascii() {
            [] => Ok(0),
            digits => (str::from_utf8(digits).ok().and_then(|digits| digits.parse().ok()))
                .ok_or_else(|| format!("line {}: {:?} is not a whole number", line + row, decode(digits))),
        };
        let at = |row: usize, index| number(row, field(lines[row], index));
        let status = |index| number(0, field(lines[0], 8).chunks(2).nth(index).unwrap_or_default());
        if at(0, 0)? != at(1, 0)? {
            return Err(format!("line {line}: the two lines of an entry in the directory name different types"));
        }
        Ok(Self {
            index,
            line,
            kind: at(0, 0)?,
            form: at(1, 4)?,
            matrix: at(0, 6)?,
            color: at(1, 2)?,
            blanked: status(0)? == 1,
            dependent: status(1)? % 2 == 1,
            purpose: status(2)?,
            parameters: [at(0, 1)?, at(1, 3)?],
        })
    }
}

impl<'a> File<'a> {
    pub fn parse(file: &'a [u8]) -> Result<Self> {
        let [_, global, directory, parameters, _] = sections(file)?;
        if global.lines.is_empty() {
            return Err("it has no global section, and so no units".into());
        }
        let mut global = Parameters::new(&global.lines, 72, global.first, *b",;");
        global.read_delimiters()?;
        global.skip(10)?;
        let (ratio, flag, name) = (global.real_or(1.0)?, global.int()?, global.text()?);
        let units = millimetres(flag, &name)
            .ok_or_else(|| global.fault(format_args!("the unit {name:?}, number {flag}, is not known")))?;
        let resolution = global.skip(3).and_then(|()| global.real_or(0.0)).unwrap_or_default();
        let (entries, []) = directory.lines.as_chunks() else {
            return Err(format!("line {}: the directory has an odd number of lines", directory.first));
        };
        let entity = |(index, lines): (usize, &[&[u8]; 2])| Entity::parse(*lines, index, directory.first + 2 * index);
        let entities: Vec<Entity> = entries.iter().enumerate().map(entity).collect::<Result<_>>()?;
        let scale = if ratio > 0.0 { units / ratio } else { units };
        let file = Self { entities, units, scale, resolution, directory, parameters, delimiters: global.delimiters };
        file.entities.iter().filter(|entity| entity.kind != 0).try_for_each(|entity| file.lines(entity).map(drop))?;
        Ok(file)
    }

    /// The entity that `from` refers to with `pointer`.
    pub fn entity(&self, pointer: i64, from: &Entity) -> Result<&Entity> {
        let found = usize::try_from(pointer).ok().filter(|at| at % 2 == 1).and_then(|at| self.entities.get(at / 2));
        found.ok_or_else(|| format!("{from} refers to entity {pointer}, which does not exist"))
    }

    fn lines(&self, entity: &Entity) -> Result<&[&'a [u8]]> {
        let [first, count] = entity.parameters.map(|number| usize::try_from(number).unwrap_or_default());
        let lines = self.parameters.lines.get(first.wrapping_sub(1)..).and_then(|lines| lines.get(..count.max(1)));
        lines.ok_or_else(|| format!("the parameters of {entity} are missing"))
    }

    /// The parameters of an entity, after the first, which repeats its type.
    pub fn parameters(&self, entity: &Entity) -> Result<Parameters> {
        let lines = self.lines(entity)?;
        let first_line = self.parameters.first + entity.parameters[0] as usize - 1;
        let mut parameters = Parameters::new(lines, 64, first_line, self.delimiters);
        match parameters.int()? == entity.kind {
            true => Ok(parameters),
            false => Err(parameters.fault(format_args!("these are not the parameters of {entity}"))),
        }
    }

    /// The label in the directory, of eight characters at most.
    pub fn label(&self, entity: &Entity) -> String {
        decode(field(self.directory.lines[2 * entity.index + 1], 7).trim_ascii())
    }
}

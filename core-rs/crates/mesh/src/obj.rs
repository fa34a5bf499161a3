//! Wavefront OBJ. Only vertices, faces, objects and groups count; nothing that a file names is opened.

use std::io::{self, Write};

use foldhash::HashMap;

use crate::faults::Fault;
use crate::text::{self, Line, Numbers};
use crate::{Contents, Mesh, Part, Result};

/// A face as it was written; its vertices may come later in the file.
struct Polygon {
    line: usize,
    part: usize,
    corners: std::ops::Range<usize>,
}

/// Reads a file: one part for each name of an object or group.
pub fn read(file: &[u8]) -> Result<Contents> {
    let (mut all, mut polygons, mut corners) = (Mesh::default(), Vec::new(), Vec::new());
    let (mut names, mut part) = (HashMap::from_iter([(String::new(), 0)]), 0);
    let (text, mut numbers) = (join_continued(text::decode(file)), Numbers::default());
    for mut line in text::lines(&text) {
        match line.words.next() {
            Some("v") => all.vertices.push(numbers.point(&mut line)?),
            Some("f") => {
                let first = corners.len();
                read_face(&mut line, all.vertices.len(), &mut corners)?;
                if let count @ 0..3 = corners.len() - first {
                    numbers.faults.lose(Fault::FewCorners, || line.fault(format_args!("a face has {count} vertices")));
                }
                polygons.push(Polygon { line: line.number, part, corners: first..corners.len() });
            }
            Some("g" | "o") => {
                let next = names.len();
                part = *names.entry(line.rest()).or_insert(next);
            }
            _ => {}
        }
    }
    let mut faces = vec![Vec::new(); names.len()];
    for Polygon { line, part, corners: range } in polygons {
        if let Some(index) = corners[range.clone()].iter().find(|&&index| index as usize >= all.vertices.len()) {
            return Err(format!("line {line}: a face uses vertex {}, but there are {}", index + 1, all.vertices.len()));
        }
        all.add_polygon(&corners[range]);
        faces[part].append(&mut all.faces);
    }
    let mut names: Vec<(String, usize)> = names.into_iter().collect();
    names.sort_by_key(|name| name.1);
    let parts = names.into_iter().map(|(name, part)| Part { name, mesh: all.extract(&faces[part]) });
    Contents::new(parts.collect(), numbers.finish()?)
}

/// Joins lines that end in a backslash to the next, and leaves blank lines so that later ones keep their numbers.
fn join_continued(text: std::borrow::Cow<'_, str>) -> std::borrow::Cow<'_, str> {
    if !text.contains('\\') {
        return text;
    }
    let (mut joined, mut owed) = (String::new(), 0);
    for line in text.lines() {
        owed += 1;
        match line.trim_end().strip_suffix('\\').filter(|_| !line.contains('#')) {
            Some(start) => joined.extend([start, " "]),
            None => joined.extend([line, &"\n".repeat(std::mem::take(&mut owed))]),
        }
    }
    joined.into()
}

/// Appends the indices, from 0, of a face's corners. Negative ones count back from the `known` vertices so far.
fn read_face(line: &mut Line, known: usize, corners: &mut Vec<u32>) -> Result<()> {
    while let Some(word) = line.words.next().filter(|word| !word.starts_with('#')) {
        let written = word.split(['/', '#']).next().unwrap_or_default().parse::<i64>();
        let written = written
            .map_err(|_| line.fault(format_args!("\"{}\" is not the number of a vertex", word.escape_debug())))?;
        let index = u32::try_from(if written < 0 { known as i64 + written } else { written - 1 })
            .ok()
            .filter(|&it| it < u32::MAX);
        corners.push(
            index.ok_or_else(|| {
                line.fault(format_args!("a face uses vertex {written}, but there are {known}, from 1"))
            })?,
        );
    }
    Ok(())
}

/// Writes each part as an object.
pub fn write(parts: &[Part], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "# Billet, in millimetres")?;
    let mut first = 1;
    for Part { name, mesh } in parts {
        writeln!(out, "o {}", name.replace(|c: char| c.is_whitespace() || c.is_control() || c == '\\', "_"))?;
        mesh.vertices.iter().try_for_each(|point| writeln!(out, "v {} {} {}", point.x, point.y, point.z))?;
        for [a, b, c] in mesh.faces.iter().map(|face| face.map(|index| first + index as usize)) {
            writeln!(out, "f {a} {b} {c}")?;
        }
        first += mesh.vertices.len();
    }
    Ok(())
}

//! An MCNP input deck. While any material lacks a composition, a `void` card keeps MCNP from using the placeholders.

use std::fmt::Write;

use super::{Dialect, Frame, Recipe, centimetres};

const COLUMNS: usize = 80;
/// Five blanks continue a card; each word brings one more.
const CONTINUATION: &str = "     ";

struct Mcnp {
    /// The line of the lattice's card that is not full yet.
    line: String,
}

pub(crate) fn dialect() -> Box<dyn Dialect> {
    Box::new(Mcnp { line: CONTINUATION.into() })
}

/// Adds a word to `line`. If it does not fit, the line goes to `text`, and a new one starts with `indent`.
fn add(text: &mut String, line: &mut String, indent: &str, word: std::fmt::Arguments<'_>) {
    let start = line.len();
    let _ = write!(line, " {word}");
    if line.len() >= COLUMNS {
        text.extend([&line[..start], "\n"]);
        line.replace_range(..start, indent);
    }
}

fn card(text: &mut String, start: &str, indent: &str, words: impl IntoIterator<Item = impl std::fmt::Display>) {
    let mut line = start.to_owned();
    words.into_iter().for_each(|word| add(text, &mut line, indent, format_args!("{word}")));
    text.extend([&line, "\n"]);
}

/// The card of a box from the grid's origin to a voxel's corner.
fn box_card(number: u32, frame: &Frame, far: [usize; 3]) -> String {
    let limits = [0, 1, 2].map(|axis| format!("{:?} {:?}", frame.corner([0; 3])[axis], frame.corner(far)[axis]));
    format!("{number} rpp {}\n", limits.join(&format!("\n{CONTINUATION} ")))
}

/// Seven digits, with an exponent only for a trace.
fn real(number: f64) -> String {
    if number < 1e-4 { format!("{:e}", number as f32) } else { (number as f32).to_string() }
}

impl Dialect for Mcnp {
    fn start(&self, frame: &Frame) -> String {
        let ([x, y, z], [lattice, container, outside]) = (frame.layout.shape, frame.numbers());
        format!(
            "Billet voxel lattice, {x} x {y} x {z}, lengths in cm\nc The grid, and the world outside it\n\
             {container} 0 -1 fill={lattice} imp:n=1\n{outside} 0 1 imp:n=0\n\
             c The lattice: x runs fastest, then y, then z\n\
             {lattice} 0 -2 lat=1 u={lattice} imp:n=1\n{CONTINUATION} fill=0:{} 0:{} 0:{}\n",
            x - 1,
            y - 1,
            z - 1
        )
    }

    // No run goes on into the next layer: short repeat counts are safe in every release of MCNP.
    fn layer(&mut self, _: &Frame, universes: &[u32], text: &mut String) {
        for run in universes.chunk_by(|a, b| a == b) {
            match (run[0], run.len() - 1) {
                (universe, 0) => add(text, &mut self.line, CONTINUATION, format_args!("{universe}")),
                (universe, more) => add(text, &mut self.line, CONTINUATION, format_args!("{universe} {more}r")),
            }
        }
    }

    fn end(&self, frame: &Frame, recipes: &[Recipe]) -> String {
        let mut text = format!("{}\nc Cells: a universe for each material or mixture\n", self.line);
        for Recipe { number, words, density, guessed, .. } in recipes {
            card(&mut text, "c", "c", words.iter().map(String::as_str).chain(guessed.then_some("DENSITY UNKNOWN")));
            let filling = if *density > 0.0 { format!("{number} -{}", real(*density)) } else { "0".into() };
            text += &format!("{number} {filling} -3 u={number} imp:n=1\n");
        }
        let layout = &frame.layout;
        let radius = centimetres(2.0 * (layout.origin.length() + layout.corner(layout.shape).length())).ceil();
        text += &format!(
            "\nc Surfaces: the grid, its first voxel, and a sphere around both\n{}{}3 so {radius}\n\n",
            box_card(1, frame, layout.shape),
            box_card(2, frame, [1; 3])
        );
        text += if recipes.iter().any(|recipe| recipe.placeholder) {
            "c Put each material's nuclides in place of the hydrogen, add a source\n\
             c and tallies, and remove the void card.\nmode n\nvoid\n"
        } else {
            "c Add a source and tallies.\nmode n\n"
        };
        for Recipe { number, words, nuclides, placeholder, .. } in recipes.iter().filter(|it| it.density > 0.0) {
            card(&mut text, if *placeholder { "c PLACEHOLDER for" } else { "c" }, "c", words);
            let pairs = nuclides.iter().map(|nuclide| match nuclides.len() {
                1 => format!("{} 1", nuclide.zaid),
                _ => format!("{} -{}", nuclide.zaid, real(nuclide.fraction)),
            });
            card(&mut text, &format!("m{number}"), CONTINUATION, pairs);
        }
        text
    }

    fn advice(&self) -> [&'static str; 2] {
        ["MCNP", "give --compositions, or fill in its m cards and then remove its void card"]
    }
}

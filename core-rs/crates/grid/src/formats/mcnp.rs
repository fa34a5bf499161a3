//! An MCNP input deck, in centimetres: a rectangular lattice whose elements are filled with one universe for each
//! material. The universe, its cell and its material all have the material's id.
//!
//! A model gives densities but no nuclides. The material cards are therefore placeholders, and a `void` card keeps
//! MCNP from using them until the user has filled them in.

use std::fmt::Write;
use std::path::Path;

use billet_format::{Error, Result};

use crate::legend::{plain_name, rank};
use crate::{GridWriter, Header, Layout, LegendEntry, StagedFile};

const COLUMNS: usize = 80;
/// Five blanks continue a card; each word brings one more.
const CONTINUATION: &str = "     ";
/// MCNP's numbers have eight digits, and the deck needs four beyond the materials'.
const MAX_ID: u32 = 99_999_995;

struct Deck {
    file: StagedFile,
    header: Header,
    entries: Vec<LegendEntry>,
    /// The universe of empty voxels. The lattice, the box and the outside follow it.
    empty: u32,
    line: String,
    /// The latest value, and how many voxels in a row have had it.
    run: (u32, u64),
}

pub(super) fn create(path: &Path, header: &Header) -> Result<Box<dyn GridWriter>> {
    let (entries, [x, y, z]) = (header.entries(), header.layout.shape);
    let highest = entries.last().map_or(0, |entry| entry.value);
    if highest > MAX_ID {
        return Err(Error::new(
            "limit",
            format!("material {highest} is past {MAX_ID}, the highest that an MCNP deck can have"),
        ));
    }
    let [empty, lattice, container, outside] = [1, 2, 3, 4].map(|step| highest + step);
    let mut text =
        format!("Billet voxel lattice, {x} x {y} x {z}, lengths in cm\nc Cells: one universe for each material\n");
    for LegendEntry { value, name, density, .. } in &entries {
        let filling = match density {
            Some(density) if *density > 0.0 => format!("{value} -{}", *density as f32),
            Some(_) => "0".into(),
            None => format!("{value} -1"),
        };
        let note = if density.is_none() { ": DENSITY UNKNOWN" } else { "" };
        text += &format!("c {}{note}\n{value} {filling} -3 u={value} imp:n=1\n", plain_name(name));
    }
    text += &format!(
        "c Empty voxels\n{empty} 0 -3 u={empty} imp:n=1\nc The grid, and the world outside it\n\
         {container} 0 -1 fill={lattice} imp:n=1\n{outside} 0 1 imp:n=0\nc The lattice: x runs fastest, then y, then z\n\
         {lattice} 0 -2 lat=1 u={lattice} imp:n=1\n{CONTINUATION} fill=0:{} 0:{} 0:{}\n",
        x - 1,
        y - 1,
        z - 1
    );
    let file = StagedFile::starting(path, text)?;
    Ok(Box::new(Deck { file, header: header.clone(), entries, empty, line: CONTINUATION.into(), run: (0, 0) }))
}

/// A length in centimetres, rid of the noise in its last digits.
fn centimetres(millimetres: f64) -> f64 {
    format!("{:.12e}", millimetres / 10.0).parse().unwrap_or_default()
}

/// The card of a box from the grid's origin to a voxel's corner.
fn box_card(number: u32, layout: &Layout, far: [usize; 3]) -> String {
    let limits = [0, 1, 2]
        .map(|axis| format!("{:?} {:?}", centimetres(layout.origin[axis]), centimetres(layout.corner(far)[axis])));
    format!("{number} rpp {}\n", limits.join(&format!("\n{CONTINUATION} ")))
}

impl Deck {
    fn end_run(&mut self) -> Result<()> {
        let (value, count) = self.run;
        if count == 0 {
            return Ok(());
        }
        let universe = if value == 0 { self.empty } else { self.entries[rank(&self.entries, value)?].value };
        let start = self.line.len();
        let _ =
            if count == 1 { write!(self.line, " {universe}") } else { write!(self.line, " {universe} {}r", count - 1) };
        if self.line.len() >= COLUMNS {
            self.file.append(&[&self.line.as_bytes()[..start], b"\n"].concat())?;
            self.line.replace_range(..start, CONTINUATION);
        }
        Ok(())
    }
}

impl GridWriter for Deck {
    fn write_layer(&mut self, layer: &[u8]) -> Result<()> {
        let element = self.header.field.element();
        for value in (0..self.header.layout.layer_length()).map(|index| element.label(layer, index)) {
            if value != self.run.0 {
                self.end_run()?;
                self.run = (value, 0);
            }
            self.run.1 += 1;
        }
        // Short repeat counts are safe in every release of MCNP.
        self.end_run()?;
        self.run.1 = 0;
        Ok(())
    }

    fn warnings(&self) -> Vec<String> {
        let mut warnings =
            vec!["the MCNP deck has no nuclides: fill in its m cards, then remove its void card".to_owned()];
        let unknown: Vec<String> =
            self.entries.iter().filter(|it| it.density.is_none()).map(|it| it.value.to_string()).collect();
        warnings.extend(
            (!unknown.is_empty()).then(|| {
                format!("the MCNP deck has 1 g/cm³ for want of a density for material {}", unknown.join(", "))
            }),
        );
        warnings
    }

    fn finish(mut self: Box<Self>) -> Result<()> {
        let layout = &self.header.layout;
        let radius = centimetres(2.0 * (layout.origin.length() + layout.corner(layout.shape).length())).ceil();
        let mut text = format!(
            "{}\n\nc Surfaces: the grid, its first voxel, and a sphere around both\n{}{}3 so {radius}\n\n\
             c Put each material's nuclides in place of the hydrogen, add a source\n\
             c and tallies, and remove the void card.\nmode n\nvoid\n",
            self.line,
            box_card(1, layout, layout.shape),
            box_card(2, layout, [1; 3])
        );
        for entry in self.entries.iter().filter(|entry| entry.density.is_none_or(|density| density > 0.0)) {
            text += &format!("c PLACEHOLDER for {}\nm{} 1001 1\n", plain_name(&entry.name), entry.value);
        }
        self.file.append(text.as_bytes())?;
        self.file.commit()
    }
}

//! Inputs for transport codes: a rectangular lattice, in centimetres, whose elements are filled with a universe for
//! each material or mixture.
//!
//! A pure material's universe, cell and material have its id. The empty universe, the lattice and the cells around it
//! follow the highest id, and the mixtures follow those, in the order in which they are met.

mod mcnp;
mod mixing;
mod openmc;
mod recipes;

use std::path::{Path, PathBuf};

use billet_format::{Error, Result};
use serde::Serialize;
use ts_rs::TS;

pub(crate) use self::mcnp::dialect as mcnp;
use self::mixing::Mixer;
pub(crate) use self::openmc::dialect as openmc;
pub use self::recipes::Nuclide;
use self::recipes::{Pantry, Recipe};
use crate::legend::rank;
use crate::staged_file::Staging;
use crate::{Element, Header, Layout, LegendEntry, Mixtures, Part, StagedFile, WriterOptions};

/// MCNP's numbers have eight digits, and a deck needs four beyond the materials'.
const MAX_NUMBER: u32 = 99_999_999;
const MAX_MIXTURES: usize = 1_000_000;

/// How much of a material a deck holds.
#[derive(Clone, Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(rename = "DeckMaterial")]
pub struct MaterialTotal {
    /// The material id.
    pub material: u32,
    /// The volume that it would fill at its full density.
    pub volume_mm3: f64,
    /// Its mass, if its density is known.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[ts(optional)]
    pub mass_g: Option<f64>,
}

/// What a deck holds.
#[derive(Clone, Debug, PartialEq, Serialize, TS)]
pub struct DeckReport {
    /// The deck.
    pub path: PathBuf,
    /// How many distinct mixtures it has, apart from pure materials.
    pub mixtures: usize,
    /// In rising order of id.
    pub materials: Vec<MaterialTotal>,
}

/// Where a lattice is, and the numbers of its fixed parts.
pub(crate) struct Frame {
    layout: Layout,
    /// The universe of empty voxels.
    empty: u32,
}

impl Frame {
    /// The lattice, the cell that holds it, and the cell outside that.
    fn numbers(&self) -> [u32; 3] {
        [1, 2, 3].map(|step| self.empty + step)
    }

    fn first_mixture(&self) -> u32 {
        self.empty + 4
    }

    /// The lowest corner of a voxel, in centimetres.
    fn corner(&self, voxel: [usize; 3]) -> [f64; 3] {
        self.layout.corner(voxel).to_array().map(centimetres)
    }
}

/// A length in centimetres, rid of the noise in its last digits.
fn centimetres(millimetres: f64) -> f64 {
    crate::formats::decimal(millimetres / 10.0)
}

/// The spelling of one program's input.
pub(crate) trait Dialect: Send {
    /// What precedes the lattice's elements.
    fn start(&self, frame: &Frame) -> String;

    /// Adds the universes of one layer to `text`.
    fn layer(&mut self, frame: &Frame, universes: &[u32], text: &mut String);

    /// The rest of the file.
    fn end(&self, frame: &Frame, recipes: &[Recipe]) -> String;

    /// Its name, and what to do about materials that have no composition.
    fn advice(&self) -> [&'static str; 2];
}

/// What decides the universe of a voxel.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Filling {
    /// The field's value.
    Majority,
    /// The field's value, thinned by the `los` that the material has in that voxel.
    MajorityWithLos,
    /// The share of every material.
    Mixed,
}

pub(crate) struct Deck {
    path: PathBuf,
    file: StagedFile,
    dialect: Box<dyn Dialect>,
    frame: Frame,
    element: Element,
    pub filling: Filling,
    pantry: Pantry,
    mixer: Mixer,
    /// How many voxels are full of each of the pantry's materials.
    pure: Vec<u64>,
    /// Whether the model has no material ids, so that all of it counts as material 1.
    unlabelled: bool,
    /// The voxels' worth of regions that have no material id.
    left_out: f64,
    universes: Vec<u32>,
}

impl Deck {
    /// Starts `path`. The materials of a mixed deck are `materials`; those of the others are the header's.
    pub fn create(
        path: &Path,
        dialect: Box<dyn Dialect>,
        filling: Filling,
        header: &Header,
        materials: &[LegendEntry],
        options: &WriterOptions,
    ) -> Result<Self> {
        let unlabelled = filling == Filling::Mixed && materials.is_empty();
        let entries = match filling {
            Filling::Mixed if unlabelled => vec![LegendEntry::solid()],
            Filling::Mixed => crate::legend::sorted(materials),
            _ => header.entries(),
        };
        let (highest, limit) = (entries.last().map_or(0, |entry| entry.value), MAX_NUMBER - 4);
        if highest > limit {
            return Err(Error::new("limit", format!("material {highest} is past {limit}, the highest in a deck")));
        }
        let frame = Frame { layout: header.layout, empty: highest + 1 };
        Ok(Self {
            path: path.into(),
            file: StagedFile::starting(path, dialect.start(&frame))?,
            dialect,
            frame,
            element: header.field.element(),
            filling,
            pure: vec![0; entries.len()],
            pantry: Pantry::new(entries, options),
            mixer: Mixer::new(options.mixture_step)?,
            unlabelled,
            left_out: 0.0,
            universes: vec![0; header.layout.layer_length()],
        })
    }

    /// Takes the next layer: of the field, the mixtures or both, as its filling needs.
    pub fn write(&mut self, layer: &[u8], mixtures: &Mixtures) -> Result<()> {
        let (mut universes, mut shares) = (std::mem::take(&mut self.universes), Vec::new());
        universes.fill(self.frame.empty);
        if self.filling == Filling::Mixed {
            for (voxels, parts) in mixtures.iter() {
                shares.clear();
                for part in parts {
                    match if self.unlabelled { 1 } else { part.material } {
                        0 => self.left_out += f64::from(part.fraction) * voxels.len() as f64,
                        material => shares.push(self.share(rank(&self.pantry.entries, material)?, part)),
                    }
                }
                shares.retain(|share| share.1 > 0.0);
                let universe = self.universe(&shares, voxels.len() as u64)?;
                universes[voxels].fill(universe);
            }
        } else {
            let with_los = self.filling == Filling::MajorityWithLos;
            let mut runs = mixtures.iter().filter(|_| with_los).peekable();
            for (index, universe) in universes.iter_mut().enumerate() {
                let material = self.element.label(layer, index);
                if material != 0 {
                    while runs.next_if(|(voxels, _)| voxels.end <= index).is_some() {}
                    let here = runs.peek().filter(|(voxels, _)| voxels.contains(&index));
                    let part = here.and_then(|(_, parts)| parts.iter().find(|part| part.material == material));
                    let los = part.filter(|part| part.fraction > 0.0).map_or(1.0, |part| part.solid / part.fraction);
                    let share = [(rank(&self.pantry.entries, material)?, f64::from(los))];
                    *universe = self.universe(&share[..usize::from(los > 0.0)], 1)?;
                }
            }
        }
        let mut text = String::new();
        self.dialect.layer(&self.frame, &universes, &mut text);
        self.universes = universes;
        self.file.append(text.as_bytes())
    }

    /// The share of a voxel that a part would fill at the density of the material at `rank`.
    fn share(&self, rank: usize, part: &Part) -> (usize, f64) {
        // A material object can give a region another density than the table gives its id. The mass is what counts.
        match self.pantry.entries[rank].density {
            Some(density) if density > 0.0 && part.density > 0.0 => (rank, f64::from(part.density) / density),
            _ => (rank, part.solid.into()),
        }
    }

    /// The universe for some voxels that have these shares.
    fn universe(&mut self, shares: &[(usize, f64)], voxels: u64) -> Result<u32> {
        Ok(match *shares {
            [] => self.frame.empty,
            [(rank, share)] if (share - 1.0).abs() < 1e-6 => {
                self.pure[rank] += voxels;
                self.pantry.entries[rank].value
            }
            _ => {
                let most = MAX_MIXTURES.min((MAX_NUMBER + 1 - self.frame.first_mixture()) as usize);
                let index = self.mixer.add(shares, voxels);
                if index >= most {
                    let advice = "use a larger --mixture-step, or lower material ids";
                    return Err(Error::new("limit", format!("the deck has more than {most} mixtures; {advice}")));
                }
                self.frame.first_mixture() + index as u32
            }
        })
    }

    /// Completes the file, and says what it holds and what it lacks.
    pub fn finish(mut self) -> Result<(Staging, DeckReport, Vec<String>)> {
        let (pantry, voxel) = (&self.pantry, self.frame.layout.size.element_product());
        let mut totals: Vec<f64> = self.pure.iter().map(|&voxels| voxels as f64).collect();
        let pure = |(rank, &voxels)| pantry.recipe(pantry.number(rank), &[(rank, 1.0)], voxels);
        let mut recipes: Vec<Recipe> = self.pure.iter().enumerate().map(pure).collect();
        recipes.retain(|recipe| self.filling == Filling::Majority || recipe.voxels > 0);
        for (number, (shares, voxels)) in (self.frame.first_mixture()..).zip(self.mixer.means()) {
            shares.iter().for_each(|&(rank, share)| totals[rank] += share * voxels as f64);
            recipes.push(pantry.recipe(number, &shares, voxels));
        }
        let all = self.frame.layout.shape.iter().map(|&side| side as u64).product::<u64>();
        let empty = all - recipes.iter().map(|recipe| recipe.voxels).sum::<u64>();
        recipes.push(pantry.recipe(self.frame.empty, &[], empty));
        self.file.append(self.dialect.end(&self.frame, &recipes).as_bytes())?;

        let present = |rank: usize| self.filling == Filling::Majority || totals[rank] > 0.0;
        let [program, advice] = self.dialect.advice();
        let mut warnings = pantry.warnings(present, program, advice);
        if self.left_out > 0.0 {
            let volume = (self.left_out * voxel) as f32;
            warnings.push(format!("the {program} deck leaves out {volume} mm³ of regions that have no material id"));
        }
        let total = |(entry, voxels): (&LegendEntry, &f64)| MaterialTotal {
            material: entry.value,
            volume_mm3: voxels * voxel,
            mass_g: entry.density.map(|density| density * voxels * voxel / 1000.0),
        };
        let materials = pantry.entries.iter().zip(&totals).map(total).collect();
        let report = DeckReport { path: self.path, mixtures: self.mixer.len(), materials };
        Ok((self.file.close()?, report, warnings))
    }
}

//! Voxel grids as files. A grid is a [`Header`] and its layers, which reach [`Outputs`] one at a time from the lowest z
//! up, so no format needs the whole grid in memory. Within a layer x runs fastest.

mod decks;
mod formats;
mod fractions;
mod header;
mod legend;
mod outputs;
mod samples;
mod side_file;
mod slice;
mod staged_file;

pub use decks::{DeckReport, MaterialTotal, Nuclide};
pub use formats::npy::read_rows;
pub use formats::read;
pub use formats::zarr::{Shard, StoreReport, check_store};
pub use header::{Element, Field, Header, Layout};
pub use legend::LegendEntry;
pub use outputs::{Outputs, Report, WriterOptions};
pub use samples::Grid;
pub use slice::{MixedRun, Mixtures, Part, Slice};
pub use staged_file::StagedFile;

//! Voxel grids as files. A grid is a [`Header`] and its layers, which reach a [`GridWriter`] one at a time from the
//! lowest z up, so no format needs the whole grid in memory. Within a layer x runs fastest.

mod formats;
mod fractions;
mod header;
mod legend;
mod samples;
mod staged_file;

pub use formats::zarr::{Shard, ShardWriter, StoreReport, check_store};
pub use formats::{GridWriter, create, read};
pub use fractions::{Fraction, FractionWriter};
pub use header::{Element, Field, Header, Layout};
pub use legend::LegendEntry;
pub use samples::Grid;
pub use staged_file::StagedFile;

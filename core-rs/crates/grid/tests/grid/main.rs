//! Grids go into files and come back. The readers that other programs have are tried in `tests/grids`.

mod arrays;
mod decks;
mod side_files;
mod support;

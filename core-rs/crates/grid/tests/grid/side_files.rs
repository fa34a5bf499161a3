//! A grid never loads with another's side file, and leaves nothing stale behind.

use std::path::Path;

use billet_grid::{Field, read};
use tempfile::tempdir;

use crate::support::{Sample, assert_loads, names, sample, write, write_shard};

fn grid(field: Field, seed: u64) -> Sample {
    sample(field, [4, 3, 2], seed)
}

/// Leaves a grid as release 0.1.0 wrote it.
fn write_as_first_release(path: &Path, grid: &Sample) {
    write(path, grid);
    std::fs::remove_file(format!("{}.json", path.display())).unwrap();
    std::fs::write(path.with_extension("legend.json"), serde_json::to_vec(&grid.0).unwrap()).unwrap();
}

#[test]
fn grids_that_share_a_name_keep_their_own_legends() {
    let folder = tempdir().unwrap();
    let (regions, at) = (grid(Field::Region, 1), |name| folder.path().join(name));
    // The same numbers, with another meaning.
    let materials = (grid(Field::Material, 2).0, regions.1.clone());
    for write_first in [|path: &Path, grid: &Sample| drop(write(path, grid)), write_as_first_release] {
        write_first(&at("d.npy"), &regions);
        write(&at("d.vti"), &materials);
        assert_loads(&at("d.npy"), &regions);
        assert_loads(&at("d.vti"), &materials);
    }
    std::fs::remove_file(at("d.npy.json")).unwrap();
    assert_eq!(read(&at("d.npy"), None).unwrap().header.legend, []);
}

#[test]
fn a_grid_loads_whole_with_either_side_file_and_under_another_name() {
    let folder = tempdir().unwrap();
    let (regions, at) = (grid(Field::Region, 1), |name| folder.path().join(name));
    write(&at("d.npy"), &regions);
    for (copy, side, side_copy) in [("e.npy", "d.npy.json", "e.npy.json"), ("f.npy", "d.legend.json", "f.legend.json")]
    {
        std::fs::copy(at("d.npy"), at(copy)).unwrap();
        std::fs::copy(at(side), at(side_copy)).unwrap();
        assert_loads(&at(copy), &regions);
    }
}

#[test]
fn a_legend_goes_with_the_last_grid_that_it_describes() {
    let folder = tempdir().unwrap();
    let at = |name| folder.path().join(name);
    write_shard(&[at("d.npy"), at("d.nrrd")], &[grid(Field::Region, 1)], None).unwrap();
    write(&at("d.npy"), &grid(Field::Density, 2));
    assert_loads(&at("d.npy"), &grid(Field::Density, 2));
    assert!(at("d.legend.json").exists());
    write(&at("d.nrrd"), &grid(Field::Solid, 3));
    write_as_first_release(&at("e.npy"), &grid(Field::Region, 1));
    write(&at("e.npy"), &grid(Field::Fill, 1));
    assert_eq!(names(folder.path()), ["d.npy", "d.npy.json", "d.nrrd", "d.nrrd.json", "e.npy", "e.npy.json"]);
}

#[test]
fn the_legend_of_a_grid_that_is_not_replaced_stays() {
    let folder = tempdir().unwrap();
    write_as_first_release(&folder.path().join("d.g"), &grid(Field::Region, 1));
    write(&folder.path().join("d.npy"), &grid(Field::Fill, 1));
    assert_eq!(names(folder.path()), ["d.g", "d.legend.json", "d.npy", "d.npy.json"]);
}

#[test]
fn values_from_elsewhere_do_not_get_the_side_file_that_was_there() {
    let folder = tempdir().unwrap();
    let at = |name| folder.path().join(name);
    write(&at("d.npy"), &grid(Field::Material, 1));
    write(&at("other.npy"), &grid(Field::Material, 2));
    std::fs::rename(at("other.npy"), at("d.npy")).unwrap();
    let loaded = read(&at("d.npy"), None).unwrap();
    assert_eq!((loaded.header.legend, loaded.header.layout.size), (vec![], [1.0; 3].into()));
    assert!(loaded.warnings[0].contains("d.npy.json is damaged or describes other values"));

    let mut fewer = grid(Field::Material, 1);
    fewer.0.legend.pop();
    write_as_first_release(&at("e.npy"), &fewer);
    assert!(read(&at("e.npy"), None).unwrap().warnings[0].contains("e.legend.json describes other values"));
}

#[test]
fn a_file_in_the_way_of_a_side_file_is_kept() {
    let folder = tempdir().unwrap();
    std::fs::write(folder.path().join("d.npy.json"), "{\"notes\": 1}").unwrap();
    assert_eq!(write_shard(&[folder.path().join("d.npy")], &[grid(Field::Fill, 1)], None).unwrap_err().code, "exists");
    assert_eq!(names(folder.path()), ["d.npy.json"]);
}

#[test]
fn a_shorter_stack_takes_away_the_old_slices_and_nothing_else() {
    let folder = tempdir().unwrap();
    let at = |name| folder.path().join(name);
    write(&at("z%02d.png"), &sample(Field::Region, [2, 2, 5], 1));
    std::fs::copy(at("z04.png"), at("z4.png")).unwrap();
    std::fs::remove_file(at("z03.png")).unwrap();
    assert!(read(&at("z%02d.png"), None).err().unwrap().message.contains("z03.png"));
    std::fs::write(at("z07.png"), "a photograph").unwrap();
    let report = write(&at("z%02d.png"), &grid(Field::Solid, 1));
    assert_eq!(names(folder.path()), ["z%02d.png.json", "z00.png", "z01.png", "z07.png", "z4.png"]);
    assert!(report.warnings[0].ends_with("z07.png is not a slice of this grid, though it is named like one"));
    assert_loads(&at("z%02d.png"), &grid(Field::Solid, 1));
}

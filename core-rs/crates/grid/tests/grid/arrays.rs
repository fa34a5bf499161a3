//! The formats that can be loaded.

use billet_grid::{Field, Shard, check_store, read};
use tempfile::tempdir;

use crate::support::{Random, assert_loads, names, sample, write, write_shard};

const FIELDS: [Field; 6] = [Field::Solid, Field::Fill, Field::Region, Field::Material, Field::Density, Field::Sdf];

#[test]
fn every_array_format_gives_back_every_field() {
    let (folder, mut random) = (tempdir().unwrap(), Random(1));
    for (seed, field) in (0..).zip(FIELDS) {
        let grid = sample(field, [0; 3].map(|_| 1 + random.below(12)), seed);
        for name in ["a.npy", "a.npz", "a.raw", "a.vti", "a.vtr", "a.nrrd", "a.zarr", "a.ome.zarr"] {
            write(&folder.path().join(name), &grid);
            assert_loads(&folder.path().join(name), &grid);
            assert_eq!(read(&folder.path().join(name), None).unwrap().header.field, field, "{name}");
        }
        assert_loads(&folder.path().join("a.mhd"), &grid);
    }
}

#[test]
fn slices_give_back_labels_exactly_and_reals_to_a_grey_level() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("z%02d.png");
    for field in [Field::Solid, Field::Region, Field::Density] {
        let grid = sample(field, [5, 4, 3], 1);
        write(&path, &grid);
        assert_loads(&path, &grid);
    }
    let (header, values) = sample(Field::Fill, [5, 4, 3], 1);
    write(&path, &(header.clone(), values.clone()));
    let (loaded, element) = (read(&path, None).unwrap(), header.field.element());
    assert_eq!(loaded.header, header);
    assert!((0..60).all(|at| (element.read(&values, at) - element.read(&loaded.values, at)).abs() < 1e-5));
}

#[test]
fn one_file_holds_several_fields_and_may_be_graded() {
    let folder = tempdir().unwrap();
    let mut grids = [Field::Density, Field::Solid, Field::Material].map(|field| sample(field, [3, 2, 2], 5));
    for (graded, formats) in
        [(false, &["a.vti", "a.vtr", "a.npz", "a.zarr"][..]), (true, &["a.vtr", "a.npz", "a.zarr"])]
    {
        for (header, _) in grids.iter_mut().filter(|_| graded) {
            header.edges = Some([vec![0.0, 1.0, 2.5, 6.0], vec![1.0, 2.0, 5.0], vec![-2.0, 0.0, 2.0]]);
            (header.layout.origin, header.layout.size) = ([0.0, 1.0, -2.0].into(), [2.0; 3].into());
        }
        let paths: Vec<_> = formats.iter().map(|name| folder.path().join(name)).collect();
        write_shard(&paths, &grids, None).unwrap();
        for path in &paths {
            grids.iter().for_each(|grid| assert_loads(path, grid));
            assert_eq!(read(path, None).unwrap().header.field, Field::Density);
            let error = read(path, Some(Field::Fill)).err().unwrap();
            assert!(error.message.ends_with("it has no fill field, only density, solid, material"), "{error}");
        }
    }
    grids[1].1 = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0].into();
    write(&folder.path().join("a.npy"), &grids[1]);
    assert_eq!(read(&folder.path().join("a.npy"), None).unwrap().totals(), (2, 1.0 * 1.0 * 2.0 + 3.5 * 3.0 * 2.0));
    let refusal = |name, grids| write_shard(&[folder.path().join(name)], grids, None).unwrap_err().message;
    assert!(refusal("b.vti", &grids).starts_with("a .vti file cannot hold a graded grid; use .vtr"));
    assert!(refusal("b.npy", &grids).starts_with("a .npy file holds one field, not density and solid and material"));
}

#[test]
fn shards_of_several_fields_resume_each_array_where_it_stopped() {
    let folder = tempdir().unwrap();
    let (store, grids) =
        ([folder.path().join("a.zarr")], [Field::Fill, Field::Region].map(|it| sample(it, [2, 3, 100], 3)));
    let run = |index| write_shard(&store, &grids, Some(Shard { index, count: 2 })).unwrap().chunks.unwrap();
    assert_eq!(run(2), [4, 0]);
    assert_eq!(
        check_store(&store[0], |_| Ok(())).unwrap().missing,
        ["fill/c/0/0/0", "fill/c/2/0/0", "region/c/0/0/0", "region/c/2/0/0"]
    );
    assert_eq!(run(1), [4, 0]);
    std::fs::write(store[0].join("fill/c/0/0/0"), "cut").unwrap();
    std::fs::remove_file(store[0].join("region/c/2/0/0")).unwrap();
    assert_eq!(run(1), [2, 2]);
    grids.iter().for_each(|grid| assert_loads(&store[0], grid));
    assert_eq!(write_shard(&store, &grids[..1], Some(Shard { index: 1, count: 1 })).unwrap_err().code, "exists");
}

#[test]
fn every_level_of_a_pyramid_has_the_same_mass_and_keeps_a_thin_wall() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("a.ome.zarr");
    write(&path, &sample(Field::Fill, [5, 3, 131], 4));
    assert_eq!(names(&path), ["0", "1", "2", "zarr.json"]);
    let volumes = ["0", "1", "2"].map(|level| {
        let copy = folder.path().join(format!("{level}.zarr"));
        std::fs::rename(path.join(level), &copy).unwrap();
        read(&copy, None).unwrap().totals().1
    });
    assert!(volumes[0] > 0.0 && volumes == [volumes[0]; 3], "{volumes:?}");

    let (header, mut wall) = sample(Field::Solid, [130, 2, 2], 0);
    wall.iter_mut().enumerate().for_each(|(at, voxel)| *voxel = u8::from(at % 130 == 77));
    write(&path, &(header, wall));
    std::fs::rename(path.join("2"), folder.path().join("wall.zarr")).unwrap();
    let coarsest = read(&folder.path().join("wall.zarr"), None).unwrap().values;
    assert_eq!(coarsest, (0..33).map(|x| u8::from(x == 77 / 4)).collect::<Vec<_>>());
}

#[test]
fn a_refusal_names_the_real_format() {
    let folder = tempdir().unwrap();
    let grid = sample(Field::Solid, [1, 1, 1], 0);
    for (real, called, message) in [
        ("a.vti", "b.npy", "it is a VTK image, not a NumPy array"),
        ("a.npz", "b.npy", "it is a NumPy archive, not a NumPy array"),
        ("a.npy", "b.vti", "it is a NumPy array, not a VTK image or rectilinear grid"),
        ("a.h5", "b.nrrd", "it is an HDF5 file, not a NRRD grid"),
        ("a.vdb", "b.vdb", "it is an OpenVDB file, not a grid that can be loaded; Billet loads .npy"),
        ("a.g", "b.zarr", "it is a BRL-CAD database, not a Zarr store"),
    ] {
        write(&folder.path().join(real), &grid);
        std::fs::rename(folder.path().join(real), folder.path().join(called)).unwrap();
        let error = read(&folder.path().join(called), None).err().unwrap();
        assert!(error.message.contains(message), "{error}");
    }
}

#[test]
fn a_damaged_file_is_refused_or_gives_a_grid_of_the_size_that_it_states() {
    let (folder, mut random, mut refused) = (tempdir().unwrap(), Random(7), 0);
    let names = ["a.npy", "a.npz", "a.vti", "a.vtr", "a.nrrd"].map(|name| (name, name));
    let others = [
        ("a.raw", "a.mhd"),
        ("a.npy", "a.npy.json"),
        ("z%d.png", "z0.png"),
        ("a.ome.zarr", "a.ome.zarr/zarr.json"),
        ("a.zarr", "a.zarr/zarr.json"),
    ];
    for (name, part) in names.into_iter().chain(others) {
        let (path, part) = (folder.path().join(name), folder.path().join(part));
        write(&path, &sample(Field::Material, [3, 2, 2], 0));
        let whole = std::fs::read(&part).unwrap();
        for _ in 0..300 {
            let (mut bytes, at) = (whole.clone(), random.below(whole.len()));
            match random.below(4) {
                0 => bytes.truncate(at),
                1 => bytes[at] = random.below(256) as u8,
                2 => bytes[at] = b"0-9."[random.below(4)],
                _ => drop(bytes.splice(at..at, *b"99999999999")),
            }
            std::fs::write(&part, bytes).unwrap();
            match read(&path, None) {
                Ok(grid) => assert_eq!(grid.values.len(), grid.header.layer_bytes() * grid.header.layout.shape[2]),
                Err(_) => refused += 1,
            }
        }
        std::fs::write(&part, whole).unwrap();
    }
    assert!(refused > 1000, "{refused}");
}

//! Says what a file is, for the error that refuses it.

/// How a file starts, and what it then is.
const STARTS: &[(&[u8], &str)] = &[
    (b"\x93NUMPY", "a NumPy array"),
    (b"NRRD000", "a NRRD grid"),
    (b"ObjectType", "a MetaImage header"),
    (b"# vtk DataFile", "a legacy VTK file"),
    (b" BDV\0", "an OpenVDB file"),
    (b"#binvox", "a binvox grid"),
    (b"VOX ", "a MagicaVoxel file"),
    (b"Billet voxel lattice", "an MCNP deck"),
    (b"\x89HDF\r\n", "an HDF5 file"),
    (b"\x76\x01\0\0\0\0\x01\x35", "a BRL-CAD database"),
    (b"ISO-10303-21", "a STEP file"),
    (b"3D Geometry File Format", "a Rhino file"),
    (b"glTF", "a glTF file"),
    (b"ply\n", "a PLY mesh"),
    (b"ply\r", "a PLY mesh"),
    (b"Kaydara FBX", "an FBX file"),
    (b"BLENDER", "a Blender file"),
    (b"AC10", "an AutoCAD drawing"),
    (b"**ABCDEFGHIJKLMNOPQRSTUVWXYZ", "a Parasolid file"),
    (b"version https://git-lfs", "a Git LFS pointer to a file that has not been fetched"),
    (b"\x89PNG", "a PNG picture"),
    (b"\xff\xd8\xff", "a JPEG picture"),
    (b"GIF8", "a GIF picture"),
    (b"II*\0", "a TIFF picture"),
    (b"MM\0*", "a TIFF picture"),
    (b"%PDF-", "a PDF document"),
    (b"\x1f\x8b\x08", "a gzipped file"),
    (b"\x28\xb5\x2f\xfd", "a file compressed with zstd"),
];

/// The same, for files that are told by something further on.
const MARKS: &[(&[u8], &[u8], &str)] = &[
    (b"<", b"<ImageData", "a VTK image"),
    (b"<", b"<RectilinearGrid", "a VTK rectilinear grid"),
    (b"<", b"<VTKFile", "a VTK mesh"),
    (b"<", b"<lattice", "an OpenMC model"),
    (b"<", b"<html", "a web page"),
    (b"PK\x03\x04", b"\x93NUMPY", "a NumPy archive"),
    (b"PK\x03\x04", b"", "a ZIP archive"),
    (b"RIFF", b"WAVE", "a WAV sound"),
    (b"{", b"\"zarr_format\"", "the metadata of a Zarr store"),
    (b"solid", b"facet normal", "an STL mesh"),
];

/// The format of the file that starts with `bytes`, as a phrase such as "a VTK image", if it is a well-known one.
pub fn recognise(bytes: &[u8]) -> Option<&'static str> {
    let head = &bytes[..bytes.len().min(4096)];
    let has = |mark: &[u8]| mark.is_empty() || head.windows(mark.len()).any(|window| window == mark);
    let started = STARTS.iter().find(|row| head.starts_with(row.0)).map(|row| row.1);
    started.or_else(|| MARKS.iter().find(|row| head.starts_with(row.0) && has(row.1)).map(|row| row.2))
}

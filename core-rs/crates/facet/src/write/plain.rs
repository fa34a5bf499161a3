//! STL, OBJ and PLY, in millimetres, with every instance in its place.

use std::io::{Result, Write};

use glam::Vec3;

use super::rounding::Rounding;
use crate::{MeshedRegion, Meshes};

fn rounded(meshes: &Meshes) -> impl Iterator<Item = (&MeshedRegion, Vec<Vec3>, &[[u32; 3]])> {
    let mut rounding = Rounding::default();
    meshes.regions.iter().map(move |region| {
        let faces = &meshes.meshes[region.mesh].faces[..];
        (region, rounding.round(meshes.vertices(region), faces), faces)
    })
}

fn used(meshes: &Meshes) -> impl Iterator<Item = &billet_mesh::Mesh> {
    meshes.regions.iter().map(|region| &meshes.meshes[region.mesh])
}

pub fn stl(meshes: &Meshes, out: &mut dyn Write) -> Result<()> {
    write!(out, "{:80}", "Binary STL from Billet, in millimetres")?;
    out.write_all(&(used(meshes).map(|mesh| mesh.faces.len()).sum::<usize>() as u32).to_le_bytes())?;
    for (_, vertices, faces) in rounded(meshes) {
        for face in faces {
            let ([a, b, c], mut record) = (face.map(|corner| vertices[corner as usize]), [0; 50]);
            let normal = (b - a).as_dvec3().cross((c - a).as_dvec3()).normalize_or_zero().as_vec3();
            let numbers = [normal, a, b, c].map(|point| point.to_array().map(f32::to_le_bytes));
            record[..48].copy_from_slice(numbers.as_flattened().as_flattened());
            out.write_all(&record)?;
        }
    }
    Ok(())
}

/// A group's name is the region's path, numbered if that repeats.
pub fn obj(meshes: &Meshes, out: &mut dyn Write) -> Result<()> {
    writeln!(out, "# From Billet, in millimetres")?;
    let (mut first, mut names) = (1, foldhash::HashMap::default());
    for (region, vertices, faces) in rounded(meshes) {
        let name =
            region.path[1..].replace(|it: char| it.is_whitespace() || it.is_control() || "#\\".contains(it), "_");
        match *names.entry(name.clone()).and_modify(|count| *count += 1).or_insert(1) {
            1 => writeln!(out, "g {name}")?,
            count => writeln!(out, "g {name}@{count}")?,
        }
        vertices.iter().try_for_each(|point| writeln!(out, "v {} {} {}", point.x, point.y, point.z))?;
        faces.iter().try_for_each(|[a, b, c]| writeln!(out, "f {} {} {}", first + a, first + b, first + c))?;
        first += vertices.len() as u32;
    }
    Ok(())
}

/// Each vertex has its region's colour.
pub fn ply(meshes: &Meshes, out: &mut dyn Write) -> Result<()> {
    let (vertices, faces) = used(meshes).fold((0, 0), |sum, it| (sum.0 + it.vertices.len(), sum.1 + it.faces.len()));
    write!(
        out,
        "ply\nformat binary_little_endian 1.0\ncomment From Billet, in millimetres\nelement vertex {vertices}\n\
         property float x\nproperty float y\nproperty float z\nproperty uchar red\nproperty uchar green\n\
         property uchar blue\nelement face {faces}\nproperty list uchar uint vertex_indices\nend_header\n"
    )?;
    for (region, vertices, _) in rounded(meshes) {
        for point in vertices {
            out.write_all(point.to_array().map(f32::to_le_bytes).as_flattened())?;
            out.write_all(&region.color.unwrap_or([255; 3]))?;
        }
    }
    let mut first = 0;
    for mesh in used(meshes) {
        for face in &mesh.faces {
            out.write_all(&[3])?;
            out.write_all(face.map(|corner| (first + corner).to_le_bytes()).as_flattened())?;
        }
        first += mesh.vertices.len() as u32;
    }
    Ok(())
}

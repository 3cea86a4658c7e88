//! What must hold for any file. The fuzz target and tests/files.rs share it.

use meshwright::check::{check, repair};
use meshwright::io::{ReadOptions, WriteOptions, read_fields, read_mesh, read_mesh_with, write_mesh};
use meshwright::mesh::{GridOptions, cuboid};
use meshwright::{ErrorCode, Mesh};

/// The formats that hold a mesh in one file.
pub const FORMATS: [&str; 16] = [
    "medit", "gmsh", "gmsh2", "vtu", "vtk", "vtk5", "su2", "mfem", "stl", "obj", "ply", "off", "abaqus", "ugrid",
    "poly", "freefem",
];

/// It parts a file from its companions, which have these names.
pub const NEXT_FILE: &[u8] = b"\n====\n";
const COMPANIONS: [&str; 5] = ["a.node", "a.face", "a.mapbc", "a.vtu", "a.edge"];

pub fn cube() -> Mesh {
    cuboid(&GridOptions::new([0.0; 3], [1.0; 3], [1; 3])).unwrap()
}

pub fn write(mesh: &Mesh, format: &str, binary: bool) -> Option<Vec<u8>> {
    let mut options = WriteOptions::for_name(format).unwrap();
    options.binary = binary;
    write_mesh(mesh, &options).ok().map(|written| written.bytes)
}

/// Whatever is read can be checked, repaired, split, written and read again.
pub fn exercise(bytes: &[u8]) {
    let (mut files, mut rest) = (Vec::new(), bytes);
    while let Some(end) = rest.windows(NEXT_FILE.len()).position(|part| part == NEXT_FILE) {
        files.push(&rest[..end]);
        rest = &rest[end + NEXT_FILE.len()..];
    }
    files.push(rest);
    let companions: Vec<(&str, &[u8])> = COMPANIONS.into_iter().zip(files[1..].iter().copied()).collect();
    let _ = read_fields(files[0], &cube(), "field");
    let mesh = match read_mesh_with(files[0], &companions, &ReadOptions::default()) {
        Ok(loaded) => loaded.mesh,
        Err(error) => {
            let is_expected =
                matches!(error.code, ErrorCode::InvalidFile | ErrorCode::Unsupported | ErrorCode::TooLarge);
            return assert!(is_expected, "{error:?}");
        }
    };
    let simplices = mesh.split().unwrap();
    if let Ok((repaired, _)) = repair(&simplices) {
        // Cells that are positive, but flat in rounding, are left for the remesher to mend.
        let is_usable = |problem: &meshwright::check::Problem| !problem.fatal || problem.code == "NEARLY_FLAT_CELLS";
        assert!(repaired.cells.is_empty() || check(&repaired).unwrap().problems.iter().all(is_usable));
    }
    let valid = check(&mesh).is_ok_and(|report| report.valid && report.cells > 0);
    if let Some(written) = write(&mesh, FORMATS[bytes.len() % FORMATS.len()], false).filter(|_| valid) {
        read_mesh(&written, &ReadOptions::default()).unwrap();
    }
}

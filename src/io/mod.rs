//! Mesh files, read from and written to bytes. Formats are told apart by content.

mod abaqus;
mod airfoil;
mod boundary;
mod columns;
mod companions;
mod csv;
mod decode;
mod draft;
mod fields;
mod foreign;
mod format;
mod freefem;
mod gmsh;
mod gzip;
mod layout;
mod losses;
mod marks;
mod matching;
mod medit;
mod mfem;
mod names;
mod number;
mod numbering;
mod output;
mod plane;
mod polygons;
mod scanner;
mod su2;
mod surfaces;
mod table;
mod tags;
mod tetgen;
mod ugrid;
mod vtk;
mod zip;

pub use format::Format;
pub(crate) use plane::Plane;

use crate::{Error, ErrorCode, Field, Mesh, Result, Warning, check};
use companions::Companions;
use draft::Draft;
use surfaces::{gltf, obj, off, ply, stl, three_mf};

/// The most bytes in a file, before or after decompression: 2 billion in WebAssembly, and natively 40 billion.
pub const BYTE_LIMIT: usize = (if usize::BITS == 32 { 2e9 } else { 4e10 }) as usize;

/// The most vertices, or elements of one kind, that a file may announce: 100 million in WebAssembly, and natively 500.
pub const ELEMENT_LIMIT: usize = if usize::BITS == 32 { 100_000_000 } else { 500_000_000 };

/// The deepest nesting of XML elements.
pub const NESTING_LIMIT: usize = 32;

/// How to read a mesh.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Whether to turn all elements into straight simplices, as [`Mesh::split`] does.
    pub split: bool,
    /// The array of cell data that holds the tags. In an OBJ file it is `g`, `o` or `usemtl`.
    pub tag_array: Option<String>,
    /// The zone to read from an SU2 file that has several, counted from 1.
    pub zone: Option<usize>,
    /// Whether to take a mesh that lies in a plane of constant x, y or z, up to rounding, as 2D.
    pub planar: bool,
}

/// A mesh from a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded {
    /// The mesh as the file has it, defects included.
    pub mesh: Mesh,
    /// The file's format.
    pub format: Format,
    /// What the file holds and the mesh does not.
    pub warnings: Vec<Warning>,
    pub(crate) plane: Plane,
}

impl Loaded {
    /// Like [`read_fields_with`] for this mesh. If [`ReadOptions::planar`] has turned it, the vectors and tensors of a
    /// file with no coordinates are turned too.
    pub fn read_fields(&self, bytes: &[u8], companions: &[(&str, &[u8])], name: &str) -> Result<LoadedFields> {
        read_fields_in(bytes, companions, &self.mesh, self.plane, name)
    }
}

/// Fields from a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LoadedFields {
    /// The fields, in the order of the mesh's vertices and cells.
    pub fields: Vec<Field>,
    /// What the file holds and the fields do not, and any doubt that they belong to the mesh.
    pub warnings: Vec<Warning>,
}

/// How to write a mesh.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct WriteOptions {
    /// The format.
    pub format: Format,
    /// Whether to write the format's binary form.
    pub binary: bool,
    /// Whether to compress the whole file.
    pub gzip: bool,
}

/// A file's content.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Written {
    /// The bytes to store.
    pub bytes: Vec<u8>,
    /// What the mesh holds and the format cannot.
    pub warnings: Vec<Warning>,
}

/// Reads a mesh in any [`Format`], gzipped or not.
///
/// ```
/// use meshwright::io::{ReadOptions, WriteOptions, read_mesh, write_mesh};
/// use meshwright::mesh::{GridOptions, rectangle};
///
/// let square = rectangle(&GridOptions::default())?;
/// let file = write_mesh(&square, &WriteOptions::for_name("square.msh")?)?;
/// assert_eq!(read_mesh(&file.bytes, &ReadOptions::default())?.mesh.cell_count(), square.cell_count());
/// # Ok::<(), meshwright::Error>(())
/// ```
pub fn read_mesh(bytes: &[u8], options: &ReadOptions) -> Result<Loaded> {
    read_mesh_with(bytes, &[], options)
}

/// Like [`read_mesh`], for a mesh in several files. `companions` has the name and content of each other file: the
/// pieces of a `.pvtu`, a `.mapbc`, the rest of a TetGen mesh, or what an Abaqus file includes.
pub fn read_mesh_with(bytes: &[u8], companions: &[(&str, &[u8])], options: &ReadOptions) -> Result<Loaded> {
    let (bytes, companions) = (decode::decode(bytes)?, Companions(companions));
    let format = Format::detect(&bytes, companions)?;
    let mut draft = read_draft(&bytes, format, companions, options)?;
    let plane = if options.planar { plane::lay_flat(&mut draft.mesh, &mut draft.warnings)? } else { Plane::Xy };
    let (mut mesh, mut warnings) = draft.finish()?;
    warnings.extend(gmsh::settle_pairs(&mut mesh));
    warnings.extend(decode::guessed_names(&bytes, &mesh));
    if !format.is_surface() {
        warnings.extend(plane::advice(&mesh).map(|advice| Warning::new("PLANAR", advice)));
    }
    if options.split {
        mesh = mesh.split()?;
    }
    Ok(Loaded { mesh, format, warnings, plane })
}

fn read_draft(bytes: &[u8], format: Format, companions: Companions, options: &ReadOptions) -> Result<Draft> {
    use Format::*;
    if options.zone.is_some_and(|zone| zone != 1) && format != Su2 {
        return Err(Error::option("zone", format!("cannot be met: {} files have one zone", format.title())));
    }
    let tag_array = options.tag_array.as_deref();
    let mut draft = match format {
        Medit => medit::read(bytes)?,
        Gmsh | Gmsh2 => gmsh::read(bytes)?,
        Vtu => vtk::read_xml(bytes, companions)?.into_draft(tag_array)?,
        Vtk | Vtk5 => vtk::read_legacy(bytes)?.into_draft(tag_array)?,
        Su2 => su2::read(bytes, options.zone)?,
        Mfem => mfem::read(bytes)?,
        Abaqus => abaqus::read(bytes, companions)?,
        Ugrid | UgridBigEndian => ugrid::read(bytes, companions)?,
        Node | Ele | Face | Poly => tetgen::read(bytes, format, companions)?,
        Freefem => freefem::read(bytes)?,
        Stl => stl::read(bytes)?,
        Obj => obj::read(bytes, tag_array)?,
        Ply => ply::read(bytes, tag_array)?,
        Off => off::read(bytes)?,
        ThreeMf => three_mf::read(bytes)?,
        Gltf => gltf::read(bytes, companions)?,
        Airfoil => airfoil::read(bytes)?,
        Sol | Restart | Csv | Gf | Mapbc => {
            let title = format.title();
            let message = format!(
                "This is a solution file ({title}): it has fields and no mesh. Read its mesh first, then this."
            );
            return Err(Error::new(ErrorCode::InvalidFile, message));
        }
    };
    if tag_array.is_some() && !matches!(format, Vtu | Vtk | Vtk5 | Obj | Ply) {
        tags::retag(&mut draft, tag_array)?;
    }
    // These formats have no closing keyword that would show a last number to be whole.
    let open_ended = matches!(format, Vtk | Vtk5 | Su2 | Mfem | Obj | Off | Freefem);
    if open_ended && bytes.last().is_some_and(u8::is_ascii_digit) {
        draft.warn("NO_END", "The file ends in a number, with no line break. Check that it is not truncated.".into());
    }
    Ok(draft)
}

/// Reads fields that belong to `mesh`, from a solution file or from any file with the same mesh.
///
/// A lone field with no name in the file is called `name`; several are called `name_1`, `name_2` and so on.
pub fn read_fields(bytes: &[u8], mesh: &Mesh, name: &str) -> Result<Vec<Field>> {
    read_fields_with(bytes, &[], mesh, name).map(|loaded| loaded.fields)
}

/// Like [`read_fields`], with the warnings, and with `companions` as for [`read_mesh_with`].
pub fn read_fields_with(bytes: &[u8], companions: &[(&str, &[u8])], mesh: &Mesh, name: &str) -> Result<LoadedFields> {
    read_fields_in(bytes, companions, mesh, Plane::Xy, name)
}

/// `plane` is where the mesh lay in its own file.
pub(crate) fn read_fields_in(
    bytes: &[u8],
    companions: &[(&str, &[u8])],
    mesh: &Mesh,
    plane: Plane,
    name: &str,
) -> Result<LoadedFields> {
    check::arrays(mesh)?;
    let (bytes, companions) = (decode::decode(bytes)?, Companions(companions));
    let format = match Format::detect(&bytes, companions) {
        Ok(Format::Airfoil) | Err(_) if csv::is_table(&bytes) => Format::Csv,
        other => other?,
    };
    let mut draft = match format {
        Format::Sol => medit::read_solution(&bytes, mesh, name)?,
        Format::Gf => mfem::read_function(&bytes, mesh, name)?,
        Format::Restart => su2::read_restart(&bytes, mesh)?,
        Format::Csv => csv::read(&bytes, mesh, name)?,
        Format::Gmsh | Format::Gmsh2 if gmsh::is_view(&bytes) => gmsh::read_view(&bytes, mesh)?,
        _ => {
            let mut draft = read_draft(&bytes, format, companions, &ReadOptions::default())?;
            if mesh.dimension == 2 && draft.mesh.dimension == 3 {
                // A file that is not planar is found not to match.
                _ = plane::lay_flat(&mut draft.mesh, &mut Vec::new());
            }
            let (mesh, mut warnings) = draft.finish()?;
            // What concerns only the file's own mesh is of no interest here.
            warnings.retain(|warning| !matches!(warning.code, "FLATTENED" | "SEVERAL_GROUPS" | "UNUSED_TAGS"));
            Draft { mesh, warnings, ..Draft::default() }
        }
    };
    if draft.mesh.positions.is_empty() && mesh.dimension == 2 {
        draft.warnings.extend(plane.turn_solution(&mut draft.mesh.fields));
    }
    let found = matching::onto(mesh, draft.mesh, &mut draft.warnings)?;
    let mut fields: Vec<Field> = found.into_iter().map(|field| fields::to_dimension(field, mesh.dimension)).collect();
    fields::make_names_unique(&mut fields);
    fields::fit(&fields, mesh)?;
    Ok(LoadedFields { fields, warnings: draft.warnings })
}

/// Writes a mesh; or only a part of it, in a format that holds only fields or is one of several files.
pub fn write_mesh(mesh: &Mesh, options: &WriteOptions) -> Result<Written> {
    use Format::*;
    check::arrays(mesh)?;
    let (format, binary, losses) = (options.format, options.binary, &mut losses::Losses::new(mesh, options));
    let mut bytes = match format {
        Medit => medit::write(mesh, binary, losses)?,
        Sol => medit::write_solution(mesh, binary, losses)?,
        Gmsh | Gmsh2 => gmsh::write(mesh, options, losses)?,
        Vtu => vtk::write_xml(mesh, binary, losses)?,
        Vtk | Vtk5 => vtk::write_legacy(mesh, options, losses)?,
        Restart => su2::write_restart(mesh, binary, losses)?,
        Ugrid | UgridBigEndian => ugrid::write(mesh, options, losses)?,
        Stl => stl::write(mesh, binary, losses)?,
        Ply => ply::write(mesh, binary, losses)?,
        ThreeMf | Gltf | Airfoil => {
            return Err(Error::option("format", format!("cannot be met: {} files are only read", format.title())));
        }
        _ if binary => {
            return Err(Error::option("binary", format!("cannot be met: {} files are text", format.title())));
        }
        Su2 => su2::write(mesh, losses)?,
        Csv => su2::write_restart(mesh, false, losses)?,
        Mfem => mfem::write(mesh, losses)?,
        Gf => mfem::write_function(mesh, losses)?,
        Abaqus => abaqus::write(mesh, losses)?,
        Mapbc => ugrid::write_conditions(mesh, losses)?,
        Node | Ele | Face | Poly => tetgen::write(mesh, format, losses)?,
        Freefem => freefem::write(mesh, losses)?,
        Obj => obj::write(mesh, losses)?,
        Off => off::write(mesh, losses)?,
    };
    if !mesh.periodic.is_empty() && !matches!(format, Gmsh | Gmsh2 | Sol | Restart | Csv | Gf | Mapbc) {
        losses.note("the pairing of periodic sides, though they match");
    }
    if options.gzip {
        bytes = gzip::pack(&bytes);
    }
    Ok(Written { bytes, warnings: std::mem::take(&mut losses.warnings) })
}

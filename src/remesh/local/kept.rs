//! Setting aside what a job must not change, and putting it back.
//!
//! The job gets the free simplices as a mesh of their own, in which the *seam* to the other cells, and the facets to
//! keep, are required.

use super::layers::columns;
use super::pockets::close_pockets;
use super::{LocalOptions, Seam};
use crate::check::{self, key};
use crate::geometry::{BoundaryStats, GeometryOptions, RegionVolume};
use crate::mesh::topology::{Incidence, NONE};
use crate::mesh::{ElementKind, Tag};
use crate::metric::{METRIC_FIELD, implied_at_corners, metric_field};
use crate::remesh::{RemeshOptions, Remeshed};
use crate::{Error, ErrorCode, Field, FieldKind, Mesh, Result, Warning};
use std::collections::{BTreeMap, BTreeSet};

/// The word in `keep` for all facets.
const ALL_FACETS: &str = "boundary";

#[derive(Default)]
pub(crate) struct Kept {
    /// The cells that stay, if any do, among all vertices of the input.
    pub cells: Option<Mesh>,
    /// The vertices that they share with the free cells. These end the free mesh's required vertices.
    shared: Vec<u32>,
    /// The corners and edges that the input lists, by [`key`]. Those that a job finds on the seam are of no use later.
    lines: BTreeSet<[u32; 4]>,
    /// The number of facets at the end of the free mesh's required ones that are there only for the job.
    held_facets: usize,
    /// The tag of the seam's faces that the input does not list.
    seam_tag: Option<i32>,
    /// How many vertices and cells a result has beyond those of the free mesh.
    pub counts: [usize; 2],
    pub warnings: Vec<Warning>,
}

/// What [`Kept::set_aside`] gives.
pub(crate) struct Separation {
    /// It has all vertices of the input, under their numbers.
    pub free: Mesh,
    pub seam: Seam,
    pub kept: Kept,
}

impl Separation {
    /// The options for the job on the free mesh.
    pub fn options(&self, given: &RemeshOptions) -> RemeshOptions {
        let mut options = RemeshOptions { seam: given.seam.joined(&self.seam), ..given.clone() };
        self.kept.restrict(&self.free, &mut options.geometry);
        options.local.size_on.retain(|entry| !self.kept.covers(&self.free, &entry.tag));
        options
    }
}

fn cell_list(mesh: &Mesh) -> Vec<(ElementKind, &[u32], i32)> {
    let blocks = mesh.elements(mesh.dimension).into_iter();
    blocks.flat_map(|block| (0..block.count()).map(move |at| (block.kind, block.element(at), block.tag(at)))).collect()
}

/// Tells whether one cell of a list has all of some vertices.
fn membership(cells: &[&[u32]], vertex_count: usize) -> impl Fn(&[u32]) -> bool + use<> {
    let width = cells.iter().map(|cell| cell.len()).max().unwrap_or(1);
    let padded = Vec::from_iter(cells.iter().flat_map(|cell| cell.iter().cycle().take(width)).copied());
    let balls = Incidence::new(vertex_count, &padded, width);
    move |vertices| balls.having(vertices, &padded, width).next().is_some()
}

fn prepare_simplices(mesh: &Mesh) -> Result<(Mesh, Vec<Warning>)> {
    let prepared = if mesh.dimension == 2 { check::prepare::<2>(mesh)? } else { check::prepare::<3>(mesh)? };
    Ok((prepared.mesh.into_owned(), prepared.warnings))
}

/// The checked input, with the cells beyond `keepLayers` split.
fn prepare(mesh: &Mesh, options: &LocalOptions, is_hybrid: bool) -> Result<(Mesh, Vec<Warning>)> {
    if !is_hybrid {
        return prepare_simplices(mesh);
    }
    let (mesh, mut warnings) = check::prepare_straight_blocks(mesh)?;
    let Some(count) = options.keep_layers else { return Ok((mesh, warnings)) };
    let mut is_whole = columns(&mesh, &mesh.find_facet_tags(&options.walls, "walls")?, count);
    if !is_whole.contains(&true) {
        return Err(Error::option("walls", "names facets on which no quadrilateral, prism or hexahedron stands"));
    }
    let (regions, mut split) = (mesh.find_cell_tags(&options.keep_region, "keepRegion")?, 0);
    for ((kind, _, tag), is_whole) in cell_list(&mesh).into_iter().zip(&mut is_whole) {
        *is_whole |= regions.contains(&tag);
        split += usize::from(!*is_whole && !kind.is_simplex());
    }
    if split > 0 {
        let message = format!("{split} cells beyond the {count} kept layers were split into simplices.");
        warnings.push(Warning::new("CELLS_SPLIT", message));
    }
    let too_thin =
        |_| Error::option("keepLayers", "leaves cells that are too thin and warped to split. Keep more layers");
    Ok((check::prepare_straight_blocks(&mesh.split_except(&is_whole)?).map_err(too_thin)?.0, warnings))
}

impl Kept {
    /// Separates a mesh with sound arrays, unless nothing of it is to be kept.
    pub fn set_aside(mesh: &Mesh, options: &LocalOptions) -> Result<Option<Separation>> {
        options.check()?;
        let is_solid = mesh.top_dimension() == mesh.dimension;
        let is_hybrid = mesh.order() == 1 && mesh.elements(mesh.dimension).iter().any(|cells| !cells.kind.is_simplex());
        if options.keep_layers.is_some() && !is_hybrid {
            return Err(Error::option("keepLayers", "needs a mesh with straight quadrilaterals, prisms or hexahedra"));
        }
        if !is_hybrid && options.keep.is_empty() && options.keep_region.is_empty() {
            return Ok(None);
        }
        let (whole, mut warnings) = match is_solid {
            true => prepare(mesh, options, is_hybrid)?,
            false => crate::remesh::surface::tidy(mesh).map(|tidy| (tidy.mesh, tidy.warnings))?,
        };
        let is_named = |name: &str| whole.tag_names.iter().any(|known| known.name == name);
        let (all, tags): (Vec<_>, Vec<_>) = (options.keep.iter().cloned())
            .partition(|tag| matches!(tag, Tag::Name(name) if name == ALL_FACETS && !is_named(name)));
        let (tags, regions) =
            (whole.find_facet_tags(&tags, "keep")?, whole.find_cell_tags(&options.keep_region, "keepRegion")?);
        let stays = |&(kind, _, tag): &(ElementKind, &[u32], i32)| !kind.is_simplex() || regions.contains(&tag);
        let mut stays = Vec::from_iter(cell_list(&whole).iter().map(stays));
        let cells = Vec::from_iter(cell_list(&whole).into_iter().map(|cell| cell.1));
        if is_hybrid && let count @ 1.. = close_pockets(&cells, whole.vertex_count(), &mut stays) {
            let message = format!(
                "{count} simplices were left as they are, since all their vertices belong to cells that are kept. To \
                 remesh them, `split` the mesh first."
            );
            warnings.push(Warning::new("POCKETS_KEPT", message));
        }
        if is_solid && !stays.contains(&false) {
            return Err(nothing_free(&whole, &regions));
        }
        let separation = Self::separate(whole, &stays, &|tag| !all.is_empty() || tags.contains(&tag), warnings)?;
        let Separation { free, kept, .. } = &separation;
        if !is_solid && kept.held_facets == free.facet_count() {
            return Err(Error::option("keep", "names all facets of the surface, which leaves nothing to remesh"));
        }
        kept.refuse_covered(free, &Vec::from_iter(options.size_on.iter().map(|entry| entry.tag.clone())), "sizeOn")?;
        Ok(Some(separation))
    }

    /// Sets aside the marked cells of a checked mesh, and holds the facets with some tags.
    pub fn separate(
        whole: Mesh,
        stays: &[bool],
        holds: &dyn Fn(i32) -> bool,
        warnings: Vec<Warning>,
    ) -> Result<Separation> {
        let mut kept = Self { warnings, ..Self::default() };
        let (mut free, on_seam) =
            if stays.contains(&true) { kept.take_cells(&whole, stays)? } else { (whole, Vec::new()) };
        let is_held =
            |&facet: &u32| on_seam.get(facet as usize) == Some(&true) || holds(free.facet_tags[facet as usize]);
        let held = Vec::from_iter((0..free.facet_count() as u32).filter(is_held));
        let seam = Seam::new(&free, &held, kept.cells.as_ref());
        kept.held_facets = held.len();
        free.required.facets.extend(held);
        Ok(Separation { free, seam, kept })
    }

    /// Takes the marked cells. Returns the rest, and marks its facets on the seam.
    fn take_cells(&mut self, whole: &Mesh, stays: &[bool]) -> Result<(Mesh, Vec<bool>)> {
        let (cells, dimension, count) = (cell_list(whole), whole.dimension, whole.vertex_count());
        let nodes = |wanted| Vec::from_iter((0..cells.len()).filter(|&at| stays[at] == wanted).map(|at| cells[at].1));
        let (kept_cells, free_cells) = (nodes(true), nodes(false));
        let (in_kept, in_free) = (membership(&kept_cells, count), membership(&free_cells, count));
        let is_free = |own: usize, index: usize, nodes: &[u32]| match own == dimension {
            true => !stays[index],
            false => nodes.len() == own + 1 && in_free(nodes),
        };
        let (mut free, mut rest) = (whole.part(is_free), whole.part(|own, index, nodes| !is_free(own, index, nodes)));
        // A marked vertex goes with the cells that use it, and one that none uses gets the job's warning.
        for (mesh, is_own) in [(&mut free, true), (&mut rest, false)] {
            for list in [&mut mesh.corners, &mut mesh.required.vertices] {
                list.retain(|&vertex| (in_free(&[vertex]) || !in_kept(&[vertex])) == is_own);
            }
        }

        let unused = (1..).find(|tag| whole.elements(dimension - 1).iter().all(|facets| !facets.tags.contains(tag)));
        let listed = BTreeSet::from_iter(free.facets.chunks_exact(dimension).map(key));
        for cell in &free_cells {
            for opposite in 0..=dimension {
                let face = &key(&[&cell[..opposite], &cell[opposite + 1..]].concat())[..dimension];
                if in_kept(face) && !listed.contains(&key(face)) {
                    free.facets.extend(face);
                    free.facet_tags.extend(unused);
                }
            }
        }
        let (mut free, warnings) = prepare_simplices(&free)?;
        self.warnings.extend(warnings);
        self.shared = (0..count as u32).filter(|&vertex| in_kept(&[vertex]) && in_free(&[vertex])).collect();
        free.required.vertices.extend(&self.shared);
        self.lines = free.corners.chunks(1).chain(free.edges.chunks(2)).map(key).collect();
        let own_vertices = (0..count as u32).filter(|&vertex| in_kept(&[vertex])).count() - self.shared.len();
        (self.cells, self.seam_tag, self.counts) = (Some(rest), unused, [own_vertices, kept_cells.len()]);
        let on_seam = free.facets.chunks_exact(dimension).map(in_kept).collect();
        Ok((free, on_seam))
    }

    /// Whether only kept cells have facets with a tag.
    fn covers(&self, free: &Mesh, tag: &Tag) -> bool {
        let has = |mesh: &Mesh| mesh.find_facet_tags(std::slice::from_ref(tag), "").is_ok();
        self.cells.as_ref().is_some_and(has) && !has(free)
    }

    /// Drops what is said of the shape of such facets, since they do not change.
    pub fn restrict(&self, free: &Mesh, geometry: &mut GeometryOptions) {
        geometry.shapes.retain(|shape| !self.covers(free, &Tag::Number(shape.tag)));
        geometry.tolerance_on.retain(|entry| !self.covers(free, &entry.tag));
    }

    /// Refuses an option for such facets.
    pub fn refuse_covered(&self, free: &Mesh, tags: &[Tag], option: &str) -> Result<()> {
        let problem = "names facets of cells that are kept as they are. To remesh those too, `split` the mesh first";
        if tags.iter().any(|tag| self.covers(free, tag)) { Err(Error::option(option, problem)) } else { Ok(()) }
    }

    /// The whole mesh, from one that was made of the free mesh.
    pub fn put_back(&self, mut free: Mesh) -> Mesh {
        let required = &mut free.required;
        required.facets.truncate(required.facets.len().saturating_sub(self.held_facets));
        let numbers = required.vertices.split_off(required.vertices.len().saturating_sub(self.shared.len()));
        let Some(cells) = &self.cells else { return free };
        let olds = BTreeMap::from_iter(numbers.iter().copied().zip(self.shared.iter().copied()));
        let is_new_line = |vertices: &[u32]| {
            let old: Option<Vec<u32>> = vertices.iter().map(|vertex| olds.get(vertex).copied()).collect();
            old.is_some_and(|old| !self.lines.contains(&key(&old)))
        };
        let mut mesh = free.part(|dimension, index, nodes| match free.dimension - dimension {
            0 => true,
            1 => Some(free.facet_tags[index]) != self.seam_tag,
            _ => !is_new_line(nodes),
        });
        mesh.corners.retain(|&corner| !is_new_line(&[corner]));
        let fields = mesh.fields.iter().map(|field| counterpart(cells, field)).collect();
        let shared = Vec::from_iter(self.shared.iter().zip(numbers).map(|(&old, new)| [old, new]));
        debug_assert!(
            shared.iter().all(|&[old, new]| new != NONE && cells.point_in_space(old) == mesh.point_in_space(new))
        );
        // The seam has the metric that the free cells were made for.
        let metric = mesh.field(METRIC_FIELD).cloned();
        let mut other = Mesh { fields, ..cells.clone() };
        if let Some((own, theirs)) = metric.zip(other.fields.iter_mut().find(|field| field.name == METRIC_FIELD)) {
            let width = own.components;
            for &[old, new] in &shared {
                theirs.values[old as usize * width..][..width]
                    .copy_from_slice(&own.values[new as usize * width..][..width]);
            }
        }
        mesh.append(other, &shared);
        mesh
    }

    /// Adds the kept cells' volumes to those of the regions.
    pub fn add_volumes(&self, boundary: &mut BoundaryStats) {
        let Some(cells) = &self.cells else { return };
        let mut volumes = BTreeMap::from_iter(boundary.regions.iter().map(|at| (at.tag, [at.before, at.after])));
        for ((.., tag), size) in cell_list(cells).into_iter().zip(check::element_sizes(cells, cells.dimension)) {
            volumes.entry(tag).or_default().iter_mut().for_each(|volume| *volume += size);
        }
        let region =
            |(tag, [before, after]): (i32, [f64; 2])| RegionVolume { tag, before, after, change: after / before - 1.0 };
        boundary.regions = volumes.into_iter().map(region).collect();
    }

    /// Does a job on the free part of a mesh with sound arrays.
    pub fn around(
        mesh: &Mesh,
        options: &RemeshOptions,
        job: impl FnOnce(&Mesh, &RemeshOptions) -> Result<Remeshed>,
    ) -> Result<Remeshed> {
        let Some(separation) = Self::set_aside(mesh, &options.local)? else { return job(mesh, options) };
        let result = job(&separation.free, &separation.options(options))?;
        Ok(separation.kept.complete(result))
    }

    /// The result for the whole mesh, from that for the free one.
    pub fn complete(self, Remeshed { mesh, mut stats, warnings }: Remeshed) -> Remeshed {
        let mesh = self.put_back(mesh);
        if self.cells.is_some() {
            (stats.vertices, stats.cells) = (mesh.vertex_count(), mesh.element_count(mesh.dimension));
            stats.facets = mesh.element_count(mesh.dimension - 1);
        }
        self.add_volumes(&mut stats.boundary);
        Remeshed { mesh, stats, warnings: [self.warnings, warnings].concat() }
    }
}

/// The values on the kept cells for a field of a result: their own, the metric that they imply, or else zero.
fn counterpart(cells: &Mesh, field: &Field) -> Field {
    fn implied<const D: usize>(cells: &Mesh, is_isotropic: bool) -> Field {
        metric_field(&implied_at_corners::<D>(cells), is_isotropic)
    }
    let is_alike = |own: &&Field| (own.location, own.components) == (field.location, field.components);
    match cells.field(&field.name).filter(is_alike) {
        _ if field.name == METRIC_FIELD && cells.dimension == 2 => implied::<2>(cells, field.kind == FieldKind::Scalar),
        _ if field.name == METRIC_FIELD => implied::<3>(cells, field.kind == FieldKind::Scalar),
        Some(own) => own.clone(),
        None => Field {
            name: field.name.clone(),
            values: vec![0.0; cells.record_count(field.location) * field.components],
            ..*field
        },
    }
}

fn nothing_free(mesh: &Mesh, regions: &[i32]) -> Error {
    let blocks = mesh.elements(mesh.dimension);
    if !regions.is_empty() && blocks.iter().any(|cells| cells.kind.is_simplex()) {
        return Error::option("keepRegion", "names all regions, which leaves nothing to remesh");
    }
    let others = blocks.iter().find(|cells| !cells.kind.is_simplex()).unwrap_or(&blocks[0]);
    let message = format!(
        "The mesh has {} ({} of them), and no {} to remesh{}. Keep some layers on the walls with `keepLayers`, or split it \
         all first, with `split` or the flag `--split`.",
        others.name(),
        others.count(),
        ElementKind::simplex(mesh.dimension).plural(),
        if blocks.iter().any(|cells| cells.kind.is_simplex()) { " but a few that those close in" } else { "" },
    );
    Error::new(ErrorCode::Unsupported, message)
}

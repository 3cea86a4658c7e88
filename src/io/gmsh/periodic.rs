//! The section `$Periodic`, which links entities. A mesh pairs their tags.

use super::read::Reader;
use crate::io::draft::Draft;
use crate::io::losses::Losses;
use crate::io::names::Renumbering;
use crate::io::number::Number::{F64, I32, U64};
use crate::io::output::Output;
use crate::linalg::Vector;
use crate::mesh::topology::Bounds;
use crate::mesh::{Motion, PeriodicPair};
use crate::{Mesh, Result, Warning};

/// The most pairs that are kept. Each costs a search through the facets in every job.
const PAIR_LIMIT: usize = 200;

/// One entity as the copy of another.
pub(super) struct Link {
    dimension: usize,
    /// The original, and the copy.
    entities: [i32; 2],
    motion: Option<Motion>,
    /// Whether the nodes that it lists are where its motion puts them.
    is_borne_out: bool,
}

impl Reader<'_> {
    /// Version 2 has this section as text in a binary file too.
    pub fn read_periodic(&mut self, version: u8) -> Result<()> {
        let (scanner, size) = (&mut self.scanner, self.size);
        let (binary, extent) = (scanner.binary, Bounds::<3>::of_mesh(&self.draft.mesh).diagonal());
        scanner.binary &= version == 4;
        for _ in 0..scanner.count(size)? {
            let (dimension, copy, original) = (scanner.count(I32)?, scanner.integer(I32)?, scanner.integer(I32)?);
            let count = if version == 4 { scanner.count(size)? } else { 16 * usize::from(scanner.accept("Affine")) };
            let (matrix, count) = (scanner.reals(count, F64)?, scanner.count(size)?);
            let nodes = scanner.reals(count.saturating_mul(2), size)?;
            let point = |slot: usize| Some(self.draft.mesh.point::<3>(self.nodes.find(*nodes.get(slot)?).ok()?));
            let motion = match matrix.len() {
                16 => Some(Motion {
                    rows: [0, 4, 8].map(|first| Vector::from_slice(&matrix[first..])),
                    shift: Vector([3, 7, 11].map(|slot| matrix[slot])),
                }),
                _ => point(0).zip(point(1)).map(|(copy, original)| Motion { shift: copy - original, ..Motion::NONE }),
            };
            let misses = (0..nodes.len())
                .step_by(2)
                .filter_map(|slot| Some((motion?.apply(point(slot + 1)?) - point(slot)?).norm()));
            let is_borne_out = misses.fold(0.0, f64::max) <= 1e-5 * extent;
            self.links.push(Link { dimension, entities: [original, copy], motion, is_borne_out });
        }
        scanner.binary = binary;
        Ok(())
    }
}

/// Gives a draft the pairs of its facets' links. `tag_of` knows the tag of an entity that has elements. Until
/// [`settle_pairs`], those that their nodes bear out are `partial`.
pub(super) fn add_pairs(links: &[Link], tag_of: impl Fn(usize, i32) -> Option<i32>, draft: &mut Draft) {
    let top = draft.groups.iter().map(|group| group.layout.kind.dimension()).max().unwrap_or(0);
    let mut is_lost = !links.is_empty() && links.iter().all(|link| link.dimension + 1 != top);
    for link in links.iter().filter(|link| link.dimension + 1 == top) {
        let tags = link.entities.map(|entity| tag_of(link.dimension, entity).unwrap_or(0));
        let pair = link
            .motion
            .filter(Motion::is_rigid)
            .map(|motion| PeriodicPair::new(tags, &motion, &[0, 1, 2], link.is_borne_out));
        match pair {
            Some(pair) if draft.mesh.periodic.contains(&pair) => {}
            Some(pair) if draft.mesh.periodic.len() < PAIR_LIMIT => draft.mesh.periodic.push(pair),
            _ => is_lost = true,
        }
    }
    if is_lost {
        draft.warnings.push(unread());
    }
}

fn unread() -> Warning {
    let message = "Some links of the file's section \"$Periodic\" are not read, so their pairing is lost: they are no \
                   translations or rotations between sides of cells that match. To keep such sides alike, list their \
                   facets in `required.facets`.";
    Warning::new("NOT_READ", message)
}

/// Marks the pairs of a mesh just read whose tags cover more than their sides, and drops those that cannot be
/// told by tags. One whose own nodes do not match stays, so that jobs refuse it with the place.
pub(in crate::io) fn settle_pairs(mesh: &mut Mesh) -> Option<Warning> {
    let (mut pairs, count) = (mesh.periodic.clone(), mesh.periodic.len());
    // Gmsh saves no facets that are in no physical group. Jobs give those the tag 0.
    let completed = pairs.iter().any(|pair| pair.tags.contains(&0)).then(|| crate::check::repair(mesh).ok()).flatten();
    let whole = completed.as_ref().map_or(&*mesh, |repaired| &repaired.0);
    pairs.retain_mut(|pair| {
        whole.top_dimension() == whole.dimension
            && pair.is_sound(whole.dimension)
            && (!pair.partial && pair.tags[0] != pair.tags[1]
                || [false, true].into_iter().any(|partial| {
                    pair.partial = partial;
                    whole.compare_sides(pair).is_whole()
                }))
    });
    mesh.periodic = pairs;
    (mesh.periodic.len() < count).then(unread)
}

/// Each tag is an entity of its number.
pub(super) fn write(output: &mut Output, mesh: &Mesh, tags: &Renumbering, old: bool, losses: &mut Losses) {
    let mut links = Vec::from_iter(mesh.periodic.iter().map(|pair| (pair, mesh.compare_sides(pair))));
    links.retain(|link| link.1.is_whole());
    if links.len() < mesh.periodic.len() {
        losses.note("the pairing of periodic sides whose facets are not listed, or do not match");
    }
    if links.is_empty() {
        return;
    }
    let (binary, dimension) = (output.binary, mesh.dimension - 1);
    output.binary &= !old;
    output.text("$Periodic\n");
    output.integer(links.len() as i64, U64);
    output.end_row();
    for (pair, found) in links {
        let ([original, copy], motion) = (pair.tags.map(|tag| tags.of(dimension, tag).into()), pair.motion());
        output.integers(&[dimension as i64, copy, original], I32);
        output.end_row();
        if old {
            output.text("Affine ")
        } else {
            output.integer(16, U64)
        }
        for (row, shift) in motion.rows.iter().zip(motion.shift.0) {
            output.reals(&[row[0], row[1], row[2], shift]);
        }
        output.reals(&[0.0, 0.0, 0.0, 1.0]);
        output.end_row();
        output.integer(found.vertices.len() as i64, U64);
        output.end_row();
        output.rows(found.vertices.len(), &|output, row| output.nodes(&found.vertices[row], &[1, 0], 1, U64));
    }
    output.end_section("$EndPeriodic\n");
    output.binary = binary;
}

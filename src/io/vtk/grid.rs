//! The arrays that both kinds of VTK file hold, and how they become a mesh.

use super::types;
use crate::io::draft::Draft;
use crate::io::number::Number;
use crate::io::polygons::{Polygons, Welder};
use crate::io::{fields, marks, tags};
use crate::mesh::topology::simplex;
use crate::mesh::{ElementKind, TagName, pick_records};
use crate::{Error, ErrorCode, Field, FieldKind, FieldLocation, Result};

/// Where xx, xy, yy, xz, yz and zz stand in a VTK tensor, and the other way round.
const TENSOR_FROM: [usize; 6] = [0, 3, 1, 5, 4, 2];
pub(super) const TENSOR_TO: [usize; 6] = [0, 2, 5, 1, 4, 3];

#[derive(Default)]
pub(in crate::io) struct Grid {
    /// It gathers the warnings until it gets the rest.
    pub draft: Draft,
    pub points: Vec<f64>,
    pub connectivity: Vec<u32>,
    /// Where each cell ends in `connectivity`.
    pub ends: Vec<u32>,
    pub types: Vec<i32>,
    /// Plain arrays, at points and cells.
    pub arrays: Vec<Field>,
    pub names: Vec<TagName>,
    /// Where each piece after the first starts among the points.
    pub pieces: Vec<usize>,
    /// Whether Lagrange hexahedra have the node order of older versions.
    pub old: bool,
}

fn invalid(text: String) -> Error {
    Error::new(ErrorCode::InvalidFile, format!("The VTK file {text}. It is damaged or truncated: export it again."))
}

impl Grid {
    /// Adds cells whose `ends` count from their own first entry.
    pub fn add_cells(&mut self, connectivity: Vec<u32>, ends: Vec<u32>) {
        if self.ends.is_empty() {
            (self.connectivity, self.ends) = (connectivity, ends);
        } else {
            self.ends.extend(ends.iter().map(|end| end.saturating_add(self.connectivity.len() as u32)));
            self.connectivity.extend(connectivity);
        }
    }

    pub fn add_array(
        &mut self,
        name: String,
        location: FieldLocation,
        components: usize,
        values: Vec<f64>,
        stored: Number,
    ) {
        self.draft.integer_arrays.extend(stored.is_integer().then(|| name.clone()));
        self.arrays.push(Field { name, kind: FieldKind::Array, location, components, values });
    }

    /// An array of the whole data set names tags if it holds integer pairs of a tag and a dimension, as meshio has them.
    pub fn add_names(&mut self, name: &str, values: &[f64], stored: Number) -> bool {
        let (pairs, rest) = values.as_chunks();
        let fits =
            |&[tag, dimension]: &[f64; 2]| f64::from(tag as i32) == tag && [0.0, 1.0, 2.0, 3.0].contains(&dimension);
        let named =
            stored.is_integer() && rest.is_empty() && pairs.len() * name.len() < 1 << 16 && pairs.iter().all(fits);
        let pairs = pairs.iter().filter(|_| named);
        self.names.extend(pairs.map(|pair| TagName {
            dimension: pair[1] as usize,
            tag: pair[0] as i32,
            name: name.into(),
        }));
        named
    }

    pub fn into_draft(mut self, tag_array: Option<&str>) -> Result<Draft> {
        self.validate()?;
        self.drop_ghosts();
        let mut draft = Draft { mesh: Draft::new(3).mesh, ..std::mem::take(&mut self.draft) };
        // MFEM and others write each cell with points of its own.
        let count = self.points.len() / 3;
        if self.ends.len() > 1 && self.connectivity.len() == count {
            self.pieces = (1..count).collect();
        }
        self.weld_pieces();
        if let merged @ 1.. = count - self.points.len() / 3 {
            let message = format!(
                "{merged} points that the file's pieces or cells repeat are merged. Each keeps its first values."
            );
            draft.warn("MERGED_VERTICES", message);
        }
        draft.mesh.positions = std::mem::take(&mut self.points);
        draft.mesh.tag_names = std::mem::take(&mut self.names);
        for Field { name, location, components, values, .. } in std::mem::take(&mut self.arrays) {
            let field = fields::classify(name, location, components, values);
            draft.mesh.fields.push(if components == 6 {
                fields::select(field, FieldKind::Tensor, &TENSOR_FROM)
            } else {
                field
            });
        }
        let tags = tags::choose(&mut draft, tag_array)?.unwrap_or_else(|| vec![0; self.types.len()]);
        self.add_elements(&mut draft, tags)?;
        marks::restore(&mut draft);
        orient_prisms(&mut draft);
        Ok(draft)
    }

    fn validate(&self) -> Result<()> {
        let (points, cells) = (self.points.len() / 3, self.ends.len());
        if let Some(slot) = self.points.iter().position(|value| !value.is_finite()) {
            return Err(
                invalid(format!("has the coordinate {} at point {}", self.points[slot], slot / 3)).at_vertex(slot / 3)
            );
        }
        if self.types.len() != cells {
            return Err(invalid(format!("has {cells} cells and {} cell types", self.types.len())));
        }
        if !self.ends.is_sorted() || self.ends.last().is_some_and(|&end| end as usize > self.connectivity.len()) {
            return Err(invalid("has offsets that fall, or that pass the end of its connectivity".into()));
        }
        let last = self.connectivity.iter().fold(0, |last, &point| last.max(point));
        if last as usize >= points && !self.connectivity.is_empty() {
            return Err(invalid(format!("has {points} points from 0, but a cell refers to {last}")));
        }
        for array in &self.arrays {
            let (count, found) = (
                if array.location == FieldLocation::Vertex { points } else { cells },
                array.values.len() / array.components,
            );
            if found != count {
                return Err(invalid(format!("has {found} records in the array \"{}\", not {count}", array.name)));
            }
        }
        Ok(())
    }

    /// Pieces repeat the points on their common borders.
    fn weld_pieces(&mut self) {
        if self.pieces.is_empty() {
            return;
        }
        let (mut welder, mut kept, mut numbers, mut first) = (Welder::default(), Vec::new(), Vec::new(), 0);
        for (index, point) in self.points.chunks_exact(3).enumerate() {
            if self.pieces.binary_search(&index).is_ok() {
                first = kept.len() as u32;
            }
            let found = welder.vertex(point, kept.len() as u32);
            numbers.push(if found < first { found } else { kept.len() as u32 });
            kept.extend((found >= first).then_some(index as u32));
        }
        self.keep_points(&kept, &numbers);
    }

    /// Keeps these points, in this order. `numbers` has the new number of each old one.
    pub fn keep_points(&mut self, kept: &[u32], numbers: &[u32]) {
        self.points = pick_records(&self.points, 3, kept);
        self.connectivity.iter_mut().for_each(|point| *point = numbers[*point as usize]);
        for array in self.arrays.iter_mut().filter(|array| array.location == FieldLocation::Vertex) {
            array.values = pick_records(&array.values, array.components, kept);
        }
    }

    fn add_elements(mut self, draft: &mut Draft, mut tags: Vec<i32>) -> Result<()> {
        let (mut known, mut polygons, mut cell) = (Vec::new(), Polygons::default(), 0);
        let has_records = draft.mesh.fields.iter().any(|field| field.location == FieldLocation::Cell);
        // The cells of one type that the file starts with are most of it, and keep their lists rather than be copied.
        let mut leading = 0;
        let start = |cell: usize| if cell == 0 { 0 } else { self.ends[cell - 1] as usize };
        while let Some(&code) = self.types.get(cell) {
            let (nodes, tag, mut end) = (&self.connectivity[start(cell)..start(cell + 1)], tags[cell], cell + 1);
            match code {
                0 => {}
                types::VERTEX | types::VERTICES => nodes.iter().for_each(|&vertex| draft.tag_vertex(vertex, tag)),
                types::LINES => polygons.line(draft, nodes, tag, cell)?,
                types::POLYGON => polygons.face(draft, nodes, tag, cell)?,
                types::STRIP => {
                    for (index, corners) in nodes.windows(3).enumerate() {
                        polygons.element(
                            draft,
                            &[corners[index % 2], corners[1 - index % 2], corners[2]],
                            tag,
                            cell,
                        )?;
                    }
                }
                _ => {
                    let count = nodes.len();
                    while self.types.get(end) == Some(&code) && start(end + 1) - start(end) == count {
                        end += 1;
                    }
                    let key = code.clamp(-1, 255) + 512 * count.min(1 << 20) as i32;
                    let group = draft.group_of(&mut known, key, || {
                        types::from_code(code, count, self.old).map_err(|error| error.at_cell(cell))
                    })?;
                    if cell == 0 {
                        leading = end;
                    } else {
                        group.nodes.extend_from_slice(&self.connectivity[start(cell)..start(end)]);
                        group.tags.extend_from_slice(&tags[cell..end]);
                    }
                    group.records.extend(if has_records { cell as u32..end as u32 } else { 0..0 });
                }
            }
            cell = end;
        }
        if leading > 0 {
            let group = &mut draft.groups[known[0].1];
            self.connectivity.splice(start(leading).., group.nodes.drain(..));
            tags.splice(leading.., group.tags.drain(..));
            (group.nodes, group.tags) = (self.connectivity, tags);
        }
        Ok(())
    }
}

/// VTK's documents and its code have long disagreed on which way a wedge turns, so files come both ways.
pub(in crate::io) fn orient_prisms(draft: &mut Draft) {
    let mesh = &draft.mesh;
    for group in draft.groups.iter_mut().filter(|group| group.layout.kind == ElementKind::Prism && mesh.dimension == 3)
    {
        let corners = group.nodes.chunks_exact(group.layout.width()).map(|nodes| &nodes[..4]);
        let sound = corners.filter(|corners| corners.iter().all(|&vertex| (vertex as usize) < mesh.vertex_count()));
        if sound.map(|corners| simplex::determinant::<3>(&mesh.points(corners))).sum::<f64>() < 0.0 {
            group.layout = group.layout.mirrored();
        }
    }
}

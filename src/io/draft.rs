//! What a reader has found, and how it becomes a mesh.

use super::boundary::Owners;
use super::fields;
use super::layout::Layout;
use super::losses::listed;
use crate::mesh::topology::Bounds;
use crate::mesh::{ElementBlock, Elements, Lagrange, Source, pick_records};
use crate::{Error, ErrorCode, Field, FieldLocation, Mesh, Result, Warning, check};

/// The elements of one type, with their nodes in the file's order.
pub(super) struct Group {
    pub layout: Layout,
    pub nodes: Vec<u32>,
    pub tags: Vec<i32>,
    /// Each element's record in the draft's cell fields. May be empty if there are none.
    pub records: Vec<u32>,
    /// The required elements, counted within the group.
    pub required: Vec<u32>,
}

impl Group {
    /// Completes the element whose nodes were just added.
    #[inline]
    pub fn close(&mut self, tag: i32, record: usize) {
        self.tags.push(tag);
        self.records.push(record as u32);
    }

    fn corners(&self) -> impl Iterator<Item = &[u32]> {
        self.nodes.chunks_exact(self.layout.width()).map(|nodes| &nodes[..self.layout.kind.corners().len()])
    }

    pub fn count(&self) -> usize {
        self.nodes.len() / self.layout.width()
    }
}

/// A file's content, with as many coordinates and components as the file has.
#[derive(Default)]
pub(super) struct Draft {
    /// Everything but the elements.
    pub mesh: Mesh,
    pub groups: Vec<Group>,
    pub warnings: Vec<Warning>,
    /// The fields that the file stores as integers.
    pub integer_arrays: Vec<String>,
    /// The field that the tags come from.
    pub tag_array: Option<String>,
}

impl Draft {
    pub fn new(dimension: usize) -> Self {
        Self { mesh: Mesh::new(dimension, Vec::new(), Vec::new()), ..Self::default() }
    }

    /// The index of the group with this layout, which is added if it is new.
    pub fn group(&mut self, layout: Layout) -> usize {
        self.groups.iter().position(|group| group.layout == layout).unwrap_or_else(|| {
            self.groups.push(Group {
                layout,
                nodes: Vec::new(),
                tags: Vec::new(),
                records: Vec::new(),
                required: Vec::new(),
            });
            self.groups.len() - 1
        })
    }

    /// Like [`Self::group`], for a format's code of an element type. `known` remembers the codes met so far.
    #[inline]
    pub fn group_of(
        &mut self,
        known: &mut Vec<(i32, usize)>,
        code: i32,
        layout: impl FnOnce() -> Result<Layout>,
    ) -> Result<&mut Group> {
        let index = match known.iter().find(|entry| entry.0 == code) {
            Some(entry) => entry.1,
            None => {
                known.push((code, self.group(layout()?)));
                known[known.len() - 1].1
            }
        };
        Ok(&mut self.groups[index])
    }

    /// Warns, once, that something in the file is left out.
    pub fn skip(&mut self, what: &str) {
        self.warn("NOT_READ", format!("The file's {what} is not read."));
    }

    pub fn warn(&mut self, code: &'static str, message: String) {
        if self.warnings.len() < 50 && self.warnings.iter().all(|warning| warning.message != message) {
            self.warnings.push(Warning::new(code, message));
        }
    }

    /// Drops the names of tags, where keeping them would mean guessing which tag each belongs to.
    pub fn drop_names(&mut self, reason: &str) {
        let names = listed(std::mem::take(&mut self.mesh.tag_names).iter().map(|entry| &entry.name));
        if !names.is_empty() {
            self.warn("NOT_READ", format!("The names {names} are not read: {reason}."));
        }
    }

    /// Keeps these vertices, in this order, with their data. `numbers` has the new number of each old one.
    pub fn keep_vertices(&mut self, kept: &[u32], numbers: &[u32]) {
        let mesh = &mut self.mesh;
        mesh.positions = pick_records(&mesh.positions, mesh.dimension, kept);
        if !mesh.vertex_tags.is_empty() {
            mesh.vertex_tags = pick_records(&mesh.vertex_tags, 1, kept);
        }
        for field in mesh.fields.iter_mut().filter(|field| field.location == FieldLocation::Vertex) {
            field.values = pick_records(&field.values, field.components, kept);
        }
        self.groups.iter_mut().flat_map(|group| &mut group.nodes).for_each(|node| *node = numbers[*node as usize]);
    }

    pub fn tag_vertex(&mut self, vertex: u32, tag: i32) {
        let count = self.mesh.vertex_count();
        self.mesh.vertex_tags.resize(count, 0);
        self.mesh.vertex_tags[vertex as usize] = tag;
    }

    pub fn finish(mut self) -> Result<(Mesh, Vec<Warning>)> {
        self.groups.retain(|group| !group.nodes.is_empty());
        let Some(top) = self.groups.iter().map(|group| group.layout.kind.dimension()).max() else {
            let count = self.mesh.vertex_count();
            let message =
                format!("The file has {count} vertices and no elements. It may be truncated: export it again.");
            return Err(Error::new(ErrorCode::InvalidFile, message));
        };
        if top > self.mesh.dimension {
            return Err(Error::new(
                ErrorCode::InvalidFile,
                "The file has solids, but only two coordinates at a vertex.",
            ));
        }
        if top < 3 && self.mesh.dimension == 3 {
            self.flatten();
        }
        self.note_boundary_data(top.max(self.mesh.dimension - 1));
        self.gather_records(top.max(self.mesh.dimension - 1));
        let Self { mut mesh, groups, warnings, .. } = self;
        mesh.fields = mesh.fields.into_iter().map(|field| fields::to_dimension(field, mesh.dimension)).collect();
        fields::make_names_unique(&mut mesh.fields);
        if mesh.vertex_tags.iter().all(|&tag| tag == 0) {
            mesh.vertex_tags = Vec::new();
        }
        let as_file_error = |error: Error| match error.code {
            ErrorCode::Unsupported | ErrorCode::TooLarge => error,
            _ => Error { code: ErrorCode::InvalidFile, ..error },
        };
        add_elements(&mut mesh, groups).map_err(as_file_error)?;
        Ok((mesh, warnings))
    }

    /// Drops z if it is the same everywhere, up to rounding.
    fn flatten(&mut self) {
        let bounds = Bounds::<3>::of_mesh(&self.mesh);
        let tolerance = 1e-12 * bounds.diagonal();
        if bounds.high[2] - bounds.low[2] <= tolerance {
            self.mesh.positions = self.mesh.positions.chunks_exact(3).flat_map(|point| [point[0], point[1]]).collect();
            self.mesh.dimension = 2;
            self.mesh.select_periodic_axes(&[0, 1]);
            if bounds.low[2].abs() > tolerance {
                self.warn("FLATTENED", format!("The mesh lies in the plane z = {}, and is read as 2D.", bounds.low[2]));
            }
        }
    }

    /// Warns of cell data on facets and edges that is more than a filler or the value of a cell behind them.
    fn note_boundary_data(&mut self, top: usize) {
        let is_data =
            |field: &&Field| field.location == FieldLocation::Cell && Some(&field.name) != self.tag_array.as_ref();
        let (fields, count): (Vec<&Field>, _) =
            (self.mesh.fields.iter().filter(is_data).collect(), self.mesh.vertex_count());
        let (cells, lower): (Vec<&Group>, Vec<&Group>) =
            self.groups.iter().partition(|group| group.layout.kind.dimension() == top);
        let is_sound = |group: &Group| group.nodes.iter().all(|&node| (node as usize) < count);
        if fields.is_empty() || lower.is_empty() || !self.groups.iter().all(is_sound) {
            return;
        }
        let corners: Vec<Vec<u32>> = cells.iter().map(|group| group.corners().flatten().copied().collect()).collect();
        let blocks = cells.iter().zip(&corners).map(|(group, nodes)| Elements {
            kind: group.layout.kind,
            order: 1,
            nodes,
            tags: &[],
        });
        let (owners, mut lost) = (Owners::new(count, blocks.collect()), vec![false; fields.len()]);
        for (corners, &record) in lower.iter().flat_map(|group| group.corners().zip(&group.records)) {
            let behind = owners.of(corners);
            for (field, lost) in fields.iter().zip(&mut lost) {
                let values = |record: u32| &field.values[record as usize * field.components..][..field.components];
                let is_filler = values(record).iter().all(|&value| value == 0.0 || value.is_nan());
                *lost |= !is_filler
                    && behind.iter().all(|cell| values(cells[cell.block].records[cell.index]) != values(record));
            }
        }
        let names = listed(fields.iter().zip(lost).filter(|entry| entry.1).map(|entry| &entry.0.name));
        if !names.is_empty() {
            let message =
                format!("The values on boundary elements of {names} are not read: fields lie on vertices or cells.");
            self.warn("NOT_READ", message);
        }
    }

    /// Numbers required elements, and cell fields, as the mesh will number its elements.
    fn gather_records(&mut self, top: usize) {
        let has_cell_fields = self.mesh.fields.iter().any(|field| field.location == FieldLocation::Cell);
        let (mut firsts, mut records) = ([0; 4], Vec::new());
        for group in &self.groups {
            let dimension = group.layout.kind.dimension();
            let required = group.required.iter().map(|index| index.saturating_add(firsts[dimension]));
            self.mesh.required_elements_mut(dimension).extend(required);
            firsts[dimension] += group.count() as u32;
            if dimension == top && has_cell_fields {
                records.extend_from_slice(&group.records);
            }
        }
        for field in self.mesh.fields.iter_mut().filter(|field| field.location == FieldLocation::Cell) {
            field.values = pick_records(&field.values, field.components, &records);
        }
    }
}

fn add_elements(mesh: &mut Mesh, groups: Vec<Group>) -> Result<()> {
    let order = groups.iter().map(|group| group.layout.order).max().unwrap_or(1);
    if groups.iter().all(|group| group.layout.order == order && group.layout.is_complete()) {
        mesh.set_blocks(groups.into_iter().map(into_block).collect());
        return check::arrays(mesh);
    }
    // Missing nodes are made by interpolation, which must not meet a bad index.
    let count = mesh.vertex_count();
    let lists = groups.iter().map(|group| &group.nodes).chain([&mesh.corners, &mesh.required.vertices]);
    if let Some(vertex) = lists.flatten().find(|&&vertex| vertex as usize >= count) {
        let message = format!("The file has {count} vertices, but refers to number {} from 1.", u64::from(*vertex) + 1);
        return Err(Error::new(ErrorCode::InvalidFile, message));
    }
    let source = |group: Group| {
        let (kind, width) = (group.layout.kind, group.layout.width());
        let raising = Lagrange::new(kind, group.layout.order).at_lattice(order);
        let weights = crate::mesh::multiply(&raising, &group.layout.completion(), width);
        Source { kind, order: group.layout.order, width, nodes: group.nodes, tags: group.tags, weights }
    };
    mesh.resample(groups.into_iter().map(source).collect(), order)?;
    check::arrays(mesh)
}

fn into_block(group: Group) -> ElementBlock {
    let Group { layout, mut nodes, tags, .. } = group;
    if !layout.slots.is_sorted() {
        let mut listed = vec![0; layout.width()];
        for element in nodes.chunks_exact_mut(layout.width()) {
            listed.copy_from_slice(element);
            layout.slots.iter().zip(&listed).for_each(|(&slot, &node)| element[slot] = node);
        }
    }
    ElementBlock::new(layout.kind, layout.order, nodes, tags)
}

//! Taking some elements out of a mesh, and putting two meshes together.

use super::{ElementBlock, FieldLocation, Mesh, pick_records};

impl Mesh {
    /// The elements for whose dimension, number and nodes `is_wanted` holds, with their fields and requirements. All
    /// vertices stay.
    pub(crate) fn part(&self, mut is_wanted: impl FnMut(usize, usize, &[u32]) -> bool) -> Self {
        let (mut part, top) = (self.clone(), self.top_dimension());
        let mut blocks = part.take_blocks();
        for dimension in 1..=self.dimension {
            let (mut chosen, mut first) = (Vec::new(), 0);
            for block in blocks.iter_mut().filter(|block| block.kind.dimension() == dimension) {
                let view = block.view();
                let own = (0..view.count()).filter(|&index| is_wanted(dimension, first + index, view.element(index)));
                let own = Vec::from_iter(own.map(|index| index as u32));
                chosen.extend(own.iter().map(|index| index + first as u32));
                first += view.count();
                (block.nodes, block.tags) =
                    (pick_records(view.nodes, view.width(), &own), pick_records(view.tags, 1, &own));
            }
            let renumber = |index: &u32| chosen.binary_search(index).ok().map(|place| place as u32);
            *part.required_elements_mut(dimension) =
                self.required_elements(dimension).iter().filter_map(renumber).collect();
            for field in
                part.fields.iter_mut().filter(|field| dimension == top && field.location == FieldLocation::Cell)
            {
                field.values = pick_records(&field.values, field.components, &chosen);
            }
        }
        part.set_blocks(blocks);
        part
    }

    /// Records for all vertices, from those of the first `count`: each later one gets the mean of its neighbours among
    /// those. Values that are no such records stay as they are, for the job to refuse.
    pub(crate) fn extend_records(&self, values: &[f64], count: usize) -> Vec<f64> {
        let (width, mut all) = (values.len() / count, values.to_vec());
        if !values.len().is_multiple_of(count) {
            return all;
        }
        all.resize(width * self.vertex_count(), 0.0);
        let mut weights = vec![0.0; self.vertex_count()];
        for cell in self.cells.chunks_exact(self.dimension + 1) {
            let corners = || cell.iter().map(|&vertex| vertex as usize);
            for (new, old) in corners().filter(|&new| new >= count).flat_map(|new| corners().map(move |old| (new, old)))
            {
                if old < count {
                    weights[new] += 1.0;
                    (0..width).for_each(|at| {
                        all[new * width + at] += (values[old * width + at] - all[new * width + at]) / weights[new]
                    });
                }
            }
        }
        all
    }

    /// Adds the elements of a mesh that has the same fields in the same order. Each of `shared` is a vertex of `other`
    /// and the one here that is the same, which takes its values. Vertices that no element uses are dropped.
    pub(crate) fn append(&mut self, mut other: Self, shared: &[[u32; 2]]) {
        let count = self.vertex_count();
        let mut numbers = Vec::from_iter((count as u32..).take(other.vertex_count()));
        shared.iter().for_each(|&[theirs, own]| numbers[theirs as usize] = own);
        for dimension in 1..=self.dimension {
            let first = self.element_count(dimension) as u32;
            let required = other.required_elements(dimension).iter().map(|index| first + index);
            self.required_elements_mut(dimension).extend(required);
        }
        for (own, theirs) in self.fields.iter_mut().zip(&other.fields) {
            let width = own.components;
            for &[from, to] in shared.iter().filter(|_| theirs.location == FieldLocation::Vertex) {
                own.values[to as usize * width..][..width]
                    .copy_from_slice(&theirs.values[from as usize * width..][..width]);
            }
            own.values.extend(&theirs.values);
        }
        self.vertex_tags.resize(count, 0);
        self.vertex_tags.extend(&other.vertex_tags);
        self.positions.extend(&other.positions);
        self.vertex_tags.resize(self.vertex_count(), 0);
        for (own, theirs) in
            [(&mut self.corners, &other.corners), (&mut self.required.vertices, &other.required.vertices)]
        {
            own.extend(theirs.iter().map(|&vertex| numbers[vertex as usize]));
        }
        let mut blocks: Vec<ElementBlock> = self.take_blocks();
        for mut block in other.take_blocks() {
            block.nodes.iter_mut().for_each(|node| *node = numbers[*node as usize]);
            // Joining an earlier block would change the numbers of those after it.
            match blocks.iter_mut().rfind(|last| last.kind.dimension() == block.kind.dimension()) {
                Some(last) if last.kind == block.kind => {
                    last.nodes.extend(block.nodes);
                    last.tags.extend(block.tags);
                }
                _ => blocks.push(block),
            }
        }
        self.set_blocks(blocks);
        self.drop_unused_vertices();
    }
}

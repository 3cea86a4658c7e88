//! Turns Gmsh's entities and their physical groups into one tag for each element.

use crate::io::draft::Draft;
use std::collections::BTreeMap;

/// The most groups of one entity that are remembered.
const GROUP_LIMIT: usize = 16;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Entity {
    pub dimension: usize,
    pub number: i32,
    pub groups: Vec<i32>,
}

/// While a file is read, an element's tag is the place of its entity here.
#[derive(Default)]
pub(super) struct Entities {
    list: Vec<Entity>,
    places: BTreeMap<Entity, i32>,
    /// Vertices that are point elements, each with the place of its entity.
    pub points: Vec<(u32, i32)>,
}

impl Entities {
    pub fn place(&mut self, mut entity: Entity) -> i32 {
        // A sign only gives the orientation.
        entity.groups.iter_mut().for_each(|group| *group = group.saturating_abs());
        entity.groups.retain(|&group| group != 0);
        entity.groups.truncate(GROUP_LIMIT);
        *self.places.entry(entity.clone()).or_insert_with(|| {
            self.list.push(entity);
            self.list.len() as i32 - 1
        })
    }

    /// The place of an entity like that at `place`, with one more group.
    pub fn with_group(&mut self, place: i32, group: i32) -> i32 {
        let mut entity = self.list[place as usize].clone();
        entity.groups.push(group);
        self.place(entity)
    }

    /// Tags each element by its physical group; by its entity, if the file has no groups at all. Returns the tag of each
    /// entity, by its dimension and number.
    pub fn apply(self, draft: &mut Draft) -> BTreeMap<(usize, i32), i32> {
        let mut sizes = BTreeMap::new();
        let runs =
            draft.groups.iter().flat_map(|group| group.tags.chunk_by(|a, b| a == b)).map(|run| (run[0], run.len()));
        for (place, count) in runs.chain(self.points.iter().map(|point| (point.1, 1))) {
            let entity = &self.list[place as usize];
            entity.groups.iter().for_each(|&group| *sizes.entry((entity.dimension, group)).or_insert(0) += count);
        }
        if sizes.is_empty() && draft.mesh.tag_names.iter().any(|name| name.tag != 0) {
            draft.drop_names(
                "no element is in a physical group, as when Gmsh saves version 2.2 with Mesh.SaveAll. The tags are those of \
                 the entities. Save it without that option, or as version 4.1",
            );
        }
        let tag = |entity: &Entity| {
            if sizes.is_empty() {
                return if entity.dimension == 0 { 0 } else { entity.number };
            }
            // The smallest group says most: an inlet, rather than the whole boundary.
            let tag =
                entity.groups.iter().copied().min_by_key(|&group| sizes.get(&(entity.dimension, group))).unwrap_or(0);
            if entity.groups.iter().any(|&group| group != tag) {
                let (dimension, groups) = (entity.dimension, &entity.groups);
                let message = format!(
                    "Elements of dimension {dimension} are in the physical groups {groups:?}. They get the tag {tag}."
                );
                draft.warn("SEVERAL_GROUPS", message);
            }
            tag
        };
        let tags: Vec<i32> = self.list.iter().map(tag).collect();
        draft.groups.iter_mut().flat_map(|group| &mut group.tags).for_each(|tag| *tag = tags[*tag as usize]);
        self.points.into_iter().for_each(|(vertex, place)| draft.tag_vertex(vertex, tags[place as usize]));
        let mut tagged = Vec::from_iter(self.list.iter().zip(tags));
        // Version 2 reveals an entity's groups one by one.
        tagged.sort_by_key(|(entity, _)| entity.groups.len());
        tagged.into_iter().map(|(entity, tag)| ((entity.dimension, entity.number), tag)).collect()
    }
}

//! Writes a Gmsh file. Each tag becomes an entity and a physical group of that number.

use super::{data, types};
use crate::io::losses::Losses;
use crate::io::names::{self, Renumbering};
use crate::io::number::Number::{I32, U64};
use crate::io::output::Output;
use crate::io::{Format, WriteOptions, marks};
use crate::mesh::Elements;
use crate::{Mesh, Result};
use std::collections::{BTreeMap, BTreeSet};

/// Elements of one type and entity that are written together.
struct ElementGroup<'a> {
    dimension: usize,
    entity: i32,
    group: i32,
    code: i32,
    slots: Vec<usize>,
    nodes: &'a [u32],
    members: Vec<u32>,
}

impl ElementGroup<'_> {
    fn element(&self, member: usize) -> &[u32] {
        &self.nodes[self.members[member] as usize * self.slots.len()..][..self.slots.len()]
    }
}

pub(in crate::io) fn write(mesh: &Mesh, options: &WriteOptions, losses: &mut Losses) -> Result<Vec<u8>> {
    let (old, mut output) = (options.format == Format::Gmsh2, Output::new(options.binary));
    let tags = Renumbering::new(mesh, 1..=mesh.dimension, 0, losses);
    let (mut runs, order) = element_runs(mesh, &tags, old, losses)?;
    let points = physical_points(mesh);
    for (vertex, entity) in points.iter().zip(1..) {
        let (group, nodes) = (mesh.vertex_tags[*vertex as usize], std::slice::from_ref(vertex));
        runs.push(ElementGroup {
            dimension: 0,
            entity,
            group,
            code: types::POINT,
            slots: vec![0],
            nodes,
            members: vec![0],
        });
    }
    output.text(&format!("$MeshFormat\n{} {} 8\n", if old { "2.2" } else { "4.1" }, u8::from(options.binary)));
    if options.binary {
        output.integer(1, I32);
    }
    output.end_section("$EndMeshFormat\n");
    if !mesh.tag_names.is_empty() {
        output.text(&format!("$PhysicalNames\n{}\n", mesh.tag_names.len()));
        for entry in &mesh.tag_names {
            let (dimension, name) = (entry.dimension.min(3), losses.name(&entry.name, |letter| letter == '"'));
            output.text(&format!("{dimension} {} \"{name}\"\n", tags.of(dimension, entry.tag)));
        }
        output.text("$EndPhysicalNames\n");
    }
    if old {
        write_2(&mut output, mesh, &runs)
    } else {
        write_4(&mut output, mesh, &runs)
    }
    super::periodic::write(&mut output, mesh, &tags, old, losses);
    let other_tags = mesh.vertex_tags.iter().filter(|&&tag| tag != 0).count() > points.len();
    for array in marks::arrays(mesh, other_tags, |letter| letter == '"', losses) {
        data::write(&mut output, &array, &order, points.len());
    }
    Ok(output.bytes)
}

/// The runs, and the index of each element in them among all elements. Version 4 has to sort elements by tag.
fn element_runs<'a>(
    mesh: &'a Mesh,
    tags: &Renumbering,
    old: bool,
    losses: &Losses,
) -> Result<(Vec<ElementGroup<'a>>, Vec<u32>)> {
    let (mut runs, mut order, mut first) = (Vec::new(), Vec::new(), 0);
    for dimension in (1..=mesh.dimension).rev() {
        let (blocks, mut starts) = (mesh.elements(dimension), Vec::new());
        let describe = |block: &Elements| types::to_code(block.kind, block.order).ok_or_else(|| losses.refuse(block));
        let described = blocks.iter().map(describe).collect::<Result<Vec<_>>>()?;
        for block in &blocks {
            starts.push(first);
            first += block.count() as u32;
        }
        let members: Vec<(u32, u32)> = if old {
            blocks
                .iter()
                .zip(0..)
                .flat_map(|(block, number)| (0..block.count() as u32).map(move |index| (number, index)))
                .collect()
        } else {
            names::by_tag(mesh, dimension).into_values().flatten().collect()
        };
        let tag = |&(block, index): &(u32, u32)| tags.of(dimension, blocks[block as usize].tag(index as usize));
        for run in members.chunk_by(|a, b| a.0 == b.0 && tag(a) == tag(b)) {
            let (block, tag) = (run[0].0 as usize, tag(&run[0]));
            let ((code, layout), members) = (&described[block], run.iter().map(|member| member.1));
            order.extend(members.clone().map(|index| starts[block] + index));
            let (slots, nodes) = (layout.slots.clone(), blocks[block].nodes);
            runs.push(ElementGroup {
                dimension,
                entity: tag,
                group: tag,
                code: *code,
                slots,
                nodes,
                members: members.collect(),
            });
        }
    }
    Ok((runs, order))
}

/// The vertices whose tag has a name or is theirs alone. Other tags only repeat that of a surface, and become data.
fn physical_points(mesh: &Mesh) -> Vec<u32> {
    let named: BTreeSet<i32> =
        mesh.tag_names.iter().filter(|entry| entry.dimension == 0).map(|entry| entry.tag).collect();
    let mut uses = BTreeMap::new();
    mesh.vertex_tags.iter().filter(|&&tag| tag > 0).for_each(|&tag| *uses.entry(tag).or_insert(0) += 1);
    let is_point = |tag: &i32| uses.get(tag).is_some_and(|&count| count == 1 || named.contains(tag));
    (0..mesh.vertex_tags.len() as u32).filter(|&vertex| is_point(&mesh.vertex_tags[vertex as usize])).collect()
}

fn position(mesh: &Mesh, vertex: usize) -> &[f64] {
    &mesh.positions[vertex * mesh.dimension..][..mesh.dimension]
}

fn write_2(output: &mut Output, mesh: &Mesh, runs: &[ElementGroup]) {
    output.text(&format!("$Nodes\n{}\n", mesh.vertex_count()));
    output.rows(mesh.vertex_count(), &|output, vertex| {
        output.integer(vertex as i64 + 1, I32);
        output.point(position(mesh, vertex));
    });
    let count = |runs: &[ElementGroup]| runs.iter().map(|run| run.members.len() as i64).sum::<i64>();
    output.end_section(&format!("$EndNodes\n$Elements\n{}\n", count(runs)));
    let mut first = 1;
    for alike in runs.chunk_by(|a, b| a.code == b.code) {
        if output.binary {
            output.integers(&[alike[0].code.into(), count(alike), 2], I32);
        }
        for run in alike {
            output.rows(run.members.len(), &|output, member| {
                output.integer((first + member) as i64, I32);
                if !output.binary {
                    output.integers(&[run.code.into(), 2], I32);
                }
                output.integers(&[run.group.into(), run.entity.into()], I32);
                output.nodes(run.element(member), &run.slots, 1, I32);
            });
            first += run.members.len();
        }
    }
    output.end_section("$EndElements\n");
}

fn write_entities(output: &mut Output, mesh: &Mesh, runs: &[ElementGroup]) {
    let tagged = runs.iter().any(|run| run.group != 0);
    let entities = |dimension| {
        runs.chunk_by(|a, b| (a.dimension, a.entity) == (b.dimension, b.entity))
            .filter(move |runs| runs[0].dimension == dimension)
    };
    output.text("$Entities\n");
    output.integers(&[0, 1, 2, 3].map(|dimension| entities(dimension).count() as i64), U64);
    output.end_row();
    for runs in (0..4).flat_map(entities) {
        let mut bounds = [[f64::INFINITY; 3], [f64::NEG_INFINITY; 3]];
        for &node in runs.iter().flat_map(|run| (0..run.members.len()).flat_map(|member| run.element(member))) {
            for (axis, &value) in position(mesh, node as usize).iter().enumerate() {
                (bounds[0][axis], bounds[1][axis]) = (bounds[0][axis].min(value), bounds[1][axis].max(value));
            }
        }
        let ElementGroup { dimension, entity, group, .. } = runs[0];
        output.integer(entity.into(), I32);
        bounds[..if dimension == 0 { 1 } else { 2 }].iter().for_each(|end| output.point(&end[..mesh.dimension]));
        // Readers expect a group on every entity or on none, so tag 0 is a group too.
        output.integer(tagged.into(), U64);
        output.integers(&[group.into()][..usize::from(tagged)], I32);
        output.integers(&[0][..dimension.min(1)], U64);
        output.end_row();
    }
    output.end_section("$EndEntities\n");
}

fn write_4(output: &mut Output, mesh: &Mesh, runs: &[ElementGroup]) {
    let header = |output: &mut Output, numbers: [i64; 4], is_block: bool| {
        output.integers(&numbers[..3], if is_block { I32 } else { U64 });
        output.integer(numbers[3], U64);
        output.end_row();
    };
    write_entities(output, mesh, runs);
    let (count, (dimension, entity)) =
        (mesh.vertex_count(), runs.first().map_or((0, 0), |run| (run.dimension, run.entity)));
    output.text("$Nodes\n");
    header(output, [1, count as i64, 1, count as i64], false);
    header(output, [dimension as i64, entity.into(), 0, count as i64], true);
    output.rows(count, &|output, vertex| output.integer(vertex as i64 + 1, U64));
    output.rows(count, &|output, vertex| output.point(position(mesh, vertex)));
    output.end_section("$EndNodes\n$Elements\n");
    let (total, mut first) = (runs.iter().map(|run| run.members.len() as i64).sum(), 1);
    header(output, [runs.len() as i64, total, 1, total], false);
    for run in runs {
        header(output, [run.dimension as i64, run.entity.into(), run.code.into(), run.members.len() as i64], true);
        output.rows(run.members.len(), &|output, member| {
            output.integer((first + member) as i64, U64);
            output.nodes(run.element(member), &run.slots, 1, U64);
        });
        first += run.members.len();
    }
    output.end_section("$EndElements\n");
}

//! Reads the sections of a Gmsh file.

use super::entities::Entities;
use super::periodic::{Link, add_pairs};
use crate::io::draft::Draft;
use crate::io::number::Number;
use crate::io::numbering::Numbering;
use crate::io::scanner::{Scanner, find, quote};
use crate::io::{Format, decode, marks};
use crate::mesh::{TagName, pick_records};
use crate::{Mesh, Result};
use std::collections::BTreeMap;

pub(super) struct Reader<'a> {
    pub scanner: Scanner<'a>,
    pub draft: Draft,
    /// How version 4 stores counts and numbers.
    pub size: Number,
    pub nodes: Numbering,
    /// The file's number for each element read.
    pub element_numbers: Vec<f64>,
    pub entities: Entities,
    pub links: Vec<Link>,
    /// The physical groups of each entity of version 4, by dimension and number.
    pub groups: BTreeMap<(usize, i32), Vec<i32>>,
    /// For an entity of a partitioned file, that of the model which it is a part of; none for a cut or ghost cells.
    pub parents: BTreeMap<(usize, i32), Option<i32>>,
    /// The vertices and cells of the mesh that a file of data alone is read for.
    pub given: Option<[usize; 2]>,
    /// The bytes that the fields take so far.
    pub stored: u64,
    /// The element types met so far.
    pub known: Vec<(i32, usize)>,
}

pub(in crate::io) fn detect(bytes: &[u8]) -> Option<Format> {
    let mut scanner = Scanner::new(bytes, "");
    match scanner.word() {
        b"$MeshFormat" if scanner.word().starts_with(b"2") => Some(Format::Gmsh2),
        b"$MeshFormat" | b"$Comments" | b"$NOD" => Some(Format::Gmsh),
        _ => None,
    }
}

/// Whether a file has data and no mesh.
pub(in crate::io) fn is_view(bytes: &[u8]) -> bool {
    find(bytes, b"$Nodes").is_none() && find(bytes, b"$ParametricNodes").is_none()
}

pub(in crate::io) fn read_view(bytes: &[u8], mesh: &Mesh) -> Result<Draft> {
    // Cells of several kinds are listed kind by kind, and no longer in the order of their numbers.
    let cells = if let [block] = mesh.elements(mesh.top_dimension())[..] { block.count() } else { usize::MAX };
    let given = [mesh.vertex_count(), cells];
    let mut draft = read_sections(bytes, Some(given))?.draft;
    super::data::join_arrays(&mut draft.mesh.fields);
    Ok(draft)
}

pub(in crate::io) fn read(bytes: &[u8]) -> Result<Draft> {
    let Reader { scanner, mut draft, entities, links, .. } = read_sections(bytes, None)?;
    if draft.groups.is_empty() && entities.points.is_empty() {
        return Err(scanner.truncated());
    }
    let tags = entities.apply(&mut draft);
    add_pairs(&links, |dimension, entity| tags.get(&(dimension, entity)).copied(), &mut draft);
    super::data::join_arrays(&mut draft.mesh.fields);
    marks::restore(&mut draft);
    Ok(draft)
}

fn read_sections(bytes: &[u8], given: Option<[usize; 2]>) -> Result<Reader<'_>> {
    let mut reader = Reader {
        scanner: Scanner::new(bytes, "Gmsh"),
        draft: Draft::new(3),
        size: Number::U64,
        nodes: Numbering::new(&[]),
        element_numbers: Vec::new(),
        entities: Entities::default(),
        links: Vec::new(),
        groups: BTreeMap::new(),
        parents: BTreeMap::new(),
        given,
        stored: 0,
        known: Vec::new(),
    };
    let (mut version, mut elements) = (0, None);
    while !reader.scanner.is_done() {
        if reader.scanner.rest()[0] != b'$' {
            return Err(reader.scanner.unexpected("a section"));
        }
        let section = reader.scanner.word();
        let end = format!("$End{}", decode::text(&section[1..]));
        reader.scanner.section = section;
        reader.scanner.line();
        match (section, version) {
            (b"$MeshFormat", _) => version = reader.read_format()?,
            (b"$NOD", _) => {
                return Err(reader.scanner.unsupported("files of version 1", "Save it as version 4.1 or 2.2"));
            }
            (b"$PhysicalNames", _) => reader.read_names()?,
            (b"$Nodes" | b"$ParametricNodes", _) if !reader.draft.mesh.positions.is_empty() => {
                return Err(reader.scanner.error("the nodes are listed twice. Keep one mesh in a file"));
            }
            (b"$Nodes" | b"$ParametricNodes", 2) => reader.read_nodes_2(section != b"$Nodes")?,
            (b"$Elements", 2) => reader.read_elements_2()?,
            (b"$Entities" | b"$PartitionedEntities", 4) => reader.read_entities(section != b"$Entities")?,
            (b"$Nodes", 4) => reader.read_nodes_4()?,
            (b"$Elements", 4) => reader.read_elements_4()?,
            (b"$Periodic", 2 | 4) => reader.read_periodic(version)?,
            (b"$NodeData", _) => reader.read_data(None)?,
            (b"$ElementData", _) => {
                let numbering = elements.get_or_insert_with(|| Numbering::new(&reader.element_numbers));
                reader.read_data(Some(numbering))?;
            }
            _ => {
                if !matches!(section, b"$Comments" | b"$InterpolationScheme" | b"$Parametrizations" | b"$GhostElements")
                {
                    reader.draft.skip(&format!("section {}", quote(section)));
                }
                reader.scanner.at +=
                    find(reader.scanner.rest(), end.as_bytes()).ok_or_else(|| reader.scanner.truncated())?;
            }
        }
        reader.scanner.expect(&end)?;
        if section == b"$Elements" && elements.is_some() {
            return Err(reader.scanner.error("elements follow their data. Put the data last"));
        }
    }
    Ok(reader)
}

impl Reader<'_> {
    /// Returns the major version.
    fn read_format(&mut self) -> Result<u8> {
        let scanner = &mut self.scanner;
        let (version, binary, size) = (scanner.text()?, scanner.text()? != 0.0, scanner.text()?);
        if !((2.0..3.0).contains(&version) || version == 4.1) {
            return Err(scanner.unsupported(&format!("files of version {version}"), "Save it as version 4.1 or 2.2"));
        }
        self.size = if size == 4.0 { Number::U32 } else { Number::U64 };
        if binary {
            scanner.line();
            scanner.binary = true;
            scanner.big_endian = scanner.take(4)? == [0, 0, 0, 1];
        }
        Ok(version as u8)
    }

    fn read_names(&mut self) -> Result<()> {
        for _ in 0..self.scanner.text_count()? {
            let (dimension, tag) = (self.scanner.text_count()?, self.scanner.text_integer()?);
            let name = self.read_string();
            self.draft.mesh.tag_names.extend((dimension <= 3).then_some(TagName { dimension, tag, name }));
        }
        Ok(())
    }

    /// The rest of a line, without the quotes round it.
    pub fn read_string(&mut self) -> String {
        self.scanner.skip();
        let line = self.scanner.line();
        let quoted =
            || line.strip_prefix(b"\"").and_then(|text| Some(&text[..text.iter().rposition(|&byte| byte == b'"')?]));
        decode::text(quoted().unwrap_or(line))
    }

    /// Takes the file's number for each vertex, and puts the vertices in their order if they count from 1 without gaps.
    pub fn number_nodes(&mut self, numbers: &[f64]) -> Result<()> {
        if let Some(number) = numbers.iter().find(|number| !(0.0..9e15).contains(*number) || number.fract() != 0.0) {
            return Err(self.scanner.error(&format!("a node has the number {number}. Give whole numbers under 9e15")));
        }
        self.nodes = Numbering::new(numbers);
        if let Some((number, _)) =
            numbers.iter().zip(0..).find(|&(&number, place)| self.nodes.find(number) != Ok(place))
        {
            return Err(self.scanner.error(&format!("two nodes have the number {number}. Export the mesh again")));
        }
        if let Numbering::Table { first, places } = &self.nodes
            && places.len() == numbers.len()
        {
            self.draft.mesh.positions = pick_records(&self.draft.mesh.positions, 3, places);
            self.nodes = Numbering::Run { first: *first, count: numbers.len() };
        }
        Ok(())
    }
}

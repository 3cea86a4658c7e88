//! The bindings that read, write, split and check meshes.

use super::{Call, Record};
use crate::Result;
use crate::io::{self, ReadOptions, WriteOptions};

/// Calls `read` with the file and its companions.
fn with_files<T>(input: &Record, read: impl FnOnce(&[u8], &[(&str, &[u8])]) -> Result<T>) -> Result<T> {
    let load = |file: &Record| Ok((file.get("name")?, file.file("bytes", input)?));
    let files: Vec<(String, Vec<u8>)> = input.records("companions").iter().map(load).collect::<Result<_>>()?;
    read(&input.file("bytes", input)?, &files.iter().map(|(name, bytes)| (&name[..], &bytes[..])).collect::<Vec<_>>())
}

pub(super) async fn read_mesh(call: Call) -> Result<Record> {
    let input = &call.input;
    let options = ReadOptions {
        split: input.get("split")?,
        tag_array: input.get("tagArray")?,
        zone: input.get("zone")?,
        planar: input.get("planar")?,
    };
    let loaded = with_files(input, |bytes, companions| io::read_mesh_with(bytes, companions, &options))?;
    Ok(Record::new().with_mesh("mesh", &loaded.mesh).with("plane", &loaded.plane).with("warnings", &loaded.warnings))
}

pub(super) async fn read_fields(call: Call) -> Result<Record> {
    let (mesh, name): (_, String) = (call.input.mesh("mesh")?, call.input.get("name")?);
    let plane = call.input.get::<Option<io::Plane>>("plane")?.unwrap_or_default();
    let loaded =
        with_files(&call.input, |bytes, companions| io::read_fields_in(bytes, companions, &mesh, plane, &name))?;
    Ok(Record::new().with_fields("fields", &loaded.fields).with("warnings", &loaded.warnings))
}

pub(super) async fn write_mesh(call: Call) -> Result<Record> {
    let input = &call.input;
    let mut options = WriteOptions::for_name(&input.get::<String>("format")?)?;
    options.binary = input.get::<Option<bool>>("binary")?.unwrap_or(options.binary);
    options.gzip = input.get::<Option<bool>>("gzip")?.unwrap_or(options.gzip);
    let written = io::write_mesh(&input.mesh("mesh")?, &options)?;
    Ok(Record::new().with_list("bytes", &written.bytes).with("warnings", &written.warnings))
}

pub(super) async fn split(call: Call) -> Result<Record> {
    Ok(Record::new().with_mesh("mesh", &call.input.mesh("mesh")?.split()?))
}

pub(super) async fn check(call: Call) -> Result<Record> {
    let bounds: Option<crate::bounds::BoundOptions> = call.input.get("bounds")?;
    let report = crate::check::check_with(&call.input.mesh("mesh")?, &bounds.unwrap_or_default())?;
    Ok(Record::new().with("report", &report))
}

pub(super) async fn repair(call: Call) -> Result<Record> {
    let (mesh, warnings) = crate::check::repair(&call.input.mesh("mesh")?)?;
    Ok(Record::new().with_mesh("mesh", &mesh).with("warnings", &warnings))
}

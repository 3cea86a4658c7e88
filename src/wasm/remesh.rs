//! The binding of `remesh`.

use super::source::blame;
use super::{Call, Record};
use crate::Result;
use crate::adapt::resize::remesh_to_async;
use crate::metric::Metric;
use crate::remesh::{RemeshOptions, improve_observed, remesh_observed};

pub(super) fn given_metric(input: &Record) -> Result<Metric> {
    Ok(match input.get("size")? {
        Some(size) => Metric::Uniform(size),
        None if input.has("sizes") => Metric::Sizes(input.list("sizes")?),
        None => Metric::Tensors(input.list("tensors")?),
    })
}

pub(super) async fn remesh(call: Call) -> Result<Record> {
    let input = &call.input;
    let (local, limits) = (input.record("local").options()?, input.record("limits").options()?);
    let options = RemeshOptions { local, limits, ..input.options()? };
    if input.has("levelSets") {
        return super::level_set::remesh(&call, &options).await;
    }
    if input.has("improve") {
        let result = improve_observed(&input.paired_mesh()?, &options, &mut call.observer())?;
        return Ok(Record::result(&result.mesh, &result.stats, &result.warnings));
    }
    if input.has("source") {
        let (mesh, source) = (input.paired_mesh()?, input.record("source"));
        let result = remesh_to_async(&mesh, &call.source(&source, &mesh)?, &options, &mut call.observer()).await;
        let result = result.map_err(|error| blame(error, &source))?;
        return Ok(Record::result(&result.mesh, &result.stats, &result.warnings));
    }
    let metric = given_metric(input)?;
    let result = remesh_observed(&input.paired_mesh()?, &metric, &options, &mut call.observer())?;
    Ok(Record::result(&result.mesh, &result.stats, &result.warnings))
}

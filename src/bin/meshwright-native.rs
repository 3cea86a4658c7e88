//! `remesh` and `check` as a native program, for meshes that do not fit in WebAssembly's 4 GiB.

use meshwright::adapt::remesh_to;
use meshwright::expr::FieldSource;
use meshwright::io::{Format, ReadOptions, WriteOptions, read_fields, read_mesh, write_mesh};
use meshwright::metric::{METRIC_FIELD, Metric};
use meshwright::remesh::{RemeshOptions, improve, remesh};
use meshwright::{Mesh, Warning};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::fs;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

const USAGE: &str = "Usage:
  meshwright-native remesh IN (--size H|FORMULA | --metric FILE | --improve) [--gradation G|off] [--tolerance T]
                           [--options JSON] -o OUT
  meshwright-native check IN

JSON holds any other controls of the crate's RemeshOptions, such as {\"local\": {\"keep\": [1]}}.
The statistics go to standard output, as JSON. RAYON_NUM_THREADS sets the number of threads.";

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;
type Flags<'a> = BTreeMap<&'a str, &'a str>;

fn parse(words: &[String]) -> Result<Flags<'_>> {
    let (mut flags, mut words) = (Flags::new(), words.iter().map(String::as_str));
    while let Some(name) = words.next() {
        let value = match name {
            "--improve" => "",
            "--size" | "--metric" | "--gradation" | "--tolerance" | "--options" | "-o" => {
                words.next().ok_or(format!("{name} needs a value."))?
            }
            _ => return Err(format!("There is no flag {name}.\n\n{USAGE}").into()),
        };
        flags.insert(name, value);
    }
    Ok(flags)
}

fn show(warnings: &[Warning]) {
    warnings.iter().for_each(|warning| eprintln!("Warning {}: {}", warning.code, warning.message));
}

fn read(path: &str) -> Result<Vec<u8>> {
    Ok(fs::read(path).map_err(|error| format!("{path}: {error}"))?)
}

fn load(path: &str) -> Result<Mesh> {
    let loaded = read_mesh(&read(path)?, &ReadOptions::default())?;
    show(&loaded.warnings);
    Ok(loaded.mesh)
}

/// Writes under another name first, so that a failure leaves no half of a file.
fn store(path: &Path, mesh: &Mesh) -> Result<()> {
    let written = write_mesh(mesh, &WriteOptions::for_name(&path.to_string_lossy())?)?;
    show(&written.warnings);
    let draft = path.with_extension(format!("{}.part", std::process::id()));
    let outcome = fs::write(&draft, written.bytes).and_then(|()| fs::rename(&draft, path));
    Ok(outcome.inspect_err(|_| _ = fs::remove_file(&draft)).map_err(|error| format!("{}: {error}", path.display()))?)
}

/// A Medit file holds no fields, so its metric and its other fields go in files beside it.
fn save(path: &str, mut mesh: Mesh) -> Result<()> {
    let options = WriteOptions::for_name(path)?;
    if options.format != Format::Medit {
        return store(Path::new(path), &mesh);
    }
    let (metric, others): (Vec<_>, Vec<_>) = mesh.fields.drain(..).partition(|field| field.name == METRIC_FIELD);
    store(Path::new(path), &mesh)?;
    let (stem, ending) = (PathBuf::from(path.trim_end_matches(".gz")), if options.binary { "solb" } else { "sol" });
    for (fields, ending) in [(metric, ending.to_owned()), (others, format!("fields.{ending}"))] {
        mesh.fields = fields;
        if !mesh.fields.is_empty() {
            store(&stem.with_extension(ending), &mesh)?;
        }
    }
    Ok(())
}

fn options_of(flags: &Flags) -> Result<RemeshOptions> {
    let json = flags.get("--options").unwrap_or(&"{}");
    let mut options: RemeshOptions = serde_json::from_str(json).map_err(|error| format!("--options: {error}"))?;
    let number = |name: &str, text: &str| text.parse().map_err(|_| format!("{name} takes a number, not \"{text}\"."));
    if let Some(&text) = flags.get("--gradation") {
        options.gradation = (text != "off").then(|| number("--gradation", text)).transpose()?;
    }
    if let Some(text) = flags.get("--tolerance") {
        options.tolerance = Some(number("--tolerance", text)?);
    }
    Ok(options)
}

fn run_remesh(input: &str, flags: &Flags) -> Result<Value> {
    let (output, options) = (flags.get("-o").ok_or("-o OUT is missing.")?, options_of(flags)?);
    WriteOptions::for_name(output)?;
    let mesh = load(input)?;
    let result = match ["--size", "--metric", "--improve"].map(|name| flags.get(name)) {
        [Some(size), None, None] => match size.parse() {
            Ok(size) => remesh(&mesh, &Metric::Uniform(size), &options),
            Err(_) => remesh_to(&mesh, &FieldSource::formula(size)?, &options, &mut |_| ControlFlow::Continue(())),
        },
        [None, Some(path), None] => {
            let fields = read_fields(&read(path)?, &mesh, METRIC_FIELD)?;
            let field = fields.iter().find(|field| field.name == METRIC_FIELD || fields.len() == 1);
            remesh(&mesh, &Metric::from_field(field.ok_or(format!("{path} has no field \"metric\"."))?)?, &options)
        }
        [None, None, Some(_)] => improve(&mesh, &options),
        _ => return Err("Give one of --size, --metric and --improve.".into()),
    }?;
    drop(mesh);
    show(&result.warnings);
    save(output, result.mesh)?;
    Ok(json!(result.stats))
}

fn run(words: &[String]) -> Result<Value> {
    match words {
        [command, input] if command == "check" => Ok(json!(meshwright::check::check(&load(input)?)?)),
        [command, input, flags @ ..] if command == "remesh" => run_remesh(input, &parse(flags)?),
        _ => Err(USAGE.into()),
    }
}

fn main() -> ExitCode {
    let outcome = run(&Vec::from_iter(std::env::args().skip(1)));
    match &outcome {
        Ok(stats) => println!("{stats}"),
        Err(error) => eprintln!("{error}"),
    }
    ExitCode::from(u8::from(!outcome.is_ok_and(|stats| stats["valid"] != false)))
}

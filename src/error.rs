//! Errors and warnings. Their codes are stable; their messages are for people.

use schemars::JsonSchema;
use serde::Serialize;

/// The result of any job.
pub type Result<T> = std::result::Result<T, Error>;

/// The kind of an [`Error`]. In JavaScript it is spelled like `INVALID_MESH`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "SCREAMING_SNAKE_CASE")]
#[non_exhaustive]
pub enum ErrorCode {
    /// An option is missing, out of range, or contradicts another.
    InvalidOption,
    /// The mesh is malformed, folded or overlapping.
    InvalidMesh,
    /// The mesh is folded, and could not be untangled.
    Tangled,
    /// A size or tensor is not finite and positive, or there is not one for each vertex.
    InvalidMetric,
    /// A field is missing, has the wrong length, or is not finite.
    InvalidField,
    /// A formula cannot be parsed.
    InvalidFormula,
    /// A file is malformed, truncated or in no known format.
    InvalidFile,
    /// The input is sound, but holds something that this job does not handle.
    Unsupported,
    /// The input or the result would pass a stated limit.
    TooLarge,
    /// The observer asked to stop.
    Cancelled,
    /// A fault in this library.
    Internal,
}

/// Where a fault lies, as far as that is known. Vertices, cells and facets count from 0.
#[derive(Clone, Debug, Default, PartialEq, Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Place {
    /// The option at fault, as JavaScript spells it, such as `geometry.ridgeAngle`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub option: Option<String>,
    /// The vertex at fault.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub vertex: Option<usize>,
    /// The cell at fault.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cell: Option<usize>,
    /// All the cells at fault, where a job lists them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cells: Option<Vec<u32>>,
    /// The facet at fault.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub facet: Option<usize>,
    /// The coordinates of the place. Unlike a number, they hold for a job's input and its result alike.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub point: Option<Vec<f64>>,
    /// The line of a text file, from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<usize>,
    /// The byte of a binary file or the character of a formula, from 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub offset: Option<usize>,
}

/// Why a job failed. The message names the cause, the place and the remedy.
#[derive(Clone, Debug, PartialEq, Serialize, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct Error {
    /// The kind of fault.
    pub code: ErrorCode,
    /// What to tell a person.
    pub message: String,
    /// Where the fault lies.
    pub place: Box<Place>,
}

impl Error {
    /// An error with no place.
    pub fn new(code: ErrorCode, message: impl Into<String>) -> Self {
        Self { code, message: message.into(), place: Box::default() }
    }

    /// `problem` continues the sentence that the option's name begins.
    pub(crate) fn option(name: &str, problem: impl std::fmt::Display) -> Self {
        Self::new(ErrorCode::InvalidOption, format!("Option `{name}` {problem}.")).in_option(name)
    }

    pub(crate) fn in_option(mut self, name: &str) -> Self {
        self.place.option = Some(name.to_owned());
        self
    }

    /// For an error in options that the caller gave inside the option `parent`.
    pub(crate) fn nested_in(mut self, parent: &str) -> Self {
        let Some(name) = self.place.option.take() else { return self };
        self.message = self.message.replacen(&format!("`{name}`"), &format!("`{parent}.{name}`"), 1);
        self.in_option(&format!("{parent}.{name}"))
    }

    /// For a fault in a mesh that a job made itself, which is not the caller's to mend.
    pub(crate) fn in_own_mesh(self) -> Self {
        if self.code != ErrorCode::InvalidMesh {
            return self;
        }
        Self::new(
            ErrorCode::Internal,
            format!("The job made a faulty mesh. Please report this input. {}", self.message),
        )
    }

    pub(crate) fn at_vertex(mut self, vertex: usize) -> Self {
        self.place.vertex = Some(vertex);
        self
    }

    pub(crate) fn at_cell(mut self, cell: usize) -> Self {
        self.place.cell = Some(cell);
        self
    }

    pub(crate) fn at_facet(mut self, facet: usize) -> Self {
        self.place.facet = Some(facet);
        self
    }

    pub(crate) fn at_point(mut self, point: &[f64]) -> Self {
        self.place.point = Some(point.to_vec());
        self
    }

    pub(crate) fn at_line(mut self, line: usize) -> Self {
        self.place.line = Some(line);
        self
    }

    pub(crate) fn at_offset(mut self, offset: usize) -> Self {
        self.place.offset = Some(offset);
        self
    }
}

/// Something that a job repaired, left out or could not do, while still succeeding.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Warning {
    /// A stable name such as `REORIENTED`.
    #[schemars(extend("x-type" = "WarningCode"))]
    pub code: &'static str,
    /// What to tell a person.
    pub message: String,
    /// Where in the mesh it applies, if that is one place; of several, the first or the worst.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub place: Option<Box<Place>>,
}

impl Warning {
    pub(crate) fn new(code: &'static str, message: impl Into<String>) -> Self {
        Self { code, message: message.into(), place: None }
    }

    pub(crate) fn at_point(mut self, point: &[f64]) -> Self {
        self.place.get_or_insert_default().point = Some(point.to_vec());
        self
    }
}

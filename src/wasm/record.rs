//! The JavaScript objects that go into a job and come out of it.

use crate::{Error, ErrorCode, Mesh, Result, Warning};
use js_sys::{Array, Float32Array, Float64Array, Function, Int32Array, Object, Reflect, Uint8Array, Uint32Array};
use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::{JsCast, JsValue};

/// Plain data by name. Bulk numbers cross as typed arrays, and all else by serde.
#[derive(Clone)]
pub(super) struct Record(JsValue);

/// A number that has a typed array.
pub(super) trait Number: Sized {
    const ARRAY: &str;
    fn read(list: &JsValue) -> Option<Vec<Self>>;
    fn write(list: &[Self]) -> JsValue;
}

macro_rules! numbers {
    ($($number:ty: $array:ident),*) => {$(
        impl Number for $number {
            const ARRAY: &str = stringify!($array);

            fn read(list: &JsValue) -> Option<Vec<Self>> {
                list.dyn_ref::<$array>().map($array::to_vec)
            }

            fn write(list: &[Self]) -> JsValue {
                $array::from(list).into()
            }
        }
    )*};
}

numbers!(f64: Float64Array, f32: Float32Array, u32: Uint32Array, i32: Int32Array, u8: Uint8Array);

pub(super) fn serialize(value: &(impl Serialize + ?Sized)) -> JsValue {
    let serializer = serde_wasm_bindgen::Serializer::new().serialize_maps_as_objects(true);
    value.serialize(&serializer).expect("statistics are plain data")
}

impl Record {
    pub fn new() -> Self {
        Self(Object::new().into())
    }

    /// What a job that makes a mesh resolves to: a `JobResult`.
    pub fn result(mesh: &Mesh, stats: &impl Serialize, warnings: &[Warning]) -> Self {
        Self::new().with_mesh("mesh", mesh).with("stats", stats).with("warnings", warnings)
    }

    /// What `onStep` gets: a `Step`.
    pub fn step(index: usize, mesh: &Mesh, stats: &impl Serialize) -> Self {
        Self::new().with("index", &index).with_mesh("mesh", mesh).with("stats", stats)
    }

    /// How a turn ended: an `Outcome`.
    pub fn outcome(kind: &str, result: Result<Self>) -> Self {
        let outcome = Self::new().with("kind", kind);
        match result {
            Ok(value) => outcome.with_record("value", value),
            Err(error) => outcome.with("error", &error),
        }
    }

    pub fn with(self, key: &str, value: &(impl Serialize + ?Sized)) -> Self {
        self.set(key, &serialize(value))
    }

    /// Adds a copy of the numbers as a typed array.
    pub fn with_list<T: Number>(self, key: &str, list: &[T]) -> Self {
        self.set(key, &T::write(list))
    }

    pub fn with_record(self, key: &str, record: Self) -> Self {
        self.set(key, &record.0)
    }

    pub fn with_records(self, key: &str, records: impl IntoIterator<Item = Self>) -> Self {
        self.set(key, &records.into_iter().map(JsValue::from).collect::<Array>())
    }

    pub fn has(&self, key: &str) -> bool {
        !self.entry(key).is_undefined()
    }

    /// A small value. Ask for an `Option` if it may be missing.
    pub fn get<T: DeserializeOwned>(&self, key: &str) -> Result<T> {
        super::options::read(self.entry(key), key)
    }

    /// The entry `options`. Errors name its keys as the caller wrote them, like `geometry.ridgeAngle`.
    pub fn options<T: DeserializeOwned>(&self) -> Result<T> {
        super::options::read(self.entry("options"), "")
    }

    /// A copy of a typed array. A missing one is empty.
    pub fn list<T: Number>(&self, key: &str) -> Result<Vec<T>> {
        let list = self.entry(key);
        if list.is_undefined() {
            return Ok(Vec::new());
        }
        T::read(&list).ok_or_else(|| Error::option(key, format_args!("must be a {}", T::ARRAY)))
    }

    /// A file's content: a copy of its bytes, or what the entry `readFile` reads from a `StoredFile`.
    pub fn file(&self, key: &str, reader: &Self) -> Result<Vec<u8>> {
        let stored = self.record(key);
        let (true, Ok(read)) = (stored.has("path"), reader.entry("readFile").dyn_into::<Function>()) else {
            return self.list(key);
        };
        let (path, size): (String, usize) = (stored.get("path")?, stored.get("size")?);
        let mut bytes = Vec::with_capacity(size);
        // SAFETY: the view covers the vector's own room, and nothing allocates in WebAssembly while it is in use.
        let view = unsafe { Uint8Array::view_mut_raw(bytes.as_mut_ptr(), size) };
        let fault = read.call2(&JsValue::UNDEFINED, &stored.entry("path"), &view);
        if fault != Ok(JsValue::UNDEFINED) {
            let fault = fault.ok().and_then(|fault| fault.as_string()).unwrap_or_default();
            return Err(Error::new(ErrorCode::InvalidFile, format!("Cannot read {path}: {fault}.")));
        }
        // SAFETY: a reader that names no fault has filled the view.
        unsafe { bytes.set_len(size) };
        Ok(bytes)
    }

    /// A missing record is empty.
    pub fn record(&self, key: &str) -> Self {
        self.entry(key).into()
    }

    /// A missing list of records is empty.
    pub fn records(&self, key: &str) -> Vec<Self> {
        self.entry(key).dyn_ref::<Array>().map_or_else(Vec::new, |list| list.iter().map(Self::from).collect())
    }

    fn entry(&self, key: &str) -> JsValue {
        Reflect::get(&self.0, &key.into()).unwrap_or_default()
    }

    fn set(self, key: &str, value: &JsValue) -> Self {
        Reflect::set(&self.0, &key.into(), value).expect("a record is a plain object");
        self
    }
}

impl From<JsValue> for Record {
    fn from(value: JsValue) -> Self {
        if value.is_object() { Self(value) } else { Self::new() }
    }
}

impl From<Record> for JsValue {
    fn from(record: Record) -> Self {
        record.0
    }
}

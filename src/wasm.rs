//! The boundary with JavaScript. It only converts and forwards; www/core/ is its one caller.

use crate::engine::excerpt::Extent;
use crate::engine::join::Source;
use crate::engine::redraw::LastFit;
use crate::host::{Batch, Duty, Host};
use crate::report::{Format, Report, export};
use crate::{Error, Request, engine, plot};
use cells::date::{self, Date, Order};
use cells::number;
use js_sys::{Array, Float64Array, Function, Object, Reflect, Uint8Array};
use kernels::bytes::output::Output;
use serde::{Serialize, de::DeserializeOwned};
use std::cell::Cell;
use wasm_bindgen::prelude::*;

thread_local! {
    static LAST_FIT: Cell<Option<LastFit>> = const { Cell::new(None) };
}

/// Values cross as JSON text, so one set of serialisers serves every caller and the download stays small.
fn to_js(value: &impl Serialize) -> Result<JsValue, JsValue> {
    let mut text = Output::default();
    serde_json::to_writer(&mut text, value).map_err(JsError::from)?;
    js_sys::JSON::parse(str::from_utf8(&text.0).map_err(JsError::from)?)
}

fn from_js<T: DeserializeOwned>(value: JsValue) -> Result<T, JsValue> {
    let value: serde_json::Value = serde_wasm_bindgen::from_value(value)?;
    Ok(serde_json::from_value(value).map_err(JsError::from)?)
}

fn thrown(error: Error) -> JsValue {
    let thrown = js_sys::Error::new(&error.to_string());
    thrown.set_name("InputError");
    Object::assign(&thrown, &to_js(&error).unwrap_or_default().unchecked_into()).into()
}

/// From `{ method, tables: { name: Uint8Array }, options }`.
fn request(given: &JsValue) -> Result<Request, JsValue> {
    let field = |name: &str| Reflect::get(given, &name.into());
    let mut request = Request::new(&field("method")?.as_string().unwrap_or_default());
    request.options = from_js(field("options")?)?;
    for entry in Object::entries(&field("tables")?.unchecked_into()) {
        let entry = Array::from(&entry);
        let data = entry.get(1).unchecked_into::<Uint8Array>().to_vec();
        request.tables.insert(entry.get(0).as_string().unwrap_or_default(), data);
    }
    Ok(request)
}

#[wasm_bindgen]
pub fn methods() -> Result<JsValue, JsValue> {
    to_js(&crate::methods())
}

#[wasm_bindgen]
pub fn preview(given: &JsValue, table: &str) -> Result<JsValue, JsValue> {
    to_js(&engine::preview(&request(given)?, table).map_err(thrown)?)
}

#[wasm_bindgen]
pub fn records(given: &JsValue, table: &str) -> Result<JsValue, JsValue> {
    to_js(&engine::records(&request(given)?, table).map_err(thrown)?)
}

#[wasm_bindgen]
pub fn excerpts(given: &JsValue, tables: Vec<String>, whole_grid: bool) -> Result<JsValue, JsValue> {
    let extent = if whole_grid { Extent::Grid } else { Extent::Read };
    to_js(&engine::excerpt::excerpts(&request(given)?, &tables, extent).map_err(thrown)?)
}

#[wasm_bindgen]
pub fn suggest(data: &[u8]) -> Result<JsValue, JsValue> {
    to_js(&crate::suggest(data).map_err(thrown)?)
}

#[wasm_bindgen]
pub fn pieces(data: &[u8]) -> Result<JsValue, JsValue> {
    to_js(&engine::suggest::pieces(data).map_err(thrown)?)
}

/// From `[{ name, data: Uint8Array, options }]`.
fn sources(given: &Array) -> Result<Vec<Source>, JsValue> {
    let source = |given: JsValue| {
        let field = |name: &str| Reflect::get(&given, &name.into());
        Ok(Source {
            name: field("name")?.as_string().unwrap_or_default(),
            data: field("data")?.unchecked_into::<Uint8Array>().to_vec(),
            options: from_js(field("options")?)?,
        })
    };
    given.iter().map(source).collect()
}

#[wasm_bindgen]
pub fn join(method: &str, table: &str, given: &Array) -> Result<JsValue, JsValue> {
    to_js(&engine::join::join(method, table, &sources(given)?).map_err(thrown)?)
}

#[wasm_bindgen]
pub fn unions(given: &Array) -> Result<JsValue, JsValue> {
    to_js(&engine::join::unions(&sources(given)?).map_err(thrown)?)
}

#[wasm_bindgen]
pub fn destinations(own: Vec<String>, pasted: Vec<String>, is_day_first: bool) -> Result<JsValue, JsValue> {
    to_js(&table::destinations(&own, &pasted, is_day_first).map_err(thrown)?)
}

/// Each version has a line break after every row.
#[wasm_bindgen]
pub fn key_length(headers: Vec<String>, versions: Vec<String>) -> Option<usize> {
    table::key_length(&headers, &versions.iter().map(|rows| rows.lines().collect()).collect::<Vec<_>>())
}

#[wasm_bindgen]
pub fn hour(text: &str) -> Option<usize> {
    cells::time::hour(text)
}

#[wasm_bindgen]
pub fn minute(text: &str) -> u8 {
    cells::time::minute(text)
}

/// Of a year or a date.
#[wasm_bindgen]
pub fn year(text: &str) -> Option<i32> {
    table::as_year(text)
        .or_else(|| [Order::MonthFirst, Order::DayFirst].iter().find_map(|order| date::range(text, *order)?.0.year))
}

/// As 2025-07-03, if it can be read only one way. `year` serves for a date that has none.
#[wasm_bindgen]
pub fn iso_date(text: &str, year: Option<i32>) -> Option<String> {
    let Date { year: own, month, day } = table::parse_date(text)?;
    let year = Date::new(own.or(year), month, day)?.year?;
    Some(format!("{year}-{month:02}-{day:02}"))
}

/// As 3 Jul.
#[wasm_bindgen]
pub fn day_text(text: &str) -> Option<String> {
    table::parse_date(text).map(|date| Date { year: None, ..date }.to_string())
}

#[wasm_bindgen]
pub fn number(text: &str) -> Option<f64> {
    table::parse_number(text)
}

/// Whether a cell among numbers may be a mark for a missing one, of a kind that the reader does not take as such.
#[wasm_bindgen]
pub fn is_odd(cell: &str) -> bool {
    !number::is_missing(cell)
        && (!number::is_number(cell) || number::is_nines(cell) || matches!(cell, "0" | "-1" | "-9"))
}

#[wasm_bindgen]
pub fn number_text(value: f64, format: JsValue) -> Result<String, JsValue> {
    Ok(from_js::<Format>(format)?.text(value))
}

/// Gives the report, or `[task count, results]` when the run pauses for workers (see `host`).
/// With no `workers` it runs alone. With no `worker` it only plans.
#[wasm_bindgen]
pub fn run(
    given: &JsValue,
    finished: &Array,
    worker: Option<usize>,
    workers: Option<usize>,
    on_progress: &Function,
) -> Result<JsValue, JsValue> {
    let request = request(given)?;
    // A program that repeats a request exactly, as a benchmark does, means it to be computed again.
    let reuses = |last: &LastFit| {
        worker.is_none() && last.serves(&request) && (workers.is_some() || last.request.options != request.options)
    };
    let kept = LAST_FIT.take().filter(reuses).map(|last| last.kept).unwrap_or_default();
    // Other workers have no kept draws, so they could not replay a run that uses some.
    let (duty, finished) = match (worker, workers.filter(|_| kept.is_empty())) {
        (_, None) => (Duty::Alone, &Array::new()),
        (None, _) => (Duty::Plan, finished),
        (Some(index), Some(of)) => (Duty::Share { index, of }, finished),
    };
    let batch = |batch: JsValue| -> Batch {
        Array::from(&batch).iter().map(|result| result.unchecked_into::<Float64Array>().to_vec()).collect()
    };
    let progress =
        |stage: &str, fraction: f64| drop(on_progress.call2(&JsValue::NULL, &stage.into(), &fraction.into()));
    let host = Host::new(duty, finished.iter().map(batch).collect(), &progress);
    let outcome = engine::run(&request, &host, &kept);
    let Some(pause) = host.take_pause() else {
        LAST_FIT.set((!kept.is_empty()).then_some(LastFit { request, kept }));
        return report_to_js(&outcome.map_err(thrown)?);
    };
    let results: Array = pause.results.iter().map(|result| Float64Array::from(result.as_slice())).collect();
    Ok(Array::of2(&pause.tasks.into(), &results).into())
}

/// Tables of draws cross as arrays, many times sooner than as text, and www/core/engine.ts makes their rows.
fn report_to_js(report: &Report) -> Result<JsValue, JsValue> {
    let object = to_js(report)?;
    let numbers: Array = report.tables.iter().map(|table| Float64Array::from(table.numbers.as_slice())).collect();
    Reflect::set(&object, &"numbers".into(), &numbers)?;
    Ok(object)
}

/// Gives `[x scale, y scale]`, from which the page turns a drag into values.
#[wasm_bindgen]
pub fn draw(
    canvas: web_sys::HtmlCanvasElement,
    figure: JsValue,
    frame: JsValue,
    scale: f64,
) -> Result<JsValue, JsValue> {
    let layout = plot::on_canvas(canvas, &from_js(figure)?, from_js(frame)?, scale);
    to_js(&[layout.x, layout.y])
}

#[wasm_bindgen]
pub fn svg(figure: JsValue, frame: JsValue) -> Result<String, JsValue> {
    Ok(plot::svg(&from_js(figure)?, from_js(frame)?))
}

#[wasm_bindgen]
pub fn spots(figure: JsValue, frame: JsValue) -> Result<JsValue, JsValue> {
    to_js(&plot::spots(&from_js(figure)?, from_js(frame)?))
}

#[wasm_bindgen]
pub fn figure_table(figure: JsValue) -> Result<JsValue, JsValue> {
    to_js(&plot::data_table(&from_js(figure)?))
}

#[wasm_bindgen]
pub fn delimited(table: JsValue, delimiter: char) -> Result<String, JsValue> {
    Ok(export::delimited(&from_js(table)?, delimiter as u8))
}

#[wasm_bindgen]
pub fn decode(data: &[u8]) -> String {
    formats::text::decode(data).into()
}

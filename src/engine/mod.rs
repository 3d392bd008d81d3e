//! The one path from request to report: resolve options, read tables, run the method, check the result.

mod attempt;
mod choices;
pub(crate) mod excerpt;
pub(crate) mod join;
pub(crate) mod redraw;
pub(crate) mod suggest;

use crate::error::Result;
use crate::host::Host;
use crate::kept::Kept;
use crate::methods;
use crate::report::Report;
use crate::request::Request;
use attempt::{attempt, holds, table_spec};
use serde::Serialize;
use std::cell::LazyCell;
use table::{Preview, Settings, TableSpec, Traced};

/// `kept` is empty, or from a fit that [serves](redraw::LastFit::serves) this request.
pub(crate) fn run(request: &Request, host: &Host, kept: &Kept) -> Result<Report> {
    let (method, _) = methods::find(&request.method)?;
    let mut report = attempt(request, host, kept).map_err(|error| {
        let mut error = choices::clearing(error, method, request);
        let (table, offered) = error.choices_mut();
        choices::complete(offered, method, request, table);
        error
    })?;
    for notice in &mut report.notices {
        choices::complete(&mut notice.choices, method, request, notice.table.as_deref());
    }
    if !method.slow {
        choices::weigh(&mut report, request, &|other| attempt(other, &Host::alone(), kept));
    }
    report.mark_provisional();
    report.put_warnings_first();
    Ok(report)
}

/// How one of the request's tables is understood. Problems in the table come back inside the preview.
pub(crate) fn preview(request: &Request, name: &str) -> Result<Preview> {
    let (method, _) = methods::find(&request.method)?;
    let data = |name: &str| request.tables.get(name).map_or(&[][..], Vec::as_slice);
    let read = |spec: &TableSpec| {
        table::read(spec, data(spec.name), &Settings::from_options(spec.name, &request.options).ok()?, &|_, _| None)
            .ok()
    };
    // Few tables need those before them, so they are read only when asked about.
    let earlier = LazyCell::new(|| {
        method
            .tables
            .iter()
            .take_while(|spec| spec.name != name)
            .filter(|spec| !spec.raw)
            .filter_map(read)
            .collect::<Vec<_>>()
    });
    let settings = Settings::from_options(name, &request.options)?;
    Ok(table::preview(table_spec(method, name)?, data(name), &settings, &|column, label| {
        holds(&earlier, column, label)
    }))
}

/// A table's values by what they mean, so that two versions of it can be matched whatever their headers and layout.
#[derive(Serialize)]
pub(crate) struct Records {
    preview: Preview,
    columns: Vec<Traced>,
}

pub(crate) fn records(request: &Request, name: &str) -> Result<Records> {
    let (method, _) = methods::find(&request.method)?;
    let (data, settings) = (request.tables.get(name), Settings::from_options(name, &request.options)?);
    let tracing = table::traced(table_spec(method, name)?, data.map_or(&[], Vec::as_slice), &settings, &|_, _| None)?;
    let grid = tracing.text();
    Ok(Records { preview: Preview { grid, ..tracing.preview }, columns: tracing.columns })
}

//! The one path from request to report: resolve options, read tables, run the method, check the result.

mod choices;
pub(crate) mod redraw;
pub(crate) mod suggest;

use crate::error::{Error, Result, quoted};
use crate::fishery::onward::keep_species;
use crate::host::Host;
use crate::kept::Kept;
use crate::method::{Inputs, Method, write_up};
use crate::methods::{self, sample_size};
use crate::report::{Report, Reported, published};
use crate::request::Request;
use crate::table::Table;
use crate::table::{self, Preview, Settings, TableSpec};
use std::cell::LazyCell;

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

/// The report on one reading of the tables.
fn attempt(request: &Request, host: &Host, kept: &Kept) -> Result<Report> {
    let (method, run) = methods::find(&request.method)?;
    let options = method.resolve(&request.options)?;
    for name in request.tables.keys() {
        table_spec(method, name)?;
    }
    let (mut tables, mut files) = (Vec::new(), Vec::new());
    for spec in method.tables {
        match request.tables.get(spec.name).filter(|data| !data.trim_ascii().is_empty()) {
            Some(data) if spec.raw => files.push((spec.name, data.as_slice())),
            Some(data) => {
                let settings = Settings::from_options(spec.name, &request.options)?;
                tables.push(table::read(spec, data, &settings, &|column, label| holds(&tables, column, label))?);
            }
            None if spec.required => return Err(spec.missing()),
            None => {}
        }
    }
    let inputs = Inputs { method, tables, files, options, host, kept, given: &request.options };
    let mut report = Report::new(method.name, inputs.options.resolved().clone(), inputs.level());
    for name in request.tables.iter().filter(|(_, data)| data.trim_ascii().is_empty()).map(|(name, _)| name) {
        report.warn(format!("The table {name} is empty, so the result is without it. Fill it in, or leave it out."));
    }
    for table in &inputs.tables {
        table.questions().iter().for_each(|question| report.ask(table.name(), question.clone()));
    }
    run(&inputs, &mut report).map_err(|error| choices::beside_refusal(error, &report))?;
    report.withhold_non_finite();
    published::check(&mut report, &inputs.tables, method.published)?;
    for table in &inputs.tables {
        for warning in table.warnings() {
            report.warn(warning);
        }
        for note in table.notes() {
            report.note_on_table(table.name(), note);
        }
    }
    report.methods = write_up(&inputs, &report);
    keep_species(&inputs.tables, &mut report.handoffs);
    offer_planning(&mut report);
    Ok(report)
}

/// Any headline with a variance breakdown can be taken to `sample-size`, to see where more sampling buys most.
fn offer_planning(report: &mut Report) {
    let planning = |estimate: &Reported| {
        let cv = estimate.se? / estimate.value.abs();
        sample_size::handoff(&estimate.full_label(), cv, &estimate.variance_shares())
    };
    let handoff = report.estimates.iter().filter(|estimate| estimate.headline).find_map(planning);
    report.handoffs.extend(handoff);
}

/// Whether any of these tables holds the label, if any has such a column.
fn holds(tables: &[Table], column: &str, label: &str) -> Option<bool> {
    tables.iter().filter_map(|table| table.holds(column, label)).max()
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

fn table_spec(method: &'static Method, name: &str) -> Result<&'static TableSpec> {
    method.tables.iter().find(|spec| spec.name == name).ok_or_else(|| {
        let known: Vec<&str> = method.tables.iter().map(|spec| spec.name).collect();
        let remedy =
            if known.is_empty() { "It takes no tables.".into() } else { format!("Use one of: {}.", known.join(", ")) };
        Error::new(format!("The method {} has no table called {}.", method.name, quoted(name)), remedy)
    })
}

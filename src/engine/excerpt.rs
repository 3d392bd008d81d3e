//! Cutting a request's tables down for sharing or saving. Each cut is run, and kept only if it gives the same numbers.

use super::attempt::{attempt, blank_report, holds, inputs, report_on};
use super::choices;
use crate::error::{Error, Result};
use crate::host::{Duty, Host};
use crate::kept::Kept;
use crate::method::{FileRead, Method};
use crate::methods;
use crate::report::Report;
use crate::request::Request;
use serde::Serialize;
use serde_json::{Map, Value};
use std::cell::RefCell;
use std::collections::BTreeMap;
use table::{Cutter, Excerpt, Extra, Settings, Table, TableSpec, UNCONFIRMED};

/// Each trial is a run.
const MOST_TRIALS: usize = 120;
const REFUSED: &str = "refused";

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Extent {
    /// What the analysis reads.
    Read,
    /// What the grid shows.
    Grid,
}

#[derive(Serialize)]
pub(crate) struct Excerpts {
    /// All the request's options, made true of the excerpts.
    options: Map<String, Value>,
    tables: BTreeMap<&'static str, Cut>,
}

#[derive(Default, Serialize)]
struct Cut {
    /// `None` where nothing of the table could be read.
    excerpt: Option<Excerpt>,
    /// Nothing is left out, so the table goes as it was given.
    is_as_given: bool,
    /// It came from a workbook or from HTML, which hold more than their cells.
    is_from_document: bool,
    /// The cut has closed a question, so the result stays provisional by a setting.
    is_unconfirmed: bool,
}

/// What a run showed.
struct Outcome {
    /// All that a cut must leave as it was.
    numbers: String,
    questions: usize,
    tables: Vec<Table>,
    files: Vec<FileRead>,
    /// Whether the method ran to its end, so that a column that it did not look at is known to be unused.
    is_finished: bool,
}

/// Only the tables that `names` lists are cut.
pub(crate) fn excerpts(request: &Request, names: &[String], extent: Extent) -> Result<Excerpts> {
    let (method, _) = methods::find(&request.method)?;
    let mut search = Search { method, request: request.clone(), outcome: outcome(method, request), trials: 0 };
    let mut tables = BTreeMap::new();
    for spec in method.tables.iter().filter(|spec| names.iter().any(|name| name == spec.name)) {
        let Some(data) = request.tables.get(spec.name) else { continue };
        search.trials = 0;
        let mut cut = if spec.raw { search.file(spec, data, extent)? } else { search.table(spec, data, extent)? };
        if cut.excerpt.is_none() && !cut.is_as_given {
            search.request.tables.remove(spec.name);
            search.request.options.retain(|option, _| option.split_once('.').is_none_or(|(own, _)| own != spec.name));
            search.outcome = outcome(method, &search.request);
            // The rest may run without it, and give other numbers.
            search.unconfirm(spec);
        }
        cut.is_unconfirmed = search.request.options.contains_key(&format!("{}.{UNCONFIRMED}", spec.name));
        tables.insert(spec.name, cut);
    }
    Ok(Excerpts { options: search.request.options, tables })
}

/// A slow method is run only as far as its sampling, and is judged by all that it had read by then.
fn outcome(method: &'static Method, request: &Request) -> Outcome {
    let host = Host::new(if method.slow { Duty::Plan } else { Duty::Alone }, Vec::new(), &|_, _| {});
    let kept = Kept::default();
    let (mut numbers, mut questions, mut is_finished) = (String::from(REFUSED), 0, false);
    let (tables, files) = if let Ok(mut inputs) = inputs(request, &host, &kept) {
        inputs.files_read = Some(RefCell::default());
        let mut report = blank_report(&inputs);
        is_finished = report_on(request, &inputs, &mut report).is_ok();
        if is_finished && !method.slow {
            choices::weigh(&mut report, request, &|other| attempt(other, &Host::alone(), &kept));
        }
        if is_finished || host.take_pause().is_some() {
            questions = report.notices.iter().filter(|notice| notice.is_question()).count();
            numbers = results(&report);
        }
        (inputs.tables, inputs.files_read.unwrap_or_default().into_inner())
    } else {
        let read = |spec: &TableSpec| {
            let settings = Settings::from_options(spec.name, &request.options).ok()?;
            table::read(spec, request.tables.get(spec.name)?, &settings, &|_, _| None).ok()
        };
        (method.tables.iter().filter(|spec| !spec.raw).filter_map(read).collect(), Vec::new())
    };
    numbers.extend(tables.iter().map(|table| table.contents(is_finished)));
    numbers.extend(files.iter().map(|file| format!("\n{} {}", file.table, file.digest)));
    Outcome { numbers, questions, tables, files, is_finished }
}

/// Without the keys, which may be the numbers of rows.
fn results(report: &Report) -> String {
    let numbers = report.estimates.iter().map(|one| (&one.name, one.value, one.se, one.lower, one.upper));
    let handed = report.handoffs.iter().map(|handoff| (handoff.method, &handoff.tables));
    serde_json::json!([numbers.collect::<Vec<_>>(), handed.collect::<Vec<_>>()]).to_string()
}

struct Search {
    method: &'static Method,
    /// With the cuts that have been kept so far.
    request: Request,
    outcome: Outcome,
    trials: usize,
}

/// A cut that gives the same numbers.
struct Found {
    excerpt: Excerpt,
    request: Request,
    outcome: Outcome,
}

impl Search {
    fn table(&mut self, spec: &TableSpec, data: &[u8], extent: Extent) -> Result<Cut> {
        let is_from_document = formats::is_document(data);
        if data.trim_ascii().is_empty() || (extent == Extent::Grid && !is_from_document) {
            return Ok(Cut { is_as_given: true, ..Cut::default() });
        }
        let settings = Settings::from_options(spec.name, &self.request.options)?;
        let tables = &self.outcome.tables;
        let own = tables.iter().position(|table| table.name() == spec.name);
        let earlier = |column: &str, label: &str| holds(&tables[..own.unwrap_or(0)], column, label);
        let Ok(reading) = table::traced(spec, data, &settings, &earlier) else {
            return Ok(Cut { is_from_document, ..Cut::default() });
        };
        let unread = own.filter(|_| self.outcome.is_finished).map(|at| tables[at].unread_keys()).unwrap_or_default();
        let has_questions = reading.has_questions;
        let cutter = Cutter::new(reading, &unread, &settings);
        let least = if extent == Extent::Grid { cutter.whole() } else { cutter.cut(&[])? };
        if !is_from_document && least.rows_out == 0 && least.columns_out.is_empty() {
            return Ok(Cut { excerpt: Some(least), is_as_given: true, ..Cut::default() });
        }
        let found = match self.trial(spec, &cutter, least)? {
            None if extent == Extent::Read => self.with_extras(spec, &cutter)?,
            found => found,
        };
        // A refusal hides the questions that would follow it, and its recipient may well settle it.
        let may_hide_a_question = self.outcome.numbers.starts_with(REFUSED)
            && (has_questions || found.as_ref().is_some_and(|found| !found.excerpt.columns_out.is_empty()));
        let cut = self.keep(spec, found, is_from_document)?;
        if may_hide_a_question {
            self.unconfirm(spec);
        }
        Ok(cut)
    }

    /// Puts back all that might bear on the reading, and then takes out again whatever does not.
    fn with_extras(&mut self, spec: &TableSpec, cutter: &Cutter) -> Result<Option<Found>> {
        let mut extras = cutter.extras();
        let Some(mut found) = self.trial(spec, cutter, cutter.cut(&extras)?)? else { return Ok(None) };
        let mut doubted = halves(&extras);
        while let Some(group) = doubted.pop() {
            let fewer: Vec<Extra> = extras.iter().filter(|extra| !group.contains(extra)).cloned().collect();
            match self.trial(spec, cutter, cutter.cut(&fewer)?)? {
                Some(smaller) => (found, extras) = (smaller, fewer),
                None => doubted.extend(halves(&group)),
            }
        }
        Ok(Some(found))
    }

    /// A layout is written down only where the excerpt would be read otherwise without it.
    fn trial(&mut self, spec: &TableSpec, cutter: &Cutter, excerpt: Excerpt) -> Result<Option<Found>> {
        self.trials += 1;
        if self.trials > MOST_TRIALS {
            return Err(not_cut(spec));
        }
        let mut request = self.with(spec, &excerpt);
        let set = |request: &mut Request, setting: &str, value: &str| {
            request.options.insert(format!("{}.{setting}", spec.name), value.into());
        };
        cutter.decimal().inspect(|mark| set(&mut request, "decimal", mark));
        let mut outcome = self.if_same(&request);
        if outcome.is_none() {
            cutter.layout(&excerpt).iter().for_each(|(setting, value)| set(&mut request, setting, value));
            outcome = self.if_same(&request);
        }
        Ok(outcome.map(|outcome| Found { excerpt, request, outcome }))
    }

    /// A table in a format of the method's own, which says itself what it read.
    fn file(&mut self, spec: &TableSpec, data: &[u8], extent: Extent) -> Result<Cut> {
        let is_from_document = formats::is_document(data);
        let read = self.outcome.files.iter_mut().find(|file| file.table == spec.name);
        let whole = |text: String| Excerpt { text, ..Excerpt::default() };
        let excerpt = match (extent, read) {
            (Extent::Grid, _) if !is_from_document => return Ok(Cut { is_as_given: true, ..Cut::default() }),
            (Extent::Grid, Some(file)) => file.sheet.take().map(whole),
            (Extent::Grid, None) => {
                let settings = Settings::from_options(spec.name, &self.request.options).unwrap_or_default();
                table::as_text(spec, data, &settings).ok().map(whole)
            }
            (Extent::Read, file) => file.map(|file| std::mem::take(&mut file.excerpt)),
        };
        let Some(excerpt) = excerpt else { return Ok(Cut { is_from_document, ..Cut::default() }) };
        if !is_from_document && excerpt.rows_out == 0 && excerpt.columns_out.is_empty() {
            return Ok(Cut { excerpt: Some(excerpt), is_as_given: true, ..Cut::default() });
        }
        let request = self.with(spec, &excerpt);
        let found = self.if_same(&request).map(|outcome| Found { excerpt, request, outcome });
        self.keep(spec, found, is_from_document)
    }

    fn with(&self, spec: &TableSpec, excerpt: &Excerpt) -> Request {
        let mut request = self.request.clone().table(spec.name, excerpt.text.as_str());
        request.options = excerpt.settings(spec.name, &request.options);
        request
    }

    fn if_same(&self, request: &Request) -> Option<Outcome> {
        let outcome = outcome(self.method, request);
        (outcome.numbers == self.outcome.numbers && outcome.questions <= self.outcome.questions).then_some(outcome)
    }

    fn keep(&mut self, spec: &TableSpec, found: Option<Found>, is_from_document: bool) -> Result<Cut> {
        let Found { excerpt, request, outcome } = found.ok_or_else(|| not_cut(spec))?;
        let closes_a_question = outcome.questions < self.outcome.questions;
        (self.request, self.outcome) = (request, outcome);
        if closes_a_question {
            self.unconfirm(spec);
        }
        Ok(Cut { excerpt: Some(excerpt), is_from_document, ..Cut::default() })
    }

    fn unconfirm(&mut self, spec: &TableSpec) {
        self.request.options.insert(format!("{}.{UNCONFIRMED}", spec.name), true.into());
        self.outcome = outcome(self.method, &self.request);
    }
}

/// The first half last, so that it is taken first.
fn halves(extras: &[Extra]) -> Vec<Vec<Extra>> {
    let (first, second) = extras.split_at(extras.len() / 2);
    if first.is_empty() { Vec::new() } else { vec![second.into(), first.into()] }
}

fn not_cut(spec: &TableSpec) -> Error {
    let remedy = "Copy just the cells that the analysis needs, paste them over the table, and try again.";
    Error::new("It could not be cut down without changing the result.", remedy).in_table(spec.name)
}

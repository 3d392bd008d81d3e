//! One reading of a request's tables, and the method's report on it.

use super::choices;
use crate::choice::Choice;
use crate::error::{Error, Result, quoted};
use crate::fishery::onward::keep_species;
use crate::host::Host;
use crate::kept::Kept;
use crate::method::{Inputs, Method, write_up};
use crate::methods::{self, sample_size};
use crate::question::{MOST_CHOICES, Question};
use crate::report::{Report, Reported, published};
use crate::request::Request;
use table::{Settings, Table, TableSpec, UNCONFIRMED};

/// The report on one reading of the tables.
pub(super) fn attempt(request: &Request, host: &Host, kept: &Kept) -> Result<Report> {
    let inputs = inputs(request, host, kept)?;
    let mut report = blank_report(&inputs);
    report_on(request, &inputs, &mut report)?;
    Ok(report)
}

pub(super) fn inputs<'a>(request: &'a Request, host: &'a Host<'a>, kept: &'a Kept) -> Result<Inputs<'a>> {
    let (method, _) = methods::find(&request.method)?;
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
    Ok(Inputs { method, tables, files, files_read: None, options, host, kept, given: &request.options })
}

pub(super) fn blank_report(inputs: &Inputs) -> Report {
    Report::new(inputs.method.name, inputs.options.resolved().clone(), inputs.level())
}

/// A run that is refused or paused leaves in `report` what it had found by then.
pub(super) fn report_on(request: &Request, inputs: &Inputs, report: &mut Report) -> Result<()> {
    let (method, run) = methods::find(&request.method)?;
    for name in request.tables.iter().filter(|(_, data)| data.trim_ascii().is_empty()).map(|(name, _)| name) {
        report.warn(format!("The table {name} is empty, so the result is without it. Fill it in, or leave it out."));
    }
    for table in &inputs.tables {
        table.questions().iter().for_each(|question| report.ask(table.name(), question.clone()));
    }
    for spec in method.tables {
        ask_if_unconfirmed(spec, request, report);
    }
    let outcome = run(inputs, report);
    // A method that waits for its workers has read all that it will.
    let is_finished = outcome.is_ok() || inputs.host.is_paused();
    inputs.tables.iter().for_each(|table| ask_about_leftovers(table, is_finished, report));
    outcome.map_err(|error| choices::beside_refusal(error, report))?;
    report.withhold_unsound();
    published::check(report, &inputs.tables, method.published)?;
    for table in &inputs.tables {
        for warning in table.warnings() {
            report.warn(warning);
        }
        for note in table.notes() {
            report.note_on_table(table.name(), note);
        }
    }
    for (fault, choice) in method.options.iter().filter_map(|spec| spec.correction(&inputs.options)) {
        report.advise(fault, choice);
    }
    report.methods = write_up(inputs, report);
    keep_species(&inputs.tables, &mut report.handoffs);
    offer_planning(report);
    Ok(())
}

/// The audit is made here, after every run, so that no method can forget it.
fn ask_about_leftovers(table: &Table, is_finished: bool, report: &mut Report) {
    const FEWEST_CHOICES: usize = 4;
    let questions =
        || report.notices.iter().filter(|notice| notice.is_question() && notice.table.as_deref() == Some(table.name()));
    let is_asked = |header: &str| {
        questions().any(|notice| {
            notice.message.contains(&quoted(header))
                && notice.choices.iter().any(|choice| choice.label.contains(&quoted(header)))
        })
    };
    let Some(mut question) = table::audit(table, is_finished, &is_asked) else { return };
    let offered: usize =
        report.notices.iter().filter(|notice| notice.is_question()).map(|notice| notice.choices.len()).sum();
    question.choices.truncate(MOST_CHOICES.saturating_sub(offered).max(FEWEST_CHOICES));
    report.ask(table.name(), question);
}

/// The question itself cannot be asked again, since what it was about has stayed with the sender.
fn ask_if_unconfirmed(spec: &TableSpec, request: &Request, report: &mut Report) {
    let option = format!("{}.{UNCONFIRMED}", spec.name);
    if request.options.get(&option).is_some_and(|value| value == true || value == "true") {
        let message = "It was saved or shared without some of its file, such as a sheet or a column, while its \
                       reading was in doubt. Check it against the file that it came from.";
        let choices = vec![Choice::setting("It is right as it stands", &option, "")];
        report.ask(spec.name, Question::about(spec.name, message, choices));
    }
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
pub(super) fn holds(tables: &[Table], column: &str, label: &str) -> Option<bool> {
    tables.iter().filter_map(|table| table.holds(column, label)).max()
}

pub(super) fn table_spec(method: &'static Method, name: &str) -> Result<&'static TableSpec> {
    method.tables.iter().find(|spec| spec.name == name).ok_or_else(|| {
        let known: Vec<&str> = method.tables.iter().map(|spec| spec.name).collect();
        let remedy =
            if known.is_empty() { "It takes no tables.".into() } else { format!("Use one of: {}.", known.join(", ")) };
        Error::new(format!("The method {} has no table called {}.", method.name, quoted(name)), remedy)
    })
}

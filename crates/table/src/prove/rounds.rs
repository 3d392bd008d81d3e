//! The rounds in which a reading is tested against the values.

use crate::bind::bind;
use crate::findings::Findings;
use crate::ledger::entry::Basis;
use crate::names;
use crate::prove::doubts;
use crate::prove::draft::{Candidate, Draft, Judgement, Noted, Review};
use crate::settings::{Settings, items};
use crate::shape::frame::Frame;
use crate::shape::select;
use crate::spec::TableSpec;
use crate::usage::Use;
use cells::number::Decimal;
use messages::choice::Choice;
use messages::error::Result;
use std::cell::OnceCell;

const MOST_ROUNDS: usize = 16;
/// No method takes more columns than this.
const MOST_COLUMNS: usize = 320;

pub(crate) struct Reviewed {
    /// The user's, and those that the reviews added.
    pub settings: Settings,
    pub uses: Vec<Option<Use>>,
    pub keys: Vec<String>,
    /// Of each field that the user or a review has spoken of.
    pub bases: Vec<Option<Basis>>,
}

/// What `scale.COLUMN` multiplies each field by.
pub(crate) fn scales(frame: &Frame, uses: &[Option<Use>], settings: &Settings) -> Result<Vec<Option<f64>>> {
    let mut scales = vec![None; uses.len()];
    for (key, scale) in &settings.scales {
        let named = uses.iter().position(|used| used.as_ref().is_some_and(|used| used.name == *key));
        let at = frame.called(key).first().copied().or(named);
        scales[at.ok_or_else(|| frame.no_such_column(&settings.option(&format!("scale.{key}"))))?] = Some(*scale);
    }
    Ok(scales)
}

/// Names the columns, and again after each review that finds something, until none does.
pub(crate) fn review(
    spec: &TableSpec,
    frame: &mut Frame,
    (decimal, noted): (Decimal, Option<Noted>),
    given: &Settings,
    findings: &mut Findings,
) -> Result<Reviewed> {
    let (mut settings, keys) = (given.clone(), frame.keys(given));
    let lists = given.options.iter().filter(|(option, _)| spec.listed_in.contains(&option.as_str()));
    let mentions: Vec<String> = lists.flat_map(|(_, list)| items(list)).map(names::squash).collect();
    let mut bases: Vec<_> = frame.chosen_names(given)?.iter().map(|name| name.map(|_| Basis::User)).collect();
    let are_numeric = vec![OnceCell::new(); frame.fields.len()];
    let is_reviewed = frame.fields.len() <= MOST_COLUMNS && !frame.rows.is_empty();
    for _ in (0..MOST_ROUNDS).filter(|_| is_reviewed) {
        let chosen = frame.chosen_names(&settings)?;
        let uses = bind(spec, &frame.fields, &chosen, &keys, &settings, &mut Findings::new(spec.name));
        let scales = scales(frame, &uses, &settings).unwrap_or_default();
        let described = (0..uses.len()).map(|at| (at, frame.fields[at].header(), scales.get(at).copied().flatten()));
        let columns = described.map(|(at, header, scale)| Candidate {
            is_chosen: chosen[at].is_some() || mentions.contains(&names::squash(&header)),
            scale: scale.unwrap_or(spec.scale(&header)),
            is_scaled: scale.is_some(),
            used: uses[at].as_ref(),
            field: &frame.fields[at],
            key: &keys[at],
            is_numeric: &are_numeric[at],
            is_spread: names::uncertainty(&header).is_some(),
            numbers: OnceCell::new(),
            settings: &settings,
            header,
            decimal,
            at,
        });
        let draft = Draft {
            columns: columns.collect(),
            takes: &|name| spec.columns.iter().any(|column| column.name == name),
            noted,
            settings: &settings,
            open_ended: spec.others.map_or("", |others| others.name),
        };
        let reviews = [doubts::stray_rows as Review, doubts::flagged_rows, doubts::marks, doubts::noted_unit]
            .into_iter()
            .chain(spec.reviews.iter().copied())
            .chain([doubts::errors as Review]);
        let Some(readings) = reviews.map(|review| review(&draft)).find(|readings| !readings.is_empty()) else { break };
        let applied: Vec<(Choice, Basis)> =
            readings.into_iter().map(|reading| record(reading, &draft, findings)).collect();
        let (missing, skipped) = (settings.missing.clone(), settings.skip_rows.clone());
        for (choice, basis) in applied {
            let named = choice.options.keys().filter_map(|option| option.strip_prefix(&given.option("column.")));
            named.flat_map(|key| frame.called(key)).for_each(|at| bases[at] = Some(basis));
            settings.take(&choice.options)?;
        }
        if skipped != settings.skip_rows {
            let kept: Vec<bool> = frame.rows.iter().map(|row| !settings.skip_rows.holds(*row)).collect();
            frame
                .rows
                .iter()
                .filter(|row| settings.skip_rows.holds(**row))
                .for_each(|row| findings.leave_out(*row, "out of place", None));
            frame.retain(&kept);
        }
        if missing != settings.missing {
            select::blank_missing(frame, &settings);
        }
    }
    let chosen = frame.chosen_names(&settings)?;
    let uses = bind(spec, &frame.fields, &chosen, &keys, &settings, findings);
    Ok(Reviewed { bases, settings, uses, keys })
}

/// Tells the user of a reading, and gives the choice that applies it.
fn record(reading: Judgement, draft: &Draft, findings: &mut Findings) -> (Choice, Basis) {
    match reading {
        Judgement::Aside { at, why } => {
            let column = &draft.columns[at];
            findings.account_for(&column.field.columns, &why);
            findings.note(format!("{} is {why}, so it is left out.", column.quoted()));
            (column.ignoring(), Basis::Known)
        }
        Judgement::Spare { at, why } => {
            findings.account_for(&draft.columns[at].field.columns, &why);
            (draft.columns[at].ignoring(), Basis::Open)
        }
        Judgement::Settled(choice) => {
            findings.note(format!("{}.", choice.label));
            (choice, Basis::Known)
        }
        Judgement::Open(message, choices) => {
            let present = choices[0].clone();
            findings.ask(&message, choices);
            (present, Basis::Asked)
        }
    }
}

//! Which methods a table suits, judged by how well each one's declaration reads it. Nothing here names a method.

mod fit;
mod sample;

use crate::error::{Result, quoted};
use crate::methods::CATALOGUE;
use crate::order::Order;
use crate::text::{grouped, sentence_list};
use fit::{Fit, also_needed};
use sample::Sample;
use serde::Serialize;
use serde_json::{Map, Value};
use table::{Settings, Survey};

const MOST_SHEETS: usize = 20;
/// So many of the best readings are also run, which is the surest test and the slowest.
const MOST_TRIED: usize = 8;
/// A reading this far behind the best is not worth offering.
const FURTHEST_BEHIND: f64 = 0.9;

/// A method that could use a table.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Suggestion {
    pub method: &'static str,
    /// Which of the method's tables it would be.
    pub table: &'static str,
    pub reason: String,
    /// The settings that it relies on, such as the sheet. Run the method with them.
    pub options: Map<String, Value>,
}

/// A file, or one sheet of a workbook, with every table that it could be, best first.
#[derive(Serialize)]
pub(crate) struct Piece {
    sheet: Option<String>,
    /// As in "daily counts for 47 seasons". Empty when nothing reads it.
    looks: String,
    candidates: Vec<Candidate>,
}

#[derive(Serialize)]
struct Candidate {
    #[serde(flatten)]
    suggestion: Suggestion,
    score: f64,
    can_join: bool,
    /// Whether it is worth offering with no other table beside it.
    stands_alone: bool,
}

/// The best table of each method, from any sheet.
pub(crate) fn suggest(data: &[u8]) -> Result<Vec<Suggestion>> {
    let mut all: Vec<Candidate> = pieces(data)?.into_iter().flat_map(|piece| piece.candidates).collect();
    all.order_by(|one, other| other.score.total_cmp(&one.score));
    let mut best: Vec<Suggestion> = Vec::new();
    for Candidate { suggestion, stands_alone, .. } in all {
        if stands_alone && best.iter().all(|earlier| earlier.method != suggestion.method) {
            best.push(suggestion);
        }
    }
    Ok(best)
}

pub(crate) fn pieces(data: &[u8]) -> Result<Vec<Piece>> {
    let sheets = if formats::workbook::is_workbook(data) { formats::workbook::sheet_names(data)? } else { Vec::new() };
    if sheets.len() < 2 {
        return Ok(vec![piece(&Sample::of(data, &Settings::default())?, None)]);
    }
    let of_sheet = |sheet: String| {
        let settings = Settings::from_options("", &Map::from_iter([(".sheet".into(), Value::from(sheet.as_str()))]));
        Some(piece(&Sample::of(data, &settings.ok()?).ok()?, Some(sheet)))
    };
    Ok(sheets.into_iter().take(MOST_SHEETS).filter_map(of_sheet).collect())
}

fn piece(sample: &Sample, sheet: Option<String>) -> Piece {
    let tables = CATALOGUE.iter().flat_map(|(method, _)| method.tables.iter().map(move |spec| (*method, spec)));
    let fits_of = |raw: bool| -> Vec<Fit> {
        let tables = tables.clone().filter(|(_, spec)| spec.raw == raw);
        tables.filter_map(|(method, spec)| Fit::of(method, spec, sample)).collect()
    };
    // A file in a format of its own is no plain table.
    let mut fits = Some(fits_of(true)).filter(|fits| !fits.is_empty()).unwrap_or_else(|| fits_of(false));
    let rank = |fits: &mut Vec<Fit>| fits.order_by(|one, other| other.score().total_cmp(&one.score()));
    rank(&mut fits);
    fits.iter_mut().filter(|fit| fit.could_run()).take(MOST_TRIED).for_each(|fit| fit.try_running(sample));
    rank(&mut fits);
    let best = fits.iter().find(|fit| fit.is_about_fish(sample));
    let (looks, least) =
        best.map_or((String::new(), 0.0), |best| (describe(best, sample), best.score() - FURTHEST_BEHIND));
    let candidate = |fit: &Fit| Candidate {
        suggestion: Suggestion {
            method: fit.method.name,
            table: fit.spec.name,
            reason: reason(fit, &looks, sheet.as_deref()),
            options: sheet.iter().map(|sheet| (format!("{}.sheet", fit.spec.name), sheet.as_str().into())).collect(),
        },
        score: fit.score(),
        can_join: fit.can_join(),
        stands_alone: fit.is_about_fish(sample) && fit.score() >= least,
    };
    Piece { candidates: fits.iter().map(candidate).collect(), sheet, looks }
}

fn describe(fit: &Fit, sample: &Sample) -> String {
    let holds = fit.spec.holds.map_or(fit.spec.title.to_lowercase(), String::from);
    let Some(sampled) = &fit.survey else { return holds };
    let whole = sample.is_cut().then(|| Survey::of(fit.spec, sample.whole.as_bytes(), &Settings::default()));
    match whole.as_ref().map_or(Some(sampled), Option::as_ref).filter(|survey| survey.is_sound) {
        Some(Survey { years: years @ 2.., is_daily, .. }) => {
            format!("{holds} for {years} {}", if *is_daily { "seasons" } else { "years" })
        }
        Some(Survey { rows: rows @ 2.., .. }) => format!("{holds}, in {} rows", grouped(&rows.to_string())),
        _ => holds,
    }
}

fn reason(fit: &Fit, looks: &str, sheet: Option<&str>) -> String {
    let Fit { method, spec, .. } = fit;
    let subject = sheet.map_or("This".into(), |sheet| format!("The sheet {}", quoted(sheet)));
    let named = sentence_list(fit.known().map(|column| quoted(&column.header)));
    let reads =
        if named.is_empty() { format!("It fits the table {}", spec.name) } else { format!("The method reads {named}") };
    let needed = sentence_list(also_needed(method, spec).map(|other| other.name));
    let needs = if needed.is_empty() { String::new() } else { format!(", and also needs {needed}") };
    format!("{subject} looks like {looks}. {reads}{needs}.")
}

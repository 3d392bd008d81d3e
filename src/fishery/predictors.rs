//! Columns that may explain a run or its productivity.

use crate::error::{Result, quoted};
use crate::report::Findings;
use crate::report::Format::{Percent, Significant};
use crate::stats::linear::Linear;
use crate::stats::summary::{mean, variance};
use crate::text::sentence_list;
use table::{Candidate, Draft, Judgement, Row, Table};

/// Of a predictor's variance, the share that those before it explain.
const COLLINEAR: f64 = 0.9995;
const CLOSELY_TIED: f64 = 0.9;

#[derive(Clone)]
pub(crate) struct Predictor {
    pub name: String,
    /// With mean 0 and SD 1.
    pub values: Vec<f64>,
    mean: f64,
    pub sd: f64,
}

impl Predictor {
    pub fn new(name: &str, values: &[f64]) -> Self {
        let (mean, sd) = (mean(values), variance(values).sqrt());
        Self { name: name.into(), values: values.iter().map(|value| (value - mean) / sd).collect(), mean, sd }
    }

    /// Refuses a gap, and a column that never changes.
    pub fn read(name: &str, rows: &[Row]) -> Result<Self> {
        let cell = |row: &Row| {
            row.number(name).ok_or_else(|| {
                let remedy = "Fill it in, leave that year out, or do without this column.";
                row.error(name, "The cell is empty, and the model needs it in every year.", remedy)
                    .offering(row.skipping())
            })
        };
        let values = rows.iter().map(cell).collect::<Result<Vec<f64>>>()?;
        if let Some(at) = (0..values.len()).find(|at| is_mark(values[*at], &values)) {
            let problem = "This looks like a mark for a missing value, and the model needs a real one in every year.";
            let error = rows[at].error(name, problem, "Fill it in, leave that year out, or do without this column.");
            return Err(error.offering(rows[at].skipping()));
        } else if values.iter().all(|value| *value == values[0]) {
            return Err(rows[0].error(
                name,
                "It is the same in every year, so it explains nothing.",
                "Do without this column.",
            ));
        }
        Ok(Self::new(name, &values))
    }

    pub fn scaled(&self, value: f64) -> f64 {
        (value - self.mean) / self.sd
    }

    /// As in "3.1 to 5.2".
    pub fn range_text(&self) -> String {
        let ends = [f64::min, f64::max].map(|end| self.values.iter().copied().fold(0.0, end) * self.sd + self.mean);
        ends.map(|end| Significant(3).text(end)).join(" to ")
    }

    pub fn is_outside(&self, scaled: f64) -> bool {
        self.values.iter().all(|own| scaled > *own + 1e-9) || self.values.iter().all(|own| scaled < *own - 1e-9)
    }
}

/// A 0 or −1 far below a predictor's other values may stand for a missing one. It may be real too, so the user is asked.
pub(crate) fn marks(draft: &Draft) -> Vec<Judgement> {
    let ask = |(column, mark): (&Candidate, f64)| {
        let values = &column.numbers().values;
        let (least, most) = span(column.numbers().filled().filter(|value| *value != mark));
        let records: Vec<usize> = (0..values.len()).filter(|row| values[*row] == Some(mark)).collect();
        let is_apart = least < most
            && (least - mark > most - least
                || (mark < 0.0 && least > 0.0 && 2.0 * (least - mark) > (most - least) / 2.0));
        let mut choices = column.without_records(&records).filter(|_| is_apart)?;
        // A zero is as often real as not.
        choices.rotate_left(usize::from(mark == 0.0));
        let fate = if mark == 0.0 { "It is used" } else { "Its year is left out" };
        let message = format!(
            "{} has a {mark} far below its other values, which may mark a missing one. {fate}.",
            column.quoted()
        );
        Some(Judgement::Open(message, choices.into()))
    };
    let predictors = draft.columns.iter().filter(|column| column.is_predictor());
    predictors.flat_map(|column| [(column, -1.0), (column, 0.0)]).find_map(ask).into_iter().collect()
}

fn span(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::INFINITY, f64::NEG_INFINITY), |(least, most), one| (least.min(one), most.max(one)))
}

/// A run of nines that lies far from all the other values.
pub(crate) fn is_mark(value: f64, values: &[f64]) -> bool {
    let (least, most) = span(values.iter().copied().filter(|other| *other != value));
    let is_nines = value.abs() >= 9.0
        && format!("{:.3}", value.abs()).trim_end_matches('0').chars().all(|digit| "9.".contains(digit));
    is_nines && least <= most && (least - value).max(value - most) > 2.0 * (most - least)
}

/// Three years for each, beyond four for the rest of the model.
pub(crate) fn most(years: usize) -> usize {
    years.saturating_sub(4) / 3
}

pub(crate) fn check_count(table: &Table, names: &[&str], years: usize) -> Result<()> {
    names.get(most(years)).map_or(Ok(()), |name| {
        let problem =
            format!("{years} years can bear {} of these columns, and {} are named.", most(years), names.len());
        Err(table
            .error(problem, format!("Name fewer, or give at least {} years.", 3 * names.len() + 4))
            .in_column(name))
    })
}

/// For each predictor, the share of its variance that those before it explain.
fn overlaps(predictors: &[&Predictor]) -> Vec<f64> {
    let (mut linear, years) = (Linear::new(predictors.len()), predictors.first().map_or(0, |one| one.values.len()));
    for year in 0..years {
        linear.add(&mut [1.0].into_iter().chain(predictors.iter().map(|one| one.values[year])).collect::<Vec<_>>());
    }
    (1..=predictors.len()).map(|at| 1.0 - linear.unexplained(at).powi(2) / (years as f64 - 1.0)).collect()
}

pub(crate) fn are_apart(predictors: &[&Predictor]) -> bool {
    overlaps(predictors).iter().all(|share| *share < COLLINEAR)
}

/// Refuses a predictor that the others determine, and warns of one that they nearly do.
pub(crate) fn check_apart(table: &Table, predictors: &[&Predictor], findings: &mut Findings) -> Result<()> {
    for (at, share) in overlaps(predictors).into_iter().enumerate().filter(|(_, share)| *share > CLOSELY_TIED) {
        let (name, others) =
            (&predictors[at].name, sentence_list(predictors[..at].iter().map(|one| quoted(&one.name))));
        if share >= COLLINEAR {
            let problem = format!("It is collinear with {others}, so their effects cannot be told apart.");
            return Err(table.error(problem, "Do without one of them.").in_column(name));
        }
        findings.warn(format!(
            "{} of the variance of {} follows from {others}, so their separate effects are poorly known.",
            Percent(0).text(share),
            quoted(name)
        ));
    }
    Ok(())
}

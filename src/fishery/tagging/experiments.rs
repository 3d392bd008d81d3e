//! Reading experiments, from their counts or from capture histories.

use super::estimator::Sample;
use super::marks::{Tagging, labelled, marks, mixture};
use super::reviews::history;
use crate::error::{Result, quoted};
use crate::report::{Format, Report, Reported};
use crate::stats::Estimate;
use crate::text::sentence_list;
use table::{Row, Table};

/// Each experiment gets a profile and its plot, which a page cannot list without end.
const MOST_EXPERIMENTS: usize = 2_000;

pub(crate) struct Experiment {
    pub year: Option<i32>,
    pub name: Option<String>,
    pub sample: Sample,
    /// What the marks were built from, when they were.
    pub tagging: Option<Tagging>,
}

impl Experiment {
    /// "2006", "Upper weir 2006", or nothing for a lone experiment with no name.
    pub fn title(&self) -> String {
        title(self.year, self.name.as_deref())
    }

    /// `what`, followed by the title if there is one.
    pub fn label(&self, what: &str) -> String {
        labelled(what, &self.title())
    }

    pub fn keyed(&self, mut estimate: Reported) -> Reported {
        if let Some(year) = self.year {
            estimate = estimate.key("year", year);
        }
        self.name.iter().fold(estimate, |estimate, name| estimate.key("label", name))
    }
}

fn title(year: Option<i32>, name: Option<&str>) -> String {
    name.map(String::from).into_iter().chain(year.map(|year| year.to_string())).collect::<Vec<_>>().join(" ")
}

/// One experiment for each of `rows`, in order. `mixtures` are the stock's rows of a table of genetic proportions.
pub(crate) fn read(
    table: &Table,
    rows: &[Row],
    radio_tags: Option<&Table>,
    mixtures: &[Row],
) -> Result<Vec<Experiment>> {
    if table.rows().len() > MOST_EXPERIMENTS {
        let limit = Format::Count.text(MOST_EXPERIMENTS as f64);
        return Err(table.error(format!("It has more than {limit} experiments."), "Split it into smaller tables."));
    }
    for week in radio_tags.iter().flat_map(|weeks| weeks.rows()) {
        let column = if week.year("year").is_some() { "year" } else { "label" };
        match table.rows().filter(|row| belongs(week, *row)).count() {
            1 => {}
            0 => {
                return Err(week.error(
                    column,
                    "This week matches no experiment.",
                    "Give it an experiment's year or label.",
                ));
            }
            _ => {
                return Err(week.error(column, "This week could be in several experiments.", "Add its year or label."));
            }
        }
    }
    if table.has("history") {
        return from_histories(table, radio_tags.is_some() || !mixtures.is_empty());
    }
    let (several, mut copies) = (table.rows().len() > 1, Default::default());
    let experiment = |(row, number): (Row, usize)| {
        let year = row.year("year");
        let name = row.text("label").map(String::from).or((several && year.is_none()).then(|| number.to_string()));
        let title = title(year, name.as_deref());
        let weeks: Vec<Row> =
            radio_tags.iter().flat_map(|weeks| weeks.rows()).filter(|week| belongs(*week, row)).collect();
        let (marks, tagging) = marks(row, &weeks, mixture(row, mixtures)?, &title, &mut copies)?;
        Ok(Experiment {
            year,
            name,
            sample: sample(row, marks, examined(row)?, row.need("recaptured", Row::number)?)?,
            tagging,
        })
    };
    let is_wanted = |(row, _): &(Row, usize)| rows.iter().any(|own| own.is(*row));
    table.rows().zip(1..).filter(is_wanted).map(experiment).collect()
}

/// An adjustment's error is often the largest, so one that is taken as exact is said to be. Call it once the
/// summary is written.
pub(crate) fn warn_of_exact_marks<'a>(experiments: impl IntoIterator<Item = &'a Experiment>, report: &mut Report) {
    let reasons = experiments.into_iter().flat_map(|one| &one.tagging).flat_map(|tagging| &tagging.unmeasured);
    let reasons = sentence_list(crate::order::distinct(reasons.copied()));
    if !reasons.is_empty() {
        report.warn(format!("The SE and interval leave out an error in the marks, since {reasons}."));
        report.summary += " The error of the marks is not all known, so the true interval is wider.";
    }
}

fn belongs(week: Row, experiment: Row) -> bool {
    week.year("year").is_none_or(|year| experiment.year("year") == Some(year))
        && week.text("label").is_none_or(|label| experiment.text("label") == Some(label))
}

/// The fish examined, as given or as the recaptures and the unmarked.
pub(crate) fn examined(row: Row) -> Result<f64> {
    let Some(unmarked) = row.number("unmarked") else {
        return row.need(if row.table().has("examined") { "examined" } else { "unmarked" }, Row::number);
    };
    let sum = unmarked + row.need("recaptured", Row::number)?;
    if row.number("examined").is_some_and(|examined| examined != sum) {
        let error = row.error(
            "examined",
            "This is not the sum of the recaptures and the unmarked fish.",
            "Check the three counts.",
        );
        return Err(error.offering(["unmarked", "examined"].map(|column| row.table().ignoring(column)).into()));
    }
    Ok(sum)
}

/// One experiment for each year and label.
fn from_histories(table: &Table, is_adjusted: bool) -> Result<Vec<Experiment>> {
    let adjustment =
        ["marked", "tags_applied", "stock_proportion", "survival"].into_iter().find(|column| table.has(column));
    if adjustment.is_some() || is_adjusted {
        let error = table.error(
            "Capture histories give the marks themselves, and cannot be adjusted.",
            "Give the fish marked, examined and recaptured instead.",
        );
        return Err(error
            .in_column("history")
            .offering(adjustment.iter().map(|column| table.ignoring(column)).collect()));
    }
    let mut counts: Vec<(Row, [f64; 3])> = Vec::new();
    for row in table.rows() {
        let text = row.need("history", Row::text)?;
        let (first, second) = history(text).ok_or_else(|| {
            row.error("history", format!("{} is not a history of two events.", quoted(text)), "Write 11, 10 or 01.")
                .offering(row.skipping())
        })?;
        let at = counts
            .iter()
            .position(|(known, _)| ["year", "label"].iter().all(|key| known.key(key) == row.key(key)))
            .unwrap_or(counts.len());
        counts.extend((at == counts.len()).then_some((row, [0.0; 3])));
        for (count, is_seen) in counts[at].1.iter_mut().zip([first, second, first && second]) {
            *count += if is_seen { row.need("frequency", Row::number)? } else { 0.0 };
        }
    }
    let experiment = |(row, [marked, examined, recaptured]): (Row, [f64; 3])| {
        let sample = sample(row, Estimate::exact(marked), examined, recaptured)?;
        Ok(Experiment { year: row.year("year"), name: row.text("label").map(String::from), sample, tagging: None })
    };
    counts.into_iter().map(experiment).collect()
}

fn sample(row: Row, marks: Estimate, examined: f64, recaptured: f64) -> Result<Sample> {
    let too_many = |than: String| {
        let problem = format!("There are more recaptures ({}) than {than}.", Format::Count.text(recaptured));
        Err(row.error("recaptured", problem, "Check these counts, and that each column is read as the right one."))
    };
    if recaptured > marks.value() {
        return too_many(format!("marked fish ({})", Format::Significant(3).text(marks.value())));
    }
    if recaptured > examined {
        return too_many(format!("fish examined ({})", Format::Count.text(examined)));
    }
    if recaptured == 0.0 {
        let problem = "There are no recaptures, so the data set no upper limit on abundance.";
        return Err(row
            .error("recaptured", problem, "Check the count, pool this experiment with another, or remove the row.")
            .offering(row.skipping()));
    }
    Ok(Sample { marks, examined, recaptured })
}

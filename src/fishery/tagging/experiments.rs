//! Reading experiments, whose marks may be counted or may be tags × stock proportion × survival.

use super::estimator::Sample;
use super::reviews::history;
use crate::error::Result;
use crate::error::quoted;
use crate::report::{Format, Reported};
use crate::stats::Estimate;
use crate::table::{Row, Table};

/// Each experiment gets a profile and its plot, which a page cannot list without end.
const MOST_EXPERIMENTS: usize = 2_000;

pub(crate) struct Experiment {
    pub year: Option<i32>,
    pub name: Option<String>,
    pub sample: Sample,
    /// What the marks were built from, when they were.
    pub tagging: Option<Tagging>,
}

pub(crate) struct Tagging {
    pub tags: f64,
    pub stock_proportion: Estimate,
    pub survival: Estimate,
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

fn labelled(what: &str, title: &str) -> String {
    if title.is_empty() { what.into() } else { format!("{what}, {title}") }
}

/// One experiment for each row, in order.
pub(crate) fn read(table: &Table, radio_tags: Option<&Table>) -> Result<Vec<Experiment>> {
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
        return from_histories(table, radio_tags);
    }
    let several = table.rows().len() > 1;
    let experiment = |(row, number): (Row, usize)| {
        let year = row.year("year");
        let name = row.text("label").map(String::from).or((several && year.is_none()).then(|| number.to_string()));
        let title = title(year, name.as_deref());
        let weeks: Vec<Row> =
            radio_tags.iter().flat_map(|weeks| weeks.rows()).filter(|week| belongs(*week, row)).collect();
        let (marks, tagging) = marks(row, &weeks, &title)?;
        Ok(Experiment {
            year,
            name,
            sample: sample(row, marks, examined(row)?, row.need("recaptured", Row::number)?)?,
            tagging,
        })
    };
    table.rows().zip(1..).map(experiment).collect()
}

fn belongs(week: Row, experiment: Row) -> bool {
    week.year("year").is_none_or(|year| experiment.year("year") == Some(year))
        && week.text("label").is_none_or(|label| experiment.text("label") == Some(label))
}

fn marks(row: Row, weeks: &[Row], title: &str) -> Result<(Estimate, Option<Tagging>)> {
    let adjusted = !weeks.is_empty() || row.number("stock_proportion").or(row.number("survival")).is_some();
    if let Some(marks) = row.estimate("marked", &labelled("Marks", title)) {
        if adjusted {
            let problem = "The row also has a stock proportion or a survival, so it is unclear whether these marks allow for them.";
            return Err(row.error(
                "marked",
                problem,
                "Give either the final marks alone, or tags_applied with its adjustments.",
            ));
        }
        // Whole marks with no standard error were counted, not rounded.
        let counted = marks.variance() == 0.0 && marks.value().fract() == 0.0;
        return Ok((if counted { Estimate::exact(marks.value()) } else { marks }, None));
    }
    let Some(tags) = row.number("tags_applied") else {
        return Err(row
            .error("marked", "The number of marked fish is missing.", "Give it as marked, or as tags_applied.")
            .offering(if row.table().has("marked") { row.skipping() } else { row.table().candidates("marked") }));
    };
    let tagging =
        Tagging { tags, stock_proportion: stock_proportion(row, tags, title)?, survival: survival(row, weeks, title)? };
    Ok((&tagging.stock_proportion * &tagging.survival * tags, Some(tagging)))
}

/// Only the tagged fish that were not genotyped are uncertain, hence the finite population correction.
fn stock_proportion(row: Row, tags: f64, title: &str) -> Result<Estimate> {
    let label = labelled("Stock proportion of tagged fish", title);
    let Some(printed) = adjustment(row, "stock_proportion", &label)? else { return Ok(Estimate::exact(1.0)) };
    let genotyped = row.number("genetic_samples").unwrap_or(0.0);
    if genotyped > tags {
        return Err(row.error(
            "genetic_samples",
            "More fish were genotyped than tagged.",
            "Count only the tagged fish genotyped.",
        ));
    }
    Ok(Estimate::printed(&label, printed.value(), printed.se() * (1.0 - genotyped / tags).sqrt(), printed.rounding()))
}

/// A blank is refused where other rows have a value, because taking it as 1 would inflate the marks unseen.
fn adjustment(row: Row, column: &str, label: &str) -> Result<Option<Estimate>> {
    match row.estimate(column, label) {
        None if row.table().rows().any(|other| other.number(column).is_some()) => Err(row.error(
            column,
            "The cell is empty, though other rows have one.",
            "Fill it in, with 1 for no adjustment.",
        )),
        given => Ok(given),
    }
}

fn survival(row: Row, weeks: &[Row], title: &str) -> Result<Estimate> {
    let label = labelled("Survival after tagging", title);
    let Some(first) = weeks.first() else {
        return Ok(adjustment(row, "survival", &label)?.unwrap_or(Estimate::exact(1.0)));
    };
    if row.number("survival").is_some() {
        return Err(row.error(
            "survival",
            "Survival is given both here and by the radio tags.",
            "Keep one of the two.",
        ));
    }
    let (mut weighted, mut season) = (Estimate::exact(0.0), 0.0);
    for week in weeks {
        let (tagged, resumed) = (week.need("tagged", Row::number)?, week.need("resumed", Row::number)?);
        let passage = week.need("passage", Row::number)?;
        if tagged < 2.0 {
            return Err(week.error(
                "tagged",
                "A week needs at least 2 radio tags for a variance.",
                "Pool it with the next week.",
            ));
        }
        if resumed > tagged {
            return Err(week.error("resumed", "More fish went on than were tagged.", "Check both counts."));
        }
        let share = resumed / tagged;
        weighted += Estimate::input(&label, share, (share * (1.0 - share) / (tagged - 1.0)).sqrt()) * passage;
        season += passage;
    }
    if season == 0.0 {
        return Err(first.error("passage", "Passage is zero in every week.", "Give each week's count, or its share."));
    }
    Ok(weighted / season)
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
fn from_histories(table: &Table, radio_tags: Option<&Table>) -> Result<Vec<Experiment>> {
    let adjustment =
        ["marked", "tags_applied", "stock_proportion", "survival"].into_iter().find(|column| table.has(column));
    if adjustment.is_some() || radio_tags.is_some() {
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

//! The marks at large, which may be counted or may be tags × stock proportion × survival.

use crate::error::{Result, quoted};
use crate::fishery::copied::Copies;
use crate::method::Measured;
use crate::stats::Estimate;
use crate::stats::interval::jeffreys_se;
use crate::text::sentence_list;
use table::{Row, letters};

pub(crate) struct Tagging {
    pub tags: f64,
    pub stock_proportion: Estimate,
    pub survival: Estimate,
    /// The adjustments that were estimated, but show no error.
    pub unmeasured: Vec<&'static str>,
}

pub(super) fn labelled(what: &str, title: &str) -> String {
    if title.is_empty() { what.into() } else { format!("{what}, {title}") }
}

/// `copies` are the stock proportions and the survivals of the earlier rows.
pub(super) fn marks(
    row: Row,
    weeks: &[Row],
    mixture: Option<Row>,
    title: &str,
    copies: &mut [Copies; 2],
) -> Result<(Estimate, Option<Tagging>)> {
    let adjusted =
        !weeks.is_empty() || mixture.is_some() || row.number("stock_proportion").or(row.number("survival")).is_some();
    if let Some(marks) = row.estimate("marked", &labelled("Marks", title)) {
        if adjusted {
            let problem = "The row also has a stock proportion or a survival, so it is unclear whether these marks allow for them.";
            return Err(row
                .error("marked", problem, "Give either the final marks alone, or tags_applied with its adjustments.")
                .offering(vec![row.table().renaming("They are the tags applied", "marked", "tags_applied")]));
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
    let (stock_proportion, survival) = (stock_proportion(row, mixture, tags, title)?, survival(row, weeks, title)?);
    let (stock_proportion, survival) = (copies[0].original(stock_proportion), copies[1].original(survival));
    let lacks_se = |row: Row, column| row.number(column).is_some_and(|share| share < 1.0) && row.se(column).is_none();
    let is_bare = mixture.map_or(lacks_se(row, "stock_proportion"), |mixture| lacks_se(mixture, "proportion"));
    let unmeasured = [
        (is_bare && row.number("genetic_samples").is_none_or(|fish| fish < 2.0), "the stock proportion has no SE"),
        (lacks_se(row, "survival"), "the survival has no SE"),
    ];
    let unmeasured = unmeasured.into_iter().filter(|(is_so, _)| *is_so).map(|(_, why)| why).collect();
    let tagging = Tagging { tags, stock_proportion, survival, unmeasured };
    Ok((&tagging.stock_proportion * &tagging.survival * tags, Some(tagging)))
}

/// Only the tagged fish that were not genotyped are uncertain, hence the finite population correction.
fn stock_proportion(row: Row, mixture: Option<Row>, tags: f64, title: &str) -> Result<Estimate> {
    let label = labelled("Stock proportion of tagged fish", title);
    let given = match mixture {
        Some(_) if row.number("stock_proportion").is_some() => {
            let problem = "The stock proportion is given both here and in the genetic proportions.";
            let error = row.error("stock_proportion", problem, "Keep one of the two.");
            return Err(error.offering(vec![row.table().ignoring("stock_proportion")]));
        }
        Some(mixture) => Some(mixture.need("proportion", |row, column| row.estimate(column, &label))?),
        None => adjustment(row, "stock_proportion", &label)?,
    };
    let Some(printed) = given else { return Ok(Estimate::exact(1.0)) };
    let genotyped = row.number("genetic_samples").unwrap_or(0.0);
    if genotyped > tags {
        return Err(row.error(
            "genetic_samples",
            "More fish were genotyped than tagged.",
            "Count only the tagged fish genotyped.",
        ));
    }
    let (share, given_se) = (printed.value(), mixture.map_or(row.se("stock_proportion"), |own| own.se("proportion")));
    let is_binomial = given_se.is_none() && genotyped > 1.0;
    let se = if is_binomial { (share * (1.0 - share) / (genotyped - 1.0)).sqrt() } else { printed.se() };
    Ok(Estimate::printed(&label, share, se * (1.0 - genotyped / tags).sqrt(), printed.rounding()))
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
        // Tags that all shared one fate show no variance, and are no proof that every fish did.
        let se = if share.fract() == 0.0 {
            jeffreys_se(share, tagged)
        } else {
            (share * (1.0 - share) / (tagged - 1.0)).sqrt()
        };
        weighted += Estimate::input(&label, share, se) * passage;
        season += passage;
    }
    if season == 0.0 {
        return Err(first.error("passage", "Passage is zero in every week.", "Give each week's count, or its share."));
    }
    Ok(weighted / season)
}

/// The genetic sample of an experiment's tagged fish: the only one, or that of its label or year.
pub(super) fn mixture<'a>(experiment: Row, mixtures: &[Row<'a>]) -> Result<Option<Row<'a>>> {
    let (label, year) = (experiment.text("label").map(letters), experiment.year("year"));
    let in_year: Vec<Row> =
        mixtures.iter().copied().filter(|row| row.year("year").zip(year).is_none_or(|(a, b)| a == b)).collect();
    let is_named = |row: &&Row| {
        let name = row.text("mixture").unwrap_or_default();
        let has_year =
            || year.is_some_and(|year| name.split(|c: char| !c.is_ascii_digit()).any(|part| part == year.to_string()));
        label.as_ref().map_or_else(has_year, |label| *label == letters(name))
    };
    let is_alone = |only: &Row| {
        let mut others = experiment.table().rows().filter(|other| other.line() != experiment.line());
        others.all(|other| only.year("year").is_some() && other.year("year").is_some_and(|own| Some(own) != year))
    };
    match (&in_year.iter().filter(is_named).collect::<Vec<_>>()[..], &in_year[..]) {
        ([only], _) => Ok(Some(**only)),
        (_, [only]) if is_alone(only) => Ok(Some(*only)),
        _ if mixtures.is_empty() || experiment.number("stock_proportion").is_some() => Ok(None),
        _ => {
            let names = || in_year.iter().filter_map(|row| row.text("mixture"));
            let only =
                |name| mixtures[0].table().settings().choice(format!("Use {}", quoted(name)), "where.mixture", name);
            let remedy = format!(
                "Give it the year or the name of one: {}.",
                sentence_list(mixtures.iter().filter_map(|row| row.text("mixture")))
            );
            let error =
                experiment.error("label", "It is not clear which mixture is this experiment's tagged fish.", remedy);
            Err(error.offering(names().filter(|_| experiment.table().rows().len() == 1).map(only).collect()))
        }
    }
}

//! Where each stratum's stock proportion comes from: its own row, a genetic analysis, or another stratum.

use super::copies::originals;
use super::options::Repeated;
use super::place::Place;
use super::share::{Drift, Share, Stream};
use crate::error::{Result, quoted};
use crate::fishery::stocks;
use crate::method::{Inputs, Measured};
use crate::report::Findings;
use crate::stats::summary::mean;
use crate::stats::{Estimate, unsampled};
use crate::text::sentence_list;
use table::{Row, Table};

const FEWEST_PEERS: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Evidence {
    Sampled,
    /// Given with no standard error.
    Assumed,
    /// From the stratum at this line, whose error it shares.
    Borrowed(usize),
    /// The same as the stratum at this line.
    Repeated(usize),
    /// With no harvest, it needs no proportion.
    Closed,
}

#[derive(Clone)]
pub(super) struct Proportion {
    pub share: Share,
    pub basis: Evidence,
    /// Of a borrowed one, where other strata show how far it may be off.
    pub drift: Option<Drift>,
}

pub(super) fn read(inputs: &Inputs, places: &[Place], findings: &mut Findings) -> Result<Vec<Proportion>> {
    let table = inputs.table("strata")?;
    let rows: Vec<Row> = table.rows().collect();
    let mixtures = inputs.optional("proportions").map_or(Ok(vec![None; rows.len()]), |mixtures| {
        match_mixtures(mixtures, inputs.options.optional_text("stock"), places)
    })?;
    let own = rows.iter().zip(places).zip(mixtures).map(|((row, place), mixture)| own(*row, mixture, place));
    let own = own.collect::<Result<Vec<_>>>()?;
    let (share_repeats, originals) = (inputs.options.is(Repeated::Shared), originals(&rows, places));
    let copied = |at: usize, proportion: &Proportion| match originals[at] {
        Some(from) => {
            let source = own[from].as_ref().filter(|_| share_repeats).unwrap_or(proportion);
            let is_bare = source.basis == Evidence::Assumed;
            Proportion {
                basis: if is_bare { source.basis } else { Evidence::Repeated(places[from].line) },
                ..source.clone()
            }
        }
        None => proportion.clone(),
    };
    let sampled = |at: usize| {
        let one = own[at].as_ref().filter(|one| one.basis == Evidence::Sampled && originals[at].is_none())?;
        Some((&places[at], one.share.estimate.value()))
    };
    let sampled: Vec<(&Place, f64)> = (0..rows.len()).filter_map(sampled).collect();
    let resolve = |at: usize| {
        if let Some(proportion) = &own[at] {
            return Ok(copied(at, proportion));
        }
        let from = lender(rows[at], &places[at], places)?;
        let refuse = |problem| Err(rows[at].error("borrows", problem, "Name a sampled stratum."));
        let share = match &own[from] {
            None => return refuse("That stratum borrows its own proportion."),
            Some(lender) if lender.basis == Evidence::Closed => return refuse("That stratum has no proportion."),
            Some(lender) => copied(from, lender).share,
        };
        let drift = drift(&places[at], share.estimate.value(), &sampled);
        Ok(Proportion { share, basis: Evidence::Borrowed(places[from].line), drift })
    };
    let proportions = (0..rows.len()).map(resolve).collect::<Result<Vec<_>>>()?;
    let lines = |wanted: fn(&Proportion) -> bool| {
        sentence_list(proportions.iter().zip(places).filter(|(one, _)| wanted(one)).map(|(_, place)| place.line))
    };
    let certain = lines(|one| one.basis == Evidence::Assumed && ![0.0, 1.0].contains(&one.share.estimate.value()));
    if !certain.is_empty() {
        findings.warn(format!(
            "The proportion in row {certain} has no SE or sample size, so the intervals leave out its error."
        ));
    }
    let absent = lines(|one| one.basis == Evidence::Assumed && one.share.estimate.value() == 0.0);
    let message =
        format!("The zero in row {absent} has no SE or sample size, so the stock is taken to be absent there.");
    // Reports assume as much outside a stock's season, but here it would be the whole answer.
    match absent.is_empty() {
        true => {}
        false if proportions.iter().all(|one| one.share.estimate.value() == 0.0) => findings.warn(message),
        false => findings.note(message),
    }
    let repeated = lines(|one| matches!(one.basis, Evidence::Repeated(_)));
    if !repeated.is_empty() {
        let fate = if share_repeats { "share its error" } else { "are taken as independent of it" };
        findings.note(format!("Proportions that repeat another stratum's {fate}. Their rows: {repeated}."));
    }
    Ok(proportions)
}

/// From the differences among the sampled strata of its area, or among all of them where those are few.
fn drift(place: &Place, borrowed: f64, sampled: &[(&Place, f64)]) -> Option<Drift> {
    let is_few = sampled.iter().filter(|(other, _)| other.area() == place.area()).count() < FEWEST_PEERS;
    let peers = sampled.iter().filter(|(other, _)| is_few || other.area() == place.area());
    let peers = Some(peers.map(|(_, share)| *share).collect::<Vec<f64>>()).filter(|peers| peers.len() > 1)?;
    let pairs = (0..peers.len()).flat_map(|one| (0..one).map(move |other| (one, other)));
    let pairs = pairs.map(|(one, other)| (&peers[one..=one], &peers[other..=other]));
    let scale = unsampled::scale(pairs, peers.len()).min(unsampled::UNKNOWN);
    let centre = (borrowed + mean(&peers)) / 2.0;
    let label = format!("Unsampled strata, {}", place.area());
    let error = Estimate::input(&label, 0.0, (scale * centre * (1.0 - centre)).sqrt());
    Some(Drift { error, centre, stream: Stream::Drift.at(place.rank) })
}

/// `None` when the stratum borrows.
fn own(row: Row, mixture: Option<Row>, place: &Place) -> Result<Option<Proportion>> {
    let sources = [row.number("proportion").is_some(), mixture.is_some(), row.text("borrows").is_some()];
    match sources.iter().filter(|given| **given).count() {
        0 if row.number("harvest") == Some(0.0) => {
            let share =
                Share { estimate: Estimate::default(), stream: Stream::Proportion.at(place.rank), sample: None };
            return Ok(Some(Proportion { share, basis: Evidence::Closed, drift: None }));
        }
        0 => {
            let remedy = "Give its proportion, or name the stratum that it borrows one from.";
            return Err(row.error("proportion", "The stratum has no stock proportion.", remedy));
        }
        1 if sources[2] => return Ok(None),
        1 => {}
        _ => {
            let remedy = "Keep one of this cell, the borrows column and the table \"proportions\".";
            return Err(row.error("proportion", "The stratum has more than one stock proportion.", remedy));
        }
    }
    let (source, label) = (mixture.unwrap_or(row), format!("Stock proportion, {}", place.area()));
    let mut estimate = source.need("proportion", |row, column| row.estimate(column, &label))?;
    // An SE of zero is what the binomial formula gives when none of the stock was found.
    let sample = row.number("sample_size").filter(|fish| *fish > 0.0 && estimate.se() == 0.0);
    if let Some(sample) = sample.filter(|_| source.se("proportion").is_none()) {
        let value = estimate.value();
        let se = (value * (1.0 - value) / (sample - 1.0).max(1.0)).sqrt();
        estimate = Estimate::printed(&label, value, se, estimate.rounding());
    }
    let sampled = estimate.se() > 0.0 || sample.is_some();
    let is_binomial = source.se("proportion").is_none() || [0.0, 1.0].contains(&estimate.value());
    let share = Share::checked(estimate, source, "proportion", Stream::Proportion.at(place.rank))?;
    let share = Share { sample: sample.filter(|_| is_binomial).or(share.sample_at_edge()), ..share };
    Ok(Some(Proportion { share, basis: if sampled { Evidence::Sampled } else { Evidence::Assumed }, drift: None }))
}

/// The strata with this name: that of `year` if there is one, or else those of any year.
fn named(name: &str, year: Option<i32>, places: &[Place]) -> Vec<usize> {
    let all: Vec<usize> = (0..places.len()).filter(|at| places[*at].name.as_deref() == Some(name)).collect();
    let same_year: Vec<usize> = all.iter().copied().filter(|at| places[*at].year == year).collect();
    if same_year.is_empty() { all } else { same_year }
}

fn the_one(found: &[usize], name: &str, row: Row, column: &str) -> Result<usize> {
    let (problem, remedy) = match found {
        [only] => return Ok(*only),
        [] => ("No stratum is", "Put that name in the stratum column of the table \"strata\"."),
        _ => ("Several strata are", "Give each its own name."),
    };
    Err(row.error(column, format!("{problem} called {}.", quoted(name)), remedy))
}

fn lender(row: Row, place: &Place, places: &[Place]) -> Result<usize> {
    let name = row.need("borrows", Row::text)?;
    the_one(&named(name, place.year, places), name, row, "borrows")
}

/// For each stratum, the row of a genetic analysis that gives the stock's proportion in it.
fn match_mixtures<'a>(mixtures: &'a Table, stock: Option<&str>, places: &[Place]) -> Result<Vec<Option<Row<'a>>>> {
    let mut matched = vec![None; places.len()];
    for row in stocks::rows(mixtures, stock)? {
        let (name, year) = (row.need("mixture", Row::text)?, row.year("year"));
        let mut found = named(name, year, places);
        found.retain(|at| year.is_none() || places[*at].year.is_none_or(|own| Some(own) == year));
        if let Some(first) = matched[the_one(&found, name, row, "mixture")?].replace(row) {
            return Err(row.error("mixture", format!("This repeats row {}.", first.line()), "Remove one of the rows."));
        }
    }
    Ok(matched)
}

//! Reading each year's catches and escapements, by age.

use crate::error::{Result, quoted};
use crate::fishery::ages::Age;
use crate::fishery::ages::class::By;
use crate::fishery::ages::compositions::Compositions;
use crate::fishery::ages::stratified::Design;
use crate::method::{Inputs, Measured};
use crate::order::distinct;
use crate::report::Findings;
use crate::stats::Estimate;
use crate::text::sentence_list;
use std::collections::BTreeMap;
use table::{Row, letters};

const MOST_NAMES: usize = 40;
const MOST_ROWS: usize = 1_000;

/// A fishery's catch or a stock's escapement.
pub(super) struct Part<'a> {
    pub name: &'a str,
    pub fish: Estimate,
    pub by_age: BTreeMap<Age, Estimate>,
}

pub(super) struct Season<'a> {
    pub year: Option<i32>,
    /// Each with the places of the stocks that it takes.
    pub fisheries: Vec<(Part<'a>, Vec<usize>)>,
    pub stocks: Vec<Part<'a>>,
    /// Whether nothing gives the sampling error of some part's ages.
    pub has_exact_ages: bool,
}

/// A row of either table.
struct Listed<'a> {
    row: Row<'a>,
    year: Option<i32>,
    name: &'a str,
    /// The column of its fish.
    column: &'static str,
}

fn listed<'a>(inputs: &'a Inputs) -> Result<Vec<Listed<'a>>> {
    let (catches, escapements) = (inputs.table("catches")?, inputs.table("escapements")?);
    let is_dated =
        [catches, escapements].iter().any(|table| distinct(table.rows().map(|row| row.year("year"))).len() > 1)
            || (catches.has("year") && escapements.has("year"));
    let only_year = catches.rows().chain(escapements.rows()).find_map(|row| row.year("year"));
    let mut all: Vec<Listed> = Vec::new();
    for (table, key, column) in [(catches, "fishery", "catch"), (escapements, "stock", "escapement")] {
        if table.rows().len() > MOST_ROWS || distinct(table.rows().map(|row| row.key(key))).len() > MOST_NAMES {
            return Err(table.error(format!("It has over 1,000 rows or {MOST_NAMES} names."), "Split it by year."));
        }
        for row in table.rows() {
            let year = if is_dated { Some(row.need("year", Row::year)?) } else { only_year };
            let name = if table.has(key) { row.need(key, Row::text)? } else { "catch" };
            let same = all.iter().find(|other| letters(other.name) == letters(name));
            if same.is_some_and(|other| other.column != column) {
                return Err(row.error(key, "A fishery has this name too.", "Give each its own, here and in the ages."));
            }
            all.push(Listed { row, year, name: same.map_or(name, |other| other.name), column });
        }
    }
    Ok(all)
}

pub(super) fn read<'a>(inputs: &'a Inputs, findings: &mut Findings) -> Result<Vec<Season<'a>>> {
    let all = listed(inputs)?;
    let names: Vec<&str> = distinct(all.iter().map(|one| one.name)).into_iter().collect();
    let years: Vec<_> =
        distinct(all.iter().filter(|one| one.column == "catch").map(|one| one.year)).into_iter().collect();
    let ages = Compositions::read(inputs.table("ages")?, &names, None, &years, Design::new(&inputs.options), findings)?;
    let mut exact = Vec::new();
    let mut season = |&year: &Option<i32>| {
        let own: Vec<&Listed> = all.iter().filter(|one| one.year == year).collect();
        let fish = |one: &&Listed| {
            let label = format!("{} of {}", if one.column == "catch" { "Catch" } else { "Escapement" }, one.name);
            Ok(ages.link(year, one.name, one.row.need(one.column, |row, column| row.estimate(column, &label))?))
        };
        let fish = own.iter().map(fish).collect::<Result<Vec<Estimate>>>()?;
        let named: Vec<_> = own.iter().zip(&fish).map(|(one, fish)| (one.name, Some(fish))).collect();
        let (mut catches, mut stocks, earlier) = (Vec::new(), Vec::new(), exact.len());
        // A few fish of an age can win a stock much of that age's catch, so no sample rules them out.
        for ((one, fish), shares) in own.iter().zip(&fish).zip(ages.of_year(year, &named, By::Age, f64::INFINITY)?) {
            if shares.is_none() && fish.value() > 0.0 {
                let remedy = "Add its ages, or repeat those of a like fishery or stock under its name.";
                return Err(one.row.error(one.column, format!("There are no ages for {}.", quoted(one.name)), remedy));
            }
            exact.extend(shares.as_ref().filter(|shares| shares.size.is_none()).map(|_| one.name));
            let mut part = Part { name: one.name, fish: fish.clone(), by_age: BTreeMap::new() };
            let classes = shares.into_iter().flat_map(|shares| shares.by_class);
            part.by_age
                .extend(classes.filter_map(|(class, share)| Some((class.age?, share.times_to_first_order(fish)))));
            if one.column == "catch" { catches.push((one.row, part)) } else { stocks.push(part) }
        }
        let fisheries = catches.into_iter().map(|(row, part)| Ok((part, taken(row, &stocks)?)));
        Ok(Season { year, fisheries: fisheries.collect::<Result<_>>()?, stocks, has_exact_ages: exact.len() > earlier })
    };
    let seasons = years.iter().map(&mut season).collect::<Result<Vec<_>>>()?;
    ages.tell(findings);
    warn_of_absent(&all, &seasons, findings);
    if !exact.is_empty() {
        let names = sentence_list(distinct(exact));
        findings
            .warn(format!("The ages of {names} have no SE or sample size, so the SEs leave out their sampling error."));
    }
    Ok(seasons)
}

/// A stock with no row in a year gets none of that year's catch.
fn warn_of_absent(all: &[Listed], seasons: &[Season], findings: &mut Findings) {
    let stocks = distinct(all.iter().filter(|one| one.column == "escapement").map(|one| one.name));
    let mut absent = Vec::new();
    for season in seasons {
        let lacking = stocks.iter().filter(|name| season.stocks.iter().all(|stock| stock.name != **name));
        absent.extend(lacking.map(|name| format!("{name} in {}", season.year.unwrap_or_default())));
    }
    if !absent.is_empty() {
        let absent = sentence_list(absent);
        findings.warn(format!("There is no escapement of {absent}, so its fish in the catch go to the other stocks."));
    }
}

fn taken(fishery: Row, stocks: &[Part]) -> Result<Vec<usize>> {
    let place = |name: &str| {
        stocks.iter().position(|stock| letters(stock.name) == letters(name)).ok_or_else(|| {
            let remedy = format!("Use {}, joined by +.", sentence_list(stocks.iter().map(|stock| quoted(stock.name))));
            fishery.error("stocks", format!("This year has no escapement of {}.", quoted(name.trim())), remedy)
        })
    };
    let listed =
        |text: &str| place(text).map(|only| vec![only]).or_else(|_| text.split(['+', ';', ',']).map(place).collect());
    let places = fishery.text("stocks").map_or(Ok((0..stocks.len()).collect()), listed)?;
    if places.iter().all(|at| stocks[*at].fish.value() == 0.0) {
        let problem = "None of the stocks that it takes has an escapement in this year.";
        return Err(fishery
            .error("catch", problem, "Add the escapements, or remove the row.")
            .offering(fishery.skipping()));
    }
    Ok(distinct(places).into_iter().collect())
}

//! Reading each year's parts, with the expansions for unreturned permits and for index counts.

use super::ledger::{Ledger, Part};
use super::options::BlankHarvest;
use crate::choice::Choice;
use crate::error::{Error, Result, quoted};
use crate::fishery::ages::compositions::{Compositions, component};
use crate::fishery::components::names;
use crate::fishery::components::roles::{self, Role};
use crate::fishery::copied::Copies;
use crate::fishery::shared_errors::SharedErrors;
use crate::method::{Inputs, Measured, Options};
use crate::order::Order;
use crate::report::Findings;
use crate::report::Format::{Count, Significant};
use crate::stats::Estimate;
use crate::text::sentence_list;
use table::{Row, Table};

const MOST_YEARS: usize = 1_000;
const MOST_PARTS: usize = 60;

/// The rows in order of year. A lone row needs no year.
pub(super) fn yearly_rows(table: &Table) -> Result<Vec<Row<'_>>> {
    let mut rows: Vec<Row> = table.rows().collect();
    if rows.len() > MOST_YEARS || table.others().len() > MOST_PARTS {
        return Err(table.error(
            format!("It has more than 1,000 years or {MOST_PARTS} components."),
            "Split it, or add small fisheries together.",
        ));
    }
    if rows.len() > 1 {
        rows.iter().try_for_each(|row| row.need("year", Row::year).map(drop))?;
    }
    rows.order_by_key(|row| row.year("year"));
    Ok(rows)
}

pub(super) fn read(
    inputs: &Inputs,
    rows: &[Row],
    parts: &[(&str, Role)],
    ages: Option<&Compositions>,
    findings: &mut Findings,
) -> Result<Vec<Ledger>> {
    let shared = SharedErrors::read(inputs, &rows[0].table().others())?;
    let mut ledgers: Vec<Ledger> =
        rows.iter().map(|row| Ledger { year: row.year("year"), parts: Vec::new() }).collect();
    let mut zeroed = Vec::new();
    for &(name, role) in parts {
        let first = rows.iter().position(|row| row.number(name).is_some()).unwrap_or(rows.len());
        let zero_until = match inputs.options.chosen() {
            _ if role == Role::Count => 0,
            BlankHarvest::Leading => first,
            BlankHarvest::Zero => rows.len(),
            BlankHarvest::Missing => 0,
        };
        let blanks = rows[..zero_until].iter().filter(|row| row.number(name).is_none()).count();
        zeroed.extend((blanks > 0).then(|| format!("{name} ({blanks})")));
        for (at, (row, ledger)) in rows.iter().zip(&mut ledgers).enumerate() {
            let linked = |fish| ages.iter().fold(fish, |fish, ages| ages.link(ledger.year, name, fish));
            let fish =
                row.estimate(name, &names::title(name)).map(|fish| shared.share(linked(fish), name, ledger.year));
            let fish = fish.or((at < zero_until).then(Estimate::default));
            ledger.parts.push(Part { name: name.into(), role, fish });
        }
    }
    if !zeroed.is_empty() {
        let which = if inputs.options.is(BlankHarvest::Zero) {
            "Blank years"
        } else {
            "Blank years before a fishery's first record"
        };
        findings.warn(format!(
            "{which} count as no harvest: {}. If fish were taken then, those runs are too low.",
            sentence_list(zeroed)
        ));
    }
    let names: Vec<&str> = parts.iter().map(|(name, _)| *name).collect();
    expand_permits(rows, &mut ledgers, &names, &inputs.options, findings)?;
    if let Some(factors) = inputs.optional("expansions") {
        expand_indices(factors, &mut ledgers, &names, findings)?;
    }
    Ok(ledgers)
}

/// Harvest = reported + (reported / share returned − reported) × the others' relative catch.
fn expand_permits(
    rows: &[Row],
    ledgers: &mut [Ledger],
    names: &[&str],
    options: &Options,
    findings: &mut Findings,
) -> Result<()> {
    let listed = roles::listed(names, options, "permit_harvest")?;
    if listed.as_ref().is_none_or(Vec::is_empty) && !rows[0].table().has("permits_returned") {
        return Ok(());
    }
    let named = |word| names.iter().copied().filter(|name| table::letters(name).contains(word)).collect::<Vec<_>>();
    let Some(reported) =
        listed.or_else(|| ["reported", "subsist"].map(named).into_iter().find(|found| found.len() == 1))
    else {
        return Err(Error::new("It is unclear which harvest the permits report.", "Choose its column.")
            .for_option("permit_harvest")
            .offering(
                names.iter().map(|name| Choice::setting(quoted(name), "permit_harvest", vec![*name])).collect(),
            ));
    };
    findings.resolve_option("permit_harvest", reported.clone());
    let relative = Estimate::input(
        "Catch on unreturned permits",
        options.number("unreturned_rate"),
        options.number("unreturned_rate_se"),
    );
    let mut last_step = None;
    for (row, ledger) in rows.iter().zip(ledgers) {
        for Part { name, fish, .. } in ledger.parts.iter_mut().filter(|part| reported.contains(&part.name.as_str())) {
            let Some(fish) = fish.as_mut().filter(|fish| fish.value() > 0.0) else { continue };
            let returned = row
                .estimate("permits_returned", "Permits returned")
                .filter(|share| share.value() > 0.0)
                .ok_or_else(|| {
                    row.error(
                        "permits_returned",
                        "The share of permits returned is missing or zero.",
                        "Fill it in, with 1 for no expansion.",
                    )
                })?;
            let [before, share, rate] = [
                Count.text(fish.value()),
                Significant(3).text(returned.value()),
                Significant(3).text(relative.value()),
            ];
            *fish = &*fish * ((1.0 / returned - 1.0) * &relative + 1.0);
            let formula = format!("{before} + ({before} / {share} − {before}) × {rate} = {}", Count.text(fish.value()));
            last_step = Some((super::ledger::dated(&format!("{name} with unreturned permits"), ledger.year), formula));
        }
    }
    last_step.into_iter().for_each(|(text, formula)| findings.step(text, formula));
    Ok(())
}

/// A factor with no year holds for every year that has none of its own.
fn expand_indices(factors: &Table, ledgers: &mut [Ledger], names: &[&str], findings: &mut Findings) -> Result<()> {
    let (mut by_part, mut copies) = (Vec::new(), Copies::default());
    for row in factors.rows().take(MOST_YEARS * MOST_PARTS) {
        let name = component(row, names)?;
        let factor = row.need("factor", |row, column| row.estimate(column, &format!("Expansion of {name}")))?;
        if factor.value() == 0.0 {
            return Err(row.error(
                "factor",
                "The factor is zero.",
                "Give the whole system's fish for each one counted.",
            ));
        }
        by_part.push((name, row, copies.original(factor)));
    }
    let latest = ledgers.last().and_then(|ledger| ledger.year);
    for ledger in ledgers {
        for part in &mut ledger.parts {
            let own = || by_part.iter().filter(|(name, ..)| *name == part.name);
            let (Some((_, first, _)), Some(fish)) = (own().next(), &mut part.fish) else { continue };
            let found =
                [ledger.year, None].into_iter().find_map(|year| own().find(|(_, row, _)| row.year("year") == year));
            let (.., factor) = found.ok_or_else(|| {
                first.error(
                    "year",
                    format!("{}.", super::ledger::dated(&format!("There is no factor for {}", part.name), ledger.year)),
                    "Add one, or a row with no year for all the others.",
                )
            })?;
            let expanded = &*fish * factor;
            if ledger.year == latest {
                let [index, whole, se] = [fish.value(), expanded.value(), expanded.se()].map(|value| Count.text(value));
                let formula = format!("{index} × {} = {whole} (SE {se})", Significant(4).text(factor.value()));
                findings.step(super::ledger::dated(&format!("{} expanded to the system", part.name), latest), formula);
            }
            *fish = expanded;
        }
    }
    Ok(())
}

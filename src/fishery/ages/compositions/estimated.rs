//! Shares from proportions, or from numbers that were estimated elsewhere.

use super::sample::{Entry, Shares, is_in_fish};
use crate::error::Result;
use crate::fishery::ages::class::By;
use crate::fishery::ages::stratified::Design;
use crate::fishery::ages::{effective_sample_size, share_variance};
use crate::report::Format;
use crate::stats::Estimate;
use std::collections::BTreeMap;
use table::Row;

/// Printed proportions seldom sum to exactly 1.
const SUM_TOLERANCE: f64 = 0.03;

pub(super) fn check_repeats(entries: &[Entry]) -> Result<()> {
    let mut seen = BTreeMap::new();
    for Entry { row, class, .. } in entries {
        if let Some(first) = seen.insert((row.key("stratum"), row.key("sex"), *class), *row) {
            return Err(row.repeating(first, if class.age.is_some() { "age" } else { "sex" }));
        }
    }
    Ok(())
}

/// Given once, on every row, or as each class's own fish.
fn sample_size(entries: &[Entry], proportions: &[f64], column: &str) -> Result<Option<f64>> {
    let sizes = || entries.iter().zip(proportions).filter_map(|(one, p)| Some((one.row, one.row.number(column)?, *p)));
    let (Some((first, size, _)), sum) = (sizes().next(), sizes().map(|one| one.1).sum::<f64>()) else {
        return Ok(None);
    };
    let size = match sizes().find(|one| one.1 != size) {
        None => size,
        // Weighting by period moves the shares a little from the sample's own.
        Some(_) if sizes().all(|(_, size, p)| (size / sum - p).abs() < 0.1) => sum,
        Some((row, ..)) => {
            let problem = format!("Row {} gives this sample another size.", first.line());
            let error = row.error(column, problem, "Give the size of the whole sample.");
            return Err(error.offering(vec![row.table().ignoring(column)]));
        }
    };
    Ok(Some(size).filter(|size| *size > 1.0))
}

/// With the correlations of a multinomial sample, and with each share's own SE where that is given.
pub(super) fn shares(
    entries: &[Entry],
    by: By,
    fish: &Estimate,
    label: &str,
    design: Design,
) -> Result<Option<Shares>> {
    let Some(&Entry { row: first, .. }) = entries.first() else { return Ok(None) };
    check_repeats(entries)?;
    let column = if first.number("proportion").is_some() { "proportion" } else { "number" };
    let given = entries.iter().map(|one| one.row.need(column, Row::printed)).collect::<Result<Vec<_>>>()?;
    let sum: f64 = given.iter().map(|cell| cell.value).sum();
    if sum == 0.0 || (column == "proportion" && (sum - 1.0).abs() > SUM_TOLERANCE) {
        let when = first.year("year").map(|year| format!(" in {year}")).unwrap_or_default();
        let problem = format!("{label}{when} sum to {}.", Format::Significant(3).text(sum));
        return Err(first.error(column, problem, "Give every class, so that the shares make up the whole."));
    }
    let proportions: Vec<f64> = given.iter().map(|cell| cell.value / sum).collect();
    let size = |column: &str| sample_size(entries, &proportions, column);
    // An effective size already allows for the share of the fish that was sampled.
    let corrected =
        |n: f64| if design.finite_population && is_in_fish(n, fish.value()) { 1.0 - n / fish.value() } else { 1.0 };
    let scale = size("effective_sample_size")?
        .map(|n| 1.0 / (n - 1.0))
        .or(size("sample_size")?.map(|n| corrected(n) / (n - 1.0)));
    let mut by_class: BTreeMap<_, Estimate> = BTreeMap::new();
    for ((entry, cell), unit) in entries.iter().zip(&given).zip(Estimate::composition(label, &proportions, 1.0)) {
        let p = unit.value();
        let se = match entry.row.se(column) {
            None => scale.unwrap_or(0.0).sqrt() * unit.se(),
            Some(se) if column == "proportion" => se / sum,
            Some(se) => share_variance(p, se * se, sum, fish.variance()).sqrt(),
        };
        *by_class.entry(entry.class.within(by).unwrap_or(entry.class)).or_default() += unit
            .apply(p, if unit.se() > 1e-12 { se / unit.se() } else { 0.0 })
            + Estimate::printed(label, 0.0, 0.0, cell.rounding / sum);
    }
    let size = effective_sample_size(by_class.values().map(|share| (share.value(), share.variance())));
    Ok(Some(Shares { size: size.or(scale.map(|scale| 1.0 / scale + 1.0)), by_class }))
}

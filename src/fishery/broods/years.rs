//! Whether a table's years are brood years or calendar years, and whether its returns are of a likely size.

use super::unfinished::Returns;
use crate::report::Findings;
use crate::report::Format::Significant;
use crate::stats::summary::Sorted;
use table::{Row, Table};

/// No stock averages more recruits per spawner than this, or fewer than its inverse.
const MOST_PER_SPAWNER: f64 = 40.0;

/// What shows that rows headed by plain years are broods, and whether it is strong enough to act on.
pub(crate) fn signs_of_broods(returns: &Returns, rows: &[Row]) -> Option<(&'static str, bool)> {
    let complete = || (0..rows.len()).filter(|row| !returns.is_incomplete(*row));
    let ratios = Sorted::new(
        complete()
            .filter_map(|row| Some(returns.sum(row)? / rows[row].number("escapement")?))
            .filter(|ratio| *ratio > 0.0)
            .collect(),
    );
    if are_runs(returns, rows) {
        None
    } else if returns.ends_in_steps() {
        Some(("The last rows lack their older ages, as unfinished broods do", true))
    } else {
        let are_fish = ratios.values().len() > 4 && ratios.quantile(0.75) > 1.0;
        (are_fish && ratios.quantile(0.0) < 0.9)
            .then_some(("In some rows the ages hold fewer fish than the escapement, which no run can", false))
    }
}

/// Whether the ages add up to the escapement and harvest of their own row.
pub(crate) fn are_runs(returns: &Returns, rows: &[Row]) -> bool {
    let ratio =
        |(at, row): (usize, &Row)| Some(returns.sum(at)? / (row.number("escapement")? + row.number("harvest")?));
    let ratios: Vec<f64> = rows.iter().enumerate().filter_map(ratio).collect();
    ratios.len() > 2 && 5 * ratios.iter().filter(|ratio| (*ratio - 1.0).abs() < 0.01).count() >= 4 * ratios.len()
}

/// Asks about the units when the usual return per spawner is far from anything that salmon do.
pub(crate) fn check_units(
    per_spawner: Vec<f64>,
    table: &Table,
    spawners: &str,
    returns: &[&str],
    findings: &mut Findings,
) {
    let usual = Sorted::new(per_spawner).median();
    let (small, columns, gap) =
        if usual > 1.0 { ("spawners", &[spawners][..], usual) } else { ("returns", returns, 1.0 / usual) };
    if gap.is_finite()
        && gap > MOST_PER_SPAWNER
        && !table.is_scaled(columns)
        && columns.iter().any(|column| table.has(column))
    {
        let (unit, scale) = if gap > 30_000.0 { ("millions", "1000000") } else { ("thousands", "1000") };
        let choices = vec![
            table.scaling("Both are in the same unit", columns, "1"),
            table.scaling(format!("The {small} are in {unit}"), columns, scale),
        ];
        let message = format!(
            "The usual return per spawner is {}, so the spawners and returns may be in different units. They are used as they stand.",
            Significant(3).text(usual)
        );
        findings.ask(table.name(), table.question(&message, choices));
    }
}

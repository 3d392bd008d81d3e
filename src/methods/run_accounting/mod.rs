//! Total run, escapement and harvest rates from the harvests and a count.

mod ages;
mod by_class;
mod estimator;
mod few_fish;
mod handoffs;
mod ledger;
mod options;
mod read;
mod releases;
mod results;
pub(super) mod spec;

use crate::error::Result;
use crate::fishery::ages::class::By;
use crate::fishery::components::roles::{self, Role};
use crate::fishery::goals::options::goal_ends;
use crate::method::{Inputs, Options};
use crate::report::{Format, Report};
use ledger::Ledger;
use table::Row;

pub(super) fn run(inputs: &Inputs, report: &mut Report) -> Result<()> {
    let (table, options, level) = (inputs.table("components")?, &inputs.options, inputs.level());
    let goal = goal(options)?;
    let names = table.others();
    // A table of releases alone is a small analysis of its own.
    if names.contains(&"mortality_rate")
        && names.iter().all(|name| spec::RELEASES.columns.iter().any(|column| column.name == *name))
    {
        releases::write(report, &releases::read(table, &[], options)?, true, level);
        return Ok(());
    }
    let rows = read::yearly_rows(table)?;
    let parts = report.hear(|findings| roles::assign(table, &names, options, findings))?;
    let compositions = report.hear(|findings| ages::compositions(inputs, &rows, &parts, findings))?;
    let mut ledgers = report.hear(|findings| read::read(inputs, &rows, &parts, compositions.as_ref(), findings))?;
    let releases =
        inputs.optional("releases").map(|releases| releases::read(releases, &ledgers, options)).transpose()?;
    if let Some(releases) = &releases {
        releases::add_to(&mut ledgers, releases, options, report);
    }
    check(&rows, &ledgers)?;
    let mut divide = |by| match compositions.as_ref().filter(|compositions| compositions.has(by)) {
        Some(compositions) => ages::divide(compositions, by, &ledgers, options, report),
        None => Ok(Vec::new()),
    };
    let (aged, sexed, both) = (divide(By::Age)?, divide(By::Sex)?, divide(By::Both)?);
    compositions.iter().for_each(|compositions| report.hear(|findings| compositions.tell(findings)));
    results::write(report, &ledgers, goal, level);
    releases::write(report, &releases.unwrap_or_default(), false, level);
    by_class::write_ages(report, &aged, level);
    by_class::write_sexes(report, &sexed, &both, level);
    report.handoffs.extend(handoffs::all(&ledgers, &aged));
    Ok(())
}

fn goal(options: &Options) -> Result<results::Goal> {
    let (lower, upper) = goal_ends(options, "goal_upper")?;
    Ok(lower.or(upper).map(|_| (lower.unwrap_or(0.0), upper.unwrap_or(f64::INFINITY))))
}

fn check(rows: &[Row], ledgers: &[Ledger]) -> Result<()> {
    let count = ledgers[0].parts.iter().find(|part| part.role == Role::Count).map_or("", |part| &part.name);
    for (row, ledger) in rows.iter().zip(ledgers) {
        if let Some(short) = ledger.escapement().filter(|escapement| escapement.value() < 0.0) {
            let problem =
                format!("The removals after the count exceed it by {} fish.", Format::Count.text(-short.value()));
            return Err(row.error(count, problem, "Check the numbers, and which harvests come before the count."));
        }
    }
    if ledgers.iter().all(|ledger| ledger.sum(&[Role::Count]).is_none()) {
        return Err(rows[0].error(count, "The count is blank in every year.", "Fill it in, or choose another column."));
    }
    Ok(())
}

//! An escapement goal from past escapements alone.

mod results;
mod rules;

use super::escapement_goals::options::Goal;
use super::{Example, Inputs, Method, OptionSpec, Question};
use crate::error::Result;
use crate::report::{Report, sentence_list};
use crate::stats::summary::Sorted;
use crate::table::{ColumnSpec, Kind, Row, Table, TableSpec};
use results::Outcome;
use rules::{Conditions, RULES};

const FEWEST_YEARS: usize = 3;
const MOST_YEARS: usize = 1000;

pub(super) static METHOD: Method =
    Method {
        name: "percentile-goal",
        title: "Percentile goal",
        question: Question::WhatGoal,
        summary: "Sets an escapement goal from past escapements alone, for a stock whose returns are not known.",
        tables: &[TableSpec::new(
            "escapements",
            "Escapements",
            "One row for each year, with its escapement or index count.",
            &[
                ColumnSpec::new("year", Kind::Year, "The year of the count.").also(&["brood_year"]),
                ColumnSpec::new("escapement", Kind::Amount, "The fish counted. Blank for a year with no count.")
                    .also(&["esc", "spawners", "spawner", "spawn", "weir_count", "count", "index"]),
            ],
        )
        .unique(&["year"])],
        options: &[
            OptionSpec::choice(
                "rule",
                "Rule",
                &[
                    ("auto", "The tier that suits the stock"),
                    ("20-60", "Tier 1: 20th to 60th"),
                    ("15-65", "Tier 2: 15th to 65th"),
                    ("5-65", "Tier 3: 5th to 65th"),
                    ("25-75", "25th to 75th"),
                ],
            )
            .help("The tiers are those of Clark et al. (2014)."),
            OptionSpec::choice(
                "measurement_error",
                "Measurement error",
                &[("low", "Low: weir or tower"), ("high", "High: aerial or foot survey")],
            ),
            OptionSpec::choice("harvest", "Mean harvest rate", &[("low", "Under 40%"), ("high", "40% or more")]),
            OptionSpec::number("s_msy", "S_MSY, if known", None, 1.0, 1e12)
                .help("Adds the range from 0.8 to 1.6 times it.")
                .group("Compare with"),
            OptionSpec::number("goal_lower", "Current goal, lower end", None, 0.0, 1e12).group("Compare with"),
            OptionSpec::number("goal_upper", "Current goal, upper end", None, 0.0, 1e12).group("Compare with"),
        ],
        level: 0.95,
        examples: &[Example {
            name: "buskin",
            title: "Buskin River sockeye, 1990–2017",
            note: "Weir counts, for illustration: this stock's real goal rests on its spawner–recruit curve. \
               Data: Alaska Department of Fish and Game.",
            tables: &[("escapements", include_str!("../../../examples/percentile-goal/buskin.csv"))],
            options: &[("s_msy", "6530"), ("goal_lower", "5000"), ("goal_upper", "8000")],
        }],
        published: &[],
        slow: false,
        run,
    };

fn run(inputs: &Inputs, report: &mut Report) -> Result<()> {
    let options = &inputs.options;
    let history = read(inputs.table("escapements")?, report)?;
    let sorted = Sorted::new(history.iter().map(|(_, fish)| *fish).collect());
    let conditions = Conditions {
        contrast: sorted.quantile(1.0) / sorted.quantile(0.0),
        high_error: options.text("measurement_error") == "high",
        high_harvest: options.text("harvest") == "high",
    };
    let rule = RULES.iter().find(|rule| rule.name == options.text("rule")).unwrap_or(conditions.rule());
    let (s_msy, current) = (options.optional_number("s_msy"), Goal::from_options(options)?);
    Outcome { history, sorted, conditions, rule, s_msy, current }.write(report);
    Ok(())
}

fn read(table: &Table, report: &mut Report) -> Result<Vec<(i32, f64)>> {
    if table.rows().len() > MOST_YEARS {
        return Err(table.error(format!("There are more than {MOST_YEARS} rows."), "Give one row for each year."));
    }
    let (mut history, mut blank) = (Vec::new(), Vec::new());
    for row in table.rows() {
        let year = row.need("year", Row::year)?;
        match row.number("escapement") {
            Some(fish) => history.push((year, fish)),
            None => blank.push(year),
        }
    }
    let refuse = |problem: &str, remedy: &str| Err(table.error(problem, remedy).in_column("escapement"));
    if history.len() < FEWEST_YEARS {
        return refuse("Too few years have an escapement.", &format!("Give at least {FEWEST_YEARS}."));
    }
    if history.iter().all(|(_, fish)| *fish == history[0].1) {
        return refuse("Every escapement is the same, so there is no range to give.", "Check the column.");
    }
    if !blank.is_empty() {
        report.note(format!("Left out for want of an escapement: {}.", sentence_list(blank)));
    }
    history.sort_by_key(|(year, _)| *year);
    Ok(history)
}

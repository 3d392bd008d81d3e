//! Abundance from a two-event mark–recapture experiment.

#[cfg(test)]
mod coverage;
pub(super) mod estimator;
pub(super) mod experiments;
mod likelihood;
mod results;

use super::{Example, Inputs, Method, OptionSpec, Question};
use crate::error::Result;
use crate::report::Report;
use crate::table::TableSpec;
use estimator::Estimator;
use results::Outcome;

pub(super) static METHOD: Method = Method {
    name: "mark-recapture",
    title: "Mark–recapture",
    question: Question::HowMany,
    summary: "Estimates abundance from the fish marked, the fish examined later, and the marks found among them.",
    tables: &[
        TableSpec::new(
            "experiments",
            "Experiments",
            "One row for each experiment, with the fish marked, examined and recaptured.",
            experiments::COLUMNS,
        )
        .unique(&["year", "label"])
        .form(&["marked", "examined", "recaptured", "marked_se"]),
        experiments::RADIO_TAGS,
    ],
    options: &[
        OptionSpec::choice(
            "estimator",
            "Estimator",
            &[("chapman", "Chapman"), ("bailey", "Bailey"), ("petersen", "Petersen")],
        )
        .help("Chapman when no fish is examined twice; Bailey when one can be."),
        OptionSpec::choice(
            "interval",
            "Interval",
            &[("profile", "Profile likelihood"), ("normal", "Normal"), ("fraction", "Normal on the marked fraction")],
        )
        .help("The normal intervals are for checking a report that used them."),
    ],
    level: 0.95,
    examples: &[
        Example {
            name: "russian-river",
            title: "Russian River sockeye, 2006–2008",
            note: "Late-run sockeye salmon tagged in the Kenai River and recovered at the Russian River weir. \
                   Data: Alaska Department of Fish and Game.",
            tables: &[("experiments", include_str!("../../../examples/mark-recapture/russian-river.csv"))],
            options: &[("estimator", "bailey")],
        },
        Example {
            name: "single",
            title: "A single experiment",
            note: "Russian River sockeye salmon in 2008, from the published number of marks. \
                   Data: Alaska Department of Fish and Game.",
            tables: &[("experiments", "marked,examined,recaptured,marked_se\n433,46638,218,22\n")],
            options: &[("estimator", "bailey")],
        },
    ],
    published: &[],
    slow: false,
    run,
};

fn run(inputs: &Inputs, report: &mut Report) -> Result<()> {
    let estimator = match inputs.options.text("estimator") {
        "bailey" => Estimator::Bailey,
        "petersen" => Estimator::Petersen,
        _ => Estimator::Chapman,
    };
    let level = inputs.level();
    let experiments = experiments::read(inputs.table("experiments")?, inputs.optional("radio_tags"))?;
    let outcomes: Vec<Outcome> = experiments
        .iter()
        .enumerate()
        .map(|(done, experiment)| {
            inputs.host.progress("Profiling", done as f64 / experiments.len() as f64);
            let sample = &experiment.sample;
            let profile = likelihood::profile(estimator, sample, level);
            let interval = match inputs.options.text("interval") {
                "normal" => estimator.normal_interval(sample, level),
                "fraction" => estimator::fraction_interval(sample, level),
                _ => likelihood::interval(&profile),
            };
            Outcome {
                experiment,
                abundance: estimator.abundance(sample, &experiment.label("Recaptures")),
                profile,
                interval,
            }
        })
        .collect();
    results::write(report, estimator, &outcomes, level);
    Ok(())
}

//! The method's tables, options and examples.

use super::options::IntervalFrom;
use crate::fishery::tagging::estimator::Estimator;
use crate::fishery::tagging::{columns, reviews};
use crate::fishery::{lexicon, stocks};
use crate::method::{Example, Method, OptionSpec, Topic};

pub(crate) static METHOD: Method = Method {
    name: "mark-recapture",
    title: "Mark–recapture",
    question: Topic::HowMany,
    summary: "Estimates abundance from the fish marked, the fish examined later, and the marks found among them.",
    tables: &[
        lexicon::table(
            "experiments",
            "Experiments",
            "One row for each experiment, with the fish marked, examined and recaptured.",
            &columns::WITH_HISTORIES,
        )
        .holds("mark–recapture counts")
        .unique(&["year", "label", "history"])
        .reviews(&[reviews::symbols, reviews::histories, reviews::strata])
        .form(&["marked", "examined", "recaptured", "marked_se"]),
        columns::RADIO_TAGS,
        stocks::table("A mixture analysis of the tagged fish, in place of the column stock_proportion."),
    ],
    options: &[
        OptionSpec::one_of::<Estimator>("Estimator")
            .help("Chapman when no fish is examined twice; Bailey when one can be."),
        OptionSpec::one_of::<IntervalFrom>("Interval")
            .help("The normal intervals are for checking a report that used them."),
        stocks::STOCK,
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
    write_up: include_str!("write_up.txt"),
};

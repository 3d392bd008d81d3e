//! The method's tables, options and examples.

use super::options::IntervalFrom;
use crate::fishery::lexicon;
use crate::method::{Example, Method, OptionSpec, Topic};
use table::{ColumnSpec, Kind, TableSpec};

const INPUTS: TableSpec = lexicon::table(
    "inputs",
    "Inputs",
    "One row for each named number, with its SE or CV. A number with neither is exact.",
    &[
        ColumnSpec::new("name", Kind::Text, "Letters, digits, dots and underscores.").means(&[lexicon::INPUT]),
        ColumnSpec::new("value", Kind::Number, "The estimate.").uncertain().means(&[lexicon::ESTIMATE]),
        ColumnSpec::new("se", Kind::Amount, "Its standard error.").optional().means(&[lexicon::STANDARD_ERROR]),
        ColumnSpec::new("cv", Kind::Amount, "Its coefficient of variation, such as 0.15.").optional(),
        ColumnSpec::new("distribution", Kind::Text, "For the simulation: normal if blank, or lognormal.").optional(),
    ],
)
.holds("named values")
.named_rows();

const FORMULAS: TableSpec = lexicon::table(
    "formulas",
    "Formulas",
    "One row for each result. A formula may use inputs, other formulas, + - * / ^, ln, exp, sqrt and sum.",
    &[
        ColumnSpec::new("name", Kind::Text, "What the result is called.").means(&[lexicon::OUTPUT]),
        ColumnSpec::new("formula", Kind::Text, "Such as harvest / (harvest + escapement).")
            .means(&[lexicon::EXPRESSION]),
    ],
)
.named_rows();

const CORRELATIONS: TableSpec = lexicon::table(
    "correlations",
    "Correlations",
    "One row for each pair of inputs that are not independent.",
    &[
        ColumnSpec::new("first", Kind::Text, "An input's name.").means(&[lexicon::FIRST]),
        ColumnSpec::new("second", Kind::Text, "Another input's name.").means(&[lexicon::SECOND]),
        ColumnSpec::new("correlation", Kind::Number, "From -1 to 1.").means(&[lexicon::CORRELATION]),
    ],
)
.named_rows()
.optional();

pub(crate) static METHOD: Method = Method {
    name: "formula",
    title: "Formula sheet",
    question: Topic::HowSure,
    summary: "Carries the standard errors of named inputs through your own formulas, and checks them by simulation.",
    tables: &[INPUTS, FORMULAS, CORRELATIONS],
    options: &[
        OptionSpec::one_of::<IntervalFrom>("Interval"),
        OptionSpec::whole("draws", "Draws", Some(20_000.0), 5_000.0, 100_000.0)
            .help("How many sets of inputs to simulate.")
            .group("Simulation"),
        OptionSpec::SEED,
    ],
    level: 0.95,
    examples: &[
        Example {
            name: "buskin",
            title: "Buskin River exploitation rates, 2014",
            note: "Sockeye salmon. Each harvest is also part of the run that it is divided by. \
                   Data: Alaska Department of Fish and Game.",
            tables: &[
                ("inputs", include_str!("../../../examples/formula/buskin-inputs.csv")),
                ("formulas", include_str!("../../../examples/formula/buskin-formulas.csv")),
            ],
            options: &[],
        },
        Example {
            name: "russian-river",
            title: "Russian River abundance, 2006",
            note: "Bailey's estimate of late-run sockeye salmon, with a binomial SE for the recaptures. \
                   Data: Alaska Department of Fish and Game.",
            tables: &[
                ("inputs", include_str!("../../../examples/formula/russian-river-inputs.csv")),
                ("formulas", include_str!("../../../examples/formula/russian-river-formulas.csv")),
            ],
            options: &[],
        },
    ],
    published: &[],
    slow: false,
    write_up: include_str!("write_up.txt"),
};

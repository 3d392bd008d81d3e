//! The method's tables, options and examples.

use super::reviews::fish_numbers;
use crate::fishery::ages::stratified::Design;
use crate::fishery::daily::series;
use crate::fishery::{ages, lexicon};
use crate::method::{Example, Method, OptionSpec, Topic};
use table::{ColumnSpec, Concept, Kind, SettingSpec, TableSpec};

const fn label(name: &'static str, help: &'static str, concepts: &'static [&Concept]) -> ColumnSpec {
    ColumnSpec::new(name, Kind::Text, help).optional().means(concepts)
}

const YEAR: ColumnSpec =
    ColumnSpec::new("year", Kind::Year, "The year, where the dates do not give it.").optional().means(lexicon::YEARS);

const SPECIES: ColumnSpec = label("species", "The species, where the table has several.", &[]);

const COMPONENT: ColumnSpec =
    label("component", "The part of the run, such as a weir or a fishery.", &[lexicon::COMPONENT, lexicon::SITE]);

const STRATUM: ColumnSpec = label("stratum", "The name of the period or area.", &[lexicon::STRATUM, lexicon::WEEK]);

const DATE: ColumnSpec =
    ColumnSpec::new("date", Kind::Date, "The day, or a range of days.").optional().means(&[lexicon::DATE]);

pub(super) const SEXES: SettingSpec = SettingSpec {
    name: "sexes",
    title: "Sex by number",
    values: &[("male-first", "1 is male and 2 is female"), ("female-first", "1 is female and 2 is male")],
};

const SAMPLES: TableSpec = lexicon::table(
    "samples",
    "Samples",
    "One row for each fish, or for each class of fish with its count. Leave blank what is not known.",
    &[
        label("age", "A European age such as 1.3 or 13, or a total age such as 5.", &[lexicon::AGE])
            .heads(ages::is_age),
        label("sex", "F or M.", &[lexicon::SEX]),
        ColumnSpec::new("count", Kind::Count, "The fish sampled in this class. Without it, each row is one fish.")
            .optional()
            .means(&[lexicon::SAMPLED, lexicon::NUMBER, lexicon::COUNT]),
        ColumnSpec::new("females", Kind::Count, "The females in this class, in place of sex and count.")
            .optional()
            .means(&[lexicon::FEMALES]),
        ColumnSpec::new("males", Kind::Count, "The males in this class.").optional().means(&[lexicon::MALES]),
        ColumnSpec::new("length", Kind::Amount, "The fish's length, in any one unit.")
            .optional()
            .means(&[lexicon::LENGTH])
            .usually(200.0, 1300.0),
        label("freshwater_age", "Winters in fresh water, in place of age.", &[lexicon::FRESHWATER_AGE]),
        label("saltwater_age", "Winters at sea, in place of age.", &[lexicon::OCEAN_AGE]),
        label("age_error", "A scale error code. A fish with one counts as unaged.", &[lexicon::AGE_ERROR]),
        DATE,
        STRATUM,
        COMPONENT,
        YEAR,
        SPECIES,
    ],
)
.holds("sampled fish")
.about(&["age", "sex", "length", "females", "males", "saltwater_age"])
.one_series(lexicon::STOCKS)
.settings(&[ages::AGES, ages::WHOLE_AGES, ages::FRESHWATER, SEXES])
.reviews(&[fish_numbers]);

const STRATA: TableSpec = lexicon::table(
    "strata",
    "Totals or daily counts",
    "The fish that the samples were drawn from: one total, one for each stratum, or a count for each day.",
    &[
        ColumnSpec::new("total", Kind::Net, "The fish counted or estimated.").uncertain().means(&[
            lexicon::COUNT,
            lexicon::WEIR,
            lexicon::ESCAPEMENT,
            lexicon::HARVEST,
            lexicon::NUMBER,
        ]),
        DATE,
        STRATUM,
        COMPONENT,
        YEAR,
        SPECIES,
    ],
)
.one_series(lexicon::STOCKS)
.settings(&[series::COUNTS_ARE])
.optional();

pub(crate) static METHOD: Method = Method {
    name: "age-composition",
    title: "Age, sex and length",
    question: Topic::WhatAges,
    summary: "Estimates the share and number of fish of each age and sex, and their lengths, from scale samples.",
    tables: &[SAMPLES, STRATA],
    options: &[
        OptionSpec::text("species", "Species", None).help("Needed when the tables hold several."),
        OptionSpec::whole("year", "Year", None, 0.0, 9999.0).help("Leave it empty for every year."),
        OptionSpec::text("component", "Lead with", None)
            .help("The part of the run that the headlines are about. Left empty, it is the first listed."),
        OptionSpec::list("breaks", "Strata start on", None)
            .help("The first day of each new stratum, such as 16 June; 1 July."),
        OptionSpec::whole("stratum_days", "Days in a stratum", None, 1.0, 366.0)
            .help("Strata of one length, from the first date or from a single break."),
        OptionSpec::date("season_start", "A season starts on", None)
            .help("For a run that goes on past New Year. Left empty, it is told from the dates.")
            .group("Weighting"),
        Design::UNSAMPLED,
        Design::FEWEST_SAMPLES,
        Design::FINITE_POPULATION,
        OptionSpec::switch("weight_lengths", "Weight mean lengths by stratum", true).group("Weighting"),
        OptionSpec::list("error_codes", "More scale error codes", None)
            .help("Entries in the age column that mean unaged.")
            .group("Reading ages"),
    ],
    level: 0.95,
    examples: &[
        Example {
            name: "buskin",
            title: "Buskin River sockeye, 2014",
            note: "Fish sampled from the subsistence harvest and at the weir. The report weights the weir's samples by \
                   periods that it does not print, so its weir estimates differ a little. Data: Alaska Department of Fish and Game.",
            tables: &[
                ("samples", include_str!("../../../examples/age-composition/buskin-samples.csv")),
                ("strata", "year,component,total\n2014,subsistence,6290\n2014,weir,13976\n"),
            ],
            options: &[],
        },
        Example {
            name: "weir",
            title: "One row for each fish, with daily counts (simulated)",
            note: "Simulated sockeye salmon, with older fish early in the run.",
            tables: &[
                ("samples", include_str!("../../../examples/age-composition/simulated-fish.csv")),
                ("strata", include_str!("../../../examples/age-composition/simulated-counts.csv")),
            ],
            options: &[("breaks", "16 June; 1 July")],
        },
    ],
    published: &[("number", "abundance")],
    slow: false,
    write_up: include_str!("write_up.txt"),
};

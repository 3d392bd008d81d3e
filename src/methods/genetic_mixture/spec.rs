//! The method's tables, options and example.

use super::files::recognise;
use super::options::{HalfCalls, PriorFrom, SweepBy};
use super::sampler::{MOST_CHAINS, Model};
use crate::fishery::lexicon;
use crate::method::{Example, Method, OptionSpec, Topic};
use table::{ColumnSpec, Kind, TableSpec};

const POPULATION: ColumnSpec =
    ColumnSpec::new("population", Kind::Text, "Its name in the baseline.").means(&[lexicon::POPULATION]);
const GROUP: ColumnSpec = ColumnSpec::new("group", Kind::Text, "The reporting group.").means(&[lexicon::GROUP]);
const MIXTURE: ColumnSpec =
    ColumnSpec::new("mixture", Kind::Text, "The mixture's name.").means(&[lexicon::MIXTURE, lexicon::STRATUM]);

pub(super) const TABLES: &[TableSpec] = &[
    lexicon::table(
        "baseline",
        "Baseline",
        "Fish of known origin: a table as for rubias, a GENEPOP file, or a BAYES .bse file.",
        &[],
    )
    .raw()
    .holds("genotypes of fish of known origin")
    .recognised_by(recognise::baseline),
    lexicon::table(
        "mixture",
        "Mixtures",
        "Fish of unknown origin, in one mixture or many: a table as for rubias, a GENEPOP file, or a BAYES .mix file.",
        &[],
    )
    .raw()
    .holds("genotypes of a mixture")
    .recognised_by(recognise::mixture),
    lexicon::table(
        "groups",
        "Reporting groups",
        "One row for each population. It replaces any groups that the baseline gives.",
        &[POPULATION, GROUP],
    )
    .optional()
    .named_rows()
    .unique(&["population"]),
    lexicon::table(
        "strata",
        "Strata",
        "One row for each mixture, with the harvest or CPUE that it represents.",
        &[
            MIXTURE.means(&[lexicon::MIXTURE, lexicon::STRATUM, lexicon::POPULATION]),
            ColumnSpec::new("harvest", Kind::Amount, "Fish harvested in the stratum.")
                .optional()
                .uncertain()
                .means(&[lexicon::HARVEST]),
            ColumnSpec::new("cpue", Kind::Amount, "Its summed CPUE, where there is no harvest.")
                .optional()
                .uncertain()
                .means(&[lexicon::CPUE, lexicon::CUMULATIVE_CPUE]),
            ColumnSpec::new("dates", Kind::Date, "Its dates, which put the strata in order.")
                .optional()
                .means(&[lexicon::DATE]),
            ColumnSpec::new("year", Kind::Year, "Strata are added up within each year.")
                .means(lexicon::YEARS)
                .optional(),
            ColumnSpec::new("fishery", Kind::Text, "A step-wise prior stays within one fishery.").optional(),
        ],
    )
    .optional()
    .unique(&["mixture"]),
    lexicon::table(
        "priors",
        "Priors",
        "One row for each group, or for each population, with the share expected of it.",
        &[
            GROUP.optional(),
            POPULATION.optional(),
            ColumnSpec::new("prior", Kind::Amount, "Its weight. The weights are scaled to sum to 1.")
                .means(&[lexicon::PRIOR]),
            MIXTURE.optional(),
        ],
    )
    .optional()
    .named_rows()
    .unique(&["group", "population", "mixture"]),
    lexicon::table("control", "BAYES control file", "Needed with a .bse or .mix file.", &[])
        .optional()
        .raw()
        .holds("a BAYES control file")
        .recognised_by(recognise::control),
    lexicon::table(
        "rerun",
        "Re-run genotypes",
        "Mixture fish genotyped a second time, under the same names, to measure the error rate.",
        &[],
    )
    .optional()
    .raw(),
];

const QUALITY: &str = "Quality control";
const SIMULATION: &str = "Simulation";

pub(super) const OPTIONS: &[OptionSpec] = &[
    OptionSpec::one_of::<Model>("Model")
        .help("The full model lets the mixture's fish update the baseline's allele frequencies."),
    OptionSpec::one_of::<PriorFrom>("Prior"),
    OptionSpec::switch("stepwise", "Step-wise prior", false)
        .help("Each stratum after the first takes the one before as its prior."),
    OptionSpec::number("prior_floor", "Least prior for a group", Some(0.01), 1e-6, 0.5)
        .help("For step-wise priors, and for those given by group in a table.")
        .group(SIMULATION),
    OptionSpec::whole("sweeps", "Sweeps in each chain", Some(10_000.0), 100.0, 1e6)
        .help("Burn-in included.")
        .group(SIMULATION),
    OptionSpec::whole("chains", "Chains", Some(4.0), 1.0, MOST_CHAINS as f64).group(SIMULATION),
    OptionSpec::number("burn_in", "Burn-in", Some(0.5), 0.0, 0.9)
        .help("The share of each chain to discard.")
        .group(SIMULATION),
    OptionSpec::SEED,
    OptionSpec::one_of::<SweepBy>("Sweep")
        .help("The plain sweep draws from the same posterior, slowly, as a check.")
        .group(SIMULATION),
    OptionSpec::number("min_scored", "Least share of loci scored", Some(0.8), 0.0, 1.0)
        .help("A mixture fish with less is left out.")
        .group(QUALITY),
    OptionSpec::switch("drop_duplicates", "Leave out duplicates", true).group(QUALITY),
    OptionSpec::number("duplicate_match", "Share of loci alike in a duplicate", Some(0.95), 0.8, 1.0)
        .group(QUALITY)
        .when("drop_duplicates", &["true"]),
    OptionSpec::list("drop_loci", "Loci to leave out", None).group(QUALITY),
    OptionSpec::list("haploid_loci", "Haploid loci", None)
        .help("Only for those that the baseline writes as homozygotes.")
        .group(QUALITY),
    OptionSpec::list("swap_loci", "Loci with swapped alleles", None)
        .help("The mixture's two alleles are exchanged at each.")
        .group(QUALITY),
    OptionSpec::list("keep_loci", "Loci known to be coded alike", None)
        .help("No question is asked when their allele frequencies do not fit.")
        .group(QUALITY),
    OptionSpec::list("keep_alleles", "Marks that are alleles", None)
        .help("For any that would be read as no call, such as 0 or N.")
        .group(QUALITY),
    OptionSpec::one_of::<HalfCalls>("Genotypes with one allele of two").group(QUALITY),
    OptionSpec::whole("proof_fish", "Fish in each proof test", Some(200.0), 1.0, 2_000.0).group(QUALITY),
    OptionSpec::action("screens", "Screen the baseline").help("Hardy–Weinberg proportions, linkage and pairwise F_ST."),
    OptionSpec::action("proof_tests", "Run proof tests")
        .help("Takes each group's fish out of the baseline and estimates them as a mixture."),
    OptionSpec::action("self_assignment", "Self-assign the baseline")
        .help("Assigns each baseline fish, leaving it out of its population."),
];

pub(super) const EXAMPLES: &[Example] = &[Example {
    name: "simulated",
    title: "A simulated fishery",
    note: "Simulated data: eight populations in four groups, and four weeks of harvest. No real fish or river is shown.",
    tables: &[
        ("baseline", include_str!("../../../examples/genetic-mixture/baseline.csv")),
        ("mixture", include_str!("../../../examples/genetic-mixture/mixture.csv")),
        ("strata", include_str!("../../../examples/genetic-mixture/strata.csv")),
    ],
    options: &[],
}];

pub(crate) static METHOD: Method = Method {
    name: "genetic-mixture",
    title: "Genetic stock identification",
    question: Topic::WhichStocks,
    summary: "Estimates each stock's share of a mixed catch from its genotypes and a baseline of known fish.",
    tables: TABLES,
    options: OPTIONS,
    level: 0.9,
    examples: EXAMPLES,
    published: &[],
    slow: true,
    write_up: include_str!("write_up.txt"),
};

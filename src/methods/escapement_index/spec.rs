//! The method's table, option and example.

use crate::fishery::components::names::{names_a_harvest, not_fish, speaks_of};
use crate::fishery::lexicon;
use crate::fishery::spellings::SPELLINGS;
use crate::fishery::streams::STREAM;
use crate::fishery::vocabulary::names_a_stream;
use crate::method::{Example, Method, OptionSpec, Topic};
use table::{Candidate, ColumnSpec, Draft, Judgement, Kind, TableSpec, has_word, speaks_of_a_sum};

/// Agencies print the index beside its streams, and it must not be added to them.
fn only_streams(draft: &Draft) -> Vec<Judgement> {
    let streams = || draft.columns.iter().filter(|column| column.is_other());
    let check = |column: &Candidate| {
        let ask = |doubt: String, leaves_out: bool| {
            let mut choices = vec![column.confirming(format!("{} is a stream", column.quoted())), column.ignoring()];
            choices.rotate_left(usize::from(leaves_out));
            Judgement::Open(
                format!("{} {doubt}. It is {}.", column.quoted(), if leaves_out { "left out" } else { "used" }),
                choices,
            )
        };
        let says_so = speaks_of_a_sum(&column.header)
            || speaks_of(&column.header, &[lexicon::INDEX, lexicon::STATISTIC]) && !names_a_stream(&column.header);
        let is_other_figure =
            names_a_harvest(&column.header) || has_word(&column.header, &["survey", "surveyed", "goal", "run"]);
        let sum = streams().find(|own| own.is(column))?.parts(&mut streams());
        match (not_fish(column), sum) {
            (Some(why), _) => Some(ask(format!("seems to be {why}"), true)),
            (_, Some((parts, is_firm))) if parts.len() > 1 && (is_firm || says_so) => {
                Some(column.aside(Candidate::sum_text(&parts)))
            }
            _ if !names_a_stream(&column.header) && is_other_figure => {
                Some(ask("does not seem to be a stream".into(), true))
            }
            _ if says_so => Some(ask("may sum up the streams".into(), true)),
            (_, Some((parts, _))) => {
                Some(ask(format!("is {}, which may be chance", Candidate::sum_text(&parts)), false))
            }
            _ => None,
        }
    };
    // One at a time, since sums may hold sums.
    streams().filter(|column| !column.is_chosen).find_map(check).into_iter().collect()
}

const COUNTS: TableSpec = lexicon::table(
    "counts",
    "Counts by stream",
    "A row for each year and a column for each stream, or a row for each count. Leave a missed stream blank.",
    &[
        ColumnSpec::new("year", Kind::Year, "The year of the survey.").means(&[
            lexicon::YEAR,
            lexicon::RUN_YEAR,
            lexicon::BROOD_YEAR,
        ]),
        STREAM,
        ColumnSpec::new("count", Kind::Amount, "That stream's count, beside the column stream.")
            .optional()
            .means(&[lexicon::COUNT, lexicon::PEAK, lexicon::ESCAPEMENT, lexicon::NUMBER])
            .main()
            .beside(&["stream"])
            .uncertain(),
    ],
)
.others(
    ColumnSpec::new("stream's counts", Kind::Amount, "One stream's counts, headed by its name.")
        .uncertain()
        .likely(names_a_stream),
)
.about(&["stream", "stream's counts"])
.holds("counts on several streams")
.unique(&["year", "stream"])
.reviews(&[only_streams]);

pub(crate) static METHOD: Method = Method {
    name: "escapement-index",
    title: "Index of several streams",
    question: Topic::HowMany,
    summary: "Adds each year's counts on a set of streams into an index of escapement, and fills in the streams that were missed.",
    tables: &[COUNTS],
    options: &[
        OptionSpec::whole("one_year_at_a_time_from", "Fill one year at a time from", None, 1.0, 9_999.0).help(
            "From this year on, a new year never changes the earlier ones. Left empty, all years are filled together.",
        ),
        OptionSpec::list("renamed", "Streams that were renamed", None).help("Each as Old Creek=New Creek, or none."),
        OptionSpec::list("leave_out", "Streams left out", None).help("Their names, or none."),
        SPELLINGS,
    ],
    level: 0.95,
    examples: &[Example {
        name: "simulated",
        title: "Six simulated streams, 2001–2024",
        note: "Simulated peak counts, with about one in seven missed.",
        tables: &[("counts", include_str!("../../../examples/escapement-index/simulated.csv"))],
        options: &[],
    }],
    published: &[],
    slow: false,
    write_up: include_str!("write_up.txt"),
};

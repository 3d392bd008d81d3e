//! Reviews of a table whose open-ended columns are escapement indices.

use super::names::{names_a_harvest, names_no_fish, not_fish};
use crate::fishery::components::names::speaks_of;
use crate::fishery::lexicon;
use table::{Candidate, Draft, Judgement};

/// For a table of escapement indices: asks about one that is named like a harvest.
pub(crate) fn harvests_among_indices(draft: &Draft) -> Vec<Judgement> {
    let is_harvest = |column: &&Candidate| {
        column.is_other()
            && names_a_harvest(&column.header)
            && !speaks_of(&column.header, &[lexicon::WEIR, lexicon::SONAR, lexicon::INDEX])
    };
    let ask = |column: &Candidate| {
        let choices = vec![
            column.read_as("It is harvest", "+harvest"),
            column.confirming("It is an escapement index"),
            column.ignoring(),
        ];
        Judgement::Open(
            format!("{} sounds like a harvest, and is read as one and not as an index.", column.quoted()),
            choices,
        )
    };
    draft.unclaimed().filter(is_harvest).map(ask).collect()
}

/// An index may be in any unit, so only its values can show that it is none.
pub(crate) fn not_indices(draft: &Draft) -> Vec<Judgement> {
    let account = |column: &Candidate| {
        let why = not_fish(column)?;
        let choices = vec![column.confirming("It is an escapement index"), column.ignoring()];
        let is_plain = column.numbers().is_often_negative() || !names_no_fish(&column.header);
        Some(if is_plain {
            column.aside(why)
        } else {
            Judgement::Open(format!("{} is {why}, but is used as an escapement index.", column.quoted()), choices)
        })
    };
    draft
        .unclaimed()
        .filter(|column| column.is_other() && !speaks_of(&column.header, &[lexicon::CPUE, lexicon::INDEX]))
        .filter_map(account)
        .collect()
}

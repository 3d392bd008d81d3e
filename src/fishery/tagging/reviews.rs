//! Reviews of tagging data: the textbooks' symbols, capture histories, and periods of one experiment.

use crate::choice::Choice;
use crate::fishery::components::names::speaks_of;
use crate::fishery::lexicon;
use table::{Candidate, Draft, Judgement, has_word};

/// M, n and m, which differ only in case, and a catch that leaves out the recaptures.
pub(crate) fn symbols(draft: &Draft) -> Vec<Judgement> {
    let symbol = |letter: &str| {
        let is_it = |header: &str| {
            header
                .strip_prefix(letter)
                .is_some_and(|rest| matches!(rest.trim_start_matches('_'), "" | "h" | "i" | "j" | "t"))
        };
        draft.amounts().find(|column| !column.is_chosen && is_it(&column.header))
    };
    let is_free = |name: &str| {
        draft.named(name).is_none_or(|column| ["M", "m"].into_iter().filter_map(symbol).any(|own| own.is(column)))
    };
    let mut found: Vec<(&Candidate, &str)> = Vec::new();
    // Beside n1, or any other column of marks, a small m is the recaptures.
    let marks = symbol("M").filter(|_| is_free("marked")).or(draft.amounts().find(|column| column.header == "n1"));
    if let Some((marks, recaptures)) = marks
        .or(draft.named("marked").filter(|_| !is_free("marked")))
        .zip(symbol("m"))
        .filter(|_| is_free("recaptured"))
    {
        let rows = marks.numbers().values.iter().zip(&recaptures.numbers().values);
        if rows
            .clone()
            .all(|(marks, recaptures)| marks.zip(*recaptures).is_none_or(|(marks, recaptures)| recaptures <= marks))
        {
            found.extend([(marks, "marked"), (recaptures, "recaptured")]);
        }
    }
    let says_unmarked = |column: &&Candidate| !column.is_chosen && speaks_of(&column.header, &[lexicon::UNMARKED]);
    let unmarked = draft
        .named("examined")
        .map_or_else(|| draft.unclaimed().find(says_unmarked), |examined| Some(examined).filter(says_unmarked));
    if let Some(column) = unmarked.filter(|_| draft.named("unmarked").is_none() && draft.named("recaptured").is_some())
    {
        found.push((column, "unmarked"));
    }
    let is_paired = !found.is_empty() || draft.named("recaptured").is_some();
    if is_paired && draft.named("examined").or(draft.named("unmarked")).is_none() {
        let examined = symbol("n").or(symbol("C")).map(|column| (column, "examined"));
        found.extend(examined.or(symbol("u").map(|column| (column, "unmarked"))));
    }
    let read = |(column, name): (&Candidate, &str)| {
        Judgement::Settled(column.read_as(format!("{} is read as {name}", column.quoted()), name))
    };
    found.into_iter().map(read).collect()
}

/// 11, 10 and 01, of which a spreadsheet makes 1.
pub(crate) fn history(text: &str) -> Option<(bool, bool)> {
    match text.trim_matches(['\'', ';']) {
        "11" => Some((true, true)),
        "10" => Some((true, false)),
        "01" | "1" => Some((false, true)),
        _ => None,
    }
}

/// Finds a column of capture histories by what it holds, and the fish with each.
pub(crate) fn histories(draft: &Draft) -> Vec<Judgement> {
    let Some(column) = draft.named("history") else {
        let holds_them = |column: &&Candidate| {
            column.name().is_none() && !column.is_chosen && column.cells().all(|text| history(text).is_some())
        };
        let found = draft.columns.iter().find(holds_them).filter(|_| draft.named("recaptured").is_none());
        return found
            .map(|column| {
                Judgement::Settled(column.read_as(format!("{} holds capture histories", column.quoted()), "history"))
            })
            .into_iter()
            .collect();
    };
    let mut readings = Vec::new();
    if draft.named("frequency").is_none() && !draft.settings.gives("frequency") {
        let each = draft.settings.choice("Each row is one fish", "value.frequency", "1");
        let counts = draft.amounts().filter(|other| !other.is(column) && !other.is_chosen && other.is_whole());
        let counts: Vec<Choice> = counts
            .map(|other| other.read_as(format!("{} is the fish with each history", other.quoted()), "frequency"))
            .collect();
        readings.push(match (column.cells().count() <= 3, counts.len()) {
            (_, 0) => Judgement::Settled(each),
            (true, 1) => Judgement::Settled(counts[0].clone()),
            _ => Judgement::Open(
                "No column is known to hold the fish with each history, so each row is read as one fish.".into(),
                [each].into_iter().chain(counts).collect(),
            ),
        });
    }
    if !draft.settings.sums_repeats {
        let summed = draft.settings.choice("Fish with the same history are counted together", "repeats", "sum");
        readings.push(Judgement::Settled(summed.option(&draft.settings.option("once"), "none")));
    }
    readings
}

/// Rows that are weeks or size classes are strata of one experiment, and no row's estimate is the run.
pub(crate) fn strata(draft: &Draft) -> Vec<Judgement> {
    const STRATA: [&str; 14] = [
        "week", "wk", "statweek", "period", "stratum", "strata", "date", "day", "time", "month", "size", "sex", "age",
        "class",
    ];
    let is_stratum = |column: &&Candidate| {
        let is_varied = column.cells().any(|text| Some(text) != column.cells().next());
        // One date or week for each year only describes that year's experiment.
        let repeats = |name: &str| {
            draft.named(name).is_none_or(|key| key.cells().zip(key.cells().skip(1)).any(|(one, next)| one == next))
        };
        column.name().is_none()
            && !column.is_chosen
            && has_word(&column.header, &STRATA)
            && is_varied
            && repeats("year")
            && repeats("label")
    };
    let Some(column) = draft.columns.iter().find(is_stratum).filter(|_| !draft.settings.sums_repeats) else {
        return Vec::new();
    };
    let apart = if draft.named("year").is_some() && draft.named("label").is_none() { "label" } else { "ignore" };
    let choices = vec![
        column.read_as("They are separate experiments", apart),
        draft.settings.choice("Pool them", "repeats", "sum"),
        Choice::moving("Estimate them as strata", "stratified-mark-recapture", "recaptures"),
    ];
    let message = format!(
        "The rows differ in {}, so they may be strata of one experiment, to be pooled or stratified. Each is estimated on its own.",
        column.quoted()
    );
    vec![Judgement::Open(message, choices)]
}

//! Columns that may not be what they are read as.

use crate::choice::Choice;
use crate::order::distinct;
use table::{Candidate, Draft, Judgement};

/// Open-ended columns are events only where they hold 0s and 1s, and there is no history beside them.
pub(super) fn event_columns(draft: &Draft) -> Vec<Judgement> {
    let is_event = |column: &Candidate| {
        draft.named("history").is_none() && column.cells().all(|cell| ["", "-", "0", "1"].contains(&cell))
    };
    let rest: Vec<&Candidate> = draft.columns.iter().filter(|column| column.is_other() && !is_event(column)).collect();
    let rows = |history: &Candidate| (distinct(history.cells()).len(), history.cells().count());
    let is_summary = draft.named("history").map(rows).is_none_or(|(kinds, rows)| rows > 2 && 2 * kinds > rows);
    let is_count =
        |column: &&Candidate| !column.is_chosen && !is_numbering(column) && column.is_varied() && column.is_whole();
    let counts: Vec<&Candidate> = rest.iter().copied().filter(is_count).collect();
    if is_summary && draft.named("fish").is_none() && !counts.is_empty() {
        let all = |label: &str, name: &str| {
            counts.iter().fold(Choice::new(label), |choice, column| column.also_as(choice, name))
        };
        let mut choices = vec![all("They are numbers of fish", "+fish"), all("Each row is one fish", "ignore")];
        let is_likely = draft.named("history").is_some();
        choices.rotate_left(usize::from(!is_likely));
        let names = crate::text::sentence_list(counts.iter().map(|column| column.quoted()));
        let fate = if is_likely { "It is read as that" } else { "Each row is read as one fish" };
        return vec![Judgement::Open(format!("{names} may be the number of fish with each history. {fate}."), choices)];
    }
    rest.iter().map(|column| column.unused("not an event")).collect()
}

/// Events are numbered or dated, so a 0 or 1 under another kind of header may be a clip or a sex.
pub(super) fn stray_events(draft: &Draft) -> Vec<Judgement> {
    let events = || draft.columns.iter().filter(|column| column.is_other());
    let is_numbered = |column: &&Candidate| column.header.contains(|letter: char| letter.is_ascii_digit());
    let ask = |column: &Candidate| {
        let message = format!("{} is not headed like the events, and is left out.", column.quoted());
        Judgement::Open(message, vec![column.ignoring(), column.confirming("It is an event")])
    };
    let has_pattern = events().filter(is_numbered).count() > 1;
    events().filter(|column| has_pattern && !column.is_chosen && !is_numbered(column)).map(ask).collect()
}

/// Seber's n, m and R are the fish caught, recaptured and released. Beside n, a capital M is the marks at large.
pub(super) fn symbols(draft: &Draft) -> Vec<Judgement> {
    let symbol = |letter: &str| draft.amounts().find(|column| !column.is_chosen && column.header == letter);
    let Some((caught, recaptured)) = symbol("n").or(draft.named("caught")).zip(symbol("m")) else { return Vec::new() };
    let is_within = |part: &Candidate| part.beside(caught).all(|(part, whole)| part <= whole);
    let is_taken = draft.named("recaptured").is_some_and(|column| column.header != "R" || symbol("n").is_none());
    if is_taken || !is_within(recaptured) {
        return Vec::new();
    }
    let found = [(Some(caught), "caught"), (Some(recaptured), "recaptured"), (symbol("R"), "released")];
    let read = |(column, name): (Option<&Candidate>, &str)| {
        Some(Judgement::Settled(column?.read_as(format!("{} is read as {name}", column?.quoted()), name)))
    };
    found.into_iter().filter_map(read).collect()
}

fn is_numbering(column: &Candidate) -> bool {
    let rows = column.cells().count();
    rows > 12 && distinct(column.cells()).len() == rows
}

/// Rows of single fish repeat their histories, and never their tag numbers.
pub(super) fn tag_numbers(draft: &Draft) -> Vec<Judgement> {
    let repeats = |history: &Candidate| 2 * distinct(history.cells()).len() < history.cells().count();
    let is_single = draft.named("history").is_none_or(repeats);
    let ask = |column: &Candidate| {
        let message =
            format!("{} differs in every row, as tag numbers do. Each row is read as one fish.", column.quoted());
        Judgement::Open(message, vec![column.ignoring(), column.confirming("It is the number of fish")])
    };
    draft
        .named("fish")
        .filter(|column| !column.is_chosen && is_single && is_numbering(column))
        .map(ask)
        .into_iter()
        .collect()
}

/// Textbooks print the marks at large, which start at zero and grow.
pub(super) fn marks_at_large(draft: &Draft) -> Vec<Judgement> {
    let grows = |column: &&Candidate| {
        let marks = || column.numbers().filled();
        let is_rising = marks().zip(marks().skip(1)).all(|(one, next)| next >= one);
        !column.is_chosen
            && draft.named("at_large").is_none()
            && marks().next() == Some(0.0)
            && column.is_varied()
            && is_rising
    };
    let ask = |column: &Candidate| {
        let choices =
            vec![column.read_as("They are the marks at large", "at_large"), column.confirming("They are new marks")];
        Judgement::Open(
            format!("{} starts at zero and grows, so it is read as the marks at large.", column.quoted()),
            choices,
        )
    };
    draft.named("marked").filter(grows).map(ask).into_iter().collect()
}

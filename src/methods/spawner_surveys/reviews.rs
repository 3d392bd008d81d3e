//! An unused column that names the streams.

use crate::fishery::vocabulary::names_a_stream;
use table::{Candidate, Draft, Judgement};

/// Streams that are surveyed on different days would otherwise make one curve.
pub(super) fn unread_stream(draft: &Draft) -> Vec<Judgement> {
    let holds_streams = |column: &&Candidate| {
        let names = || column.cells().take(200);
        !column.is_chosen
            && column.name().is_none()
            && names().any(|name| Some(name) != names().next())
            && 2 * names().filter(|name| names_a_stream(name)).count() >= names().count()
    };
    let ask = |column: &Candidate| {
        let choices = vec![column.read_as("They are streams", "stream"), column.ignoring()];
        Judgement::Open(format!("{} seems to name the streams, and is read so.", column.quoted()), choices)
    };
    draft.columns.iter().filter(|_| draft.named("stream").is_none()).find(holds_streams).map(ask).into_iter().collect()
}

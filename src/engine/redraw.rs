//! Deciding whether a request can use the draws of the one before.

use crate::kept::Kept;
use crate::methods;
use crate::request::Request;

/// A finished run that sampled something.
pub(crate) struct LastFit {
    pub request: Request,
    pub kept: Kept,
}

impl LastFit {
    /// Whether `request` differs, if at all, only in how the draws are summarised.
    pub fn serves(&self, request: &Request) -> bool {
        let last = &self.request;
        (&last.method, &last.tables) == (&request.method, &request.tables)
            && methods::find(&last.method)
                .is_ok_and(|(method, _)| method.fitting(&last.options) == method.fitting(&request.options))
    }
}

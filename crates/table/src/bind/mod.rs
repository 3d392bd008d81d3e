//! Deciding which of the method's columns each of the user's is, by its header and its values together.

mod binder;
mod by_header;
mod by_values;
mod spreads;

use crate::findings::Findings;
use crate::settings::Settings;
use crate::shape::frame::Field;
use crate::spec::TableSpec;
use crate::usage::Use;
use binder::Binder;

/// What each field is used as, if anything. `chosen` comes from `Frame::chosen_names`.
pub(crate) fn bind(
    spec: &TableSpec,
    fields: &[Field],
    chosen: &[Option<&str>],
    keys: &[String],
    settings: &Settings,
    findings: &mut Findings,
) -> Vec<Option<Use>> {
    let mut binder = Binder::new(spec, fields, chosen, keys, settings);
    binder.covariates();
    by_header::whole(&mut binder, findings);
    by_values::keys(&mut binder, findings);
    by_header::in_part(&mut binder);
    by_values::by_order(&mut binder, findings);
    by_values::only_candidates(&mut binder, findings);
    binder.open_ended();
    binder.parts();
    spreads::bind(&mut binder, findings);
    binder.check(findings);
    binder.offer_headings(findings);
    binder.uses
}

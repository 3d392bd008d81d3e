//! Tracing each column to its cells.

use crate::settings::Settings;
use crate::shape::frame::{Field, Frame};
use crate::trace::Traced;
use crate::typed::table::{Table, Value};
use crate::usage::{Usage, Use};
use cells::number::is_number;

pub(crate) fn columns(
    frame: &Frame,
    uses: &[Option<Use>],
    keys: &[String],
    table: &Table,
    settings: &Settings,
) -> Vec<Traced> {
    let trace = |((field, used), key): ((&Field, &Option<Use>), &String)| {
        let header = field.header();
        let sense = used.as_ref().and_then(|used| match used.usage {
            Usage::Other => table.spec.others?.sense?(&header).map(String::from),
            Usage::Declared => Some(used.name.clone()),
            Usage::Published | Usage::Covariate | Usage::Spread(_) | Usage::Part => None,
        });
        let is_numeric = used.as_ref().map_or_else(|| field.mostly(is_number), |used| used.kind.is_numeric());
        let placed = field.entries.iter().filter(|_| field.position.is_some());
        Traced {
            name: used.as_ref().map(|used| used.name.clone()),
            scale: 1.0,
            cells: placed.map(|entry| (entry.row, entry.column)).collect(),
            values: field.entries.iter().map(|entry| entry.text.into()).collect(),
            roundings: Vec::new(),
            key: key.clone(),
            is_spare: table.spares().any(|spare| spare.key == *key),
            called: Vec::new(),
            places: if frame.across.is_empty() { field.columns.clone() } else { Vec::from_iter(field.position) },
            header,
            sense,
            is_numeric,
        }
    };
    let mut traced: Vec<Traced> = frame.fields.iter().zip(uses).zip(keys).map(trace).collect();
    for key in settings.named_columns() {
        frame.called(key).into_iter().for_each(|at| traced[at].called.push(key.into()));
    }
    traced
}

impl Traced {
    /// Takes the parsed values in place of the cells' text. A cell that could not be parsed keeps its text.
    pub(crate) fn take(&mut self, values: &[Value], scale: f64) {
        self.scale = scale;
        for (text, value) in self.values.iter_mut().zip(values) {
            if *value != Value::Missing || cells::number::is_missing(text) {
                *text = value.label();
            }
            self.roundings.push(if let Value::Number(number) = value { number.rounding } else { 0.0 });
        }
    }
}

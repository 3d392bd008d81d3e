//! Which cell of the grid each value came from.

use super::assign::{Role, Use};
use super::frame::{Field, Frame};
use super::number::is_number;
use super::typed::Value;
use super::{Settings, Table};
use serde::Serialize;

/// One column as it was read, before any rows or columns were added up.
#[derive(Clone, Serialize)]
pub(crate) struct Traced {
    pub header: String,
    /// What the method knows it by.
    pub name: Option<String>,
    /// The same for columns that mean the same, whatever their headers.
    pub sense: Option<String>,
    pub is_numeric: bool,
    /// What its cells are multiplied by.
    pub scale: f64,
    /// The row and column of each record's cell. Empty for a column that is made from headers, headings or a setting.
    pub cells: Vec<(u32, u32)>,
    /// Text that is the same for equal values, and empty for a missing one.
    pub values: Vec<String>,
    /// How far each number may be from what it was rounded from.
    pub roundings: Vec<f64>,
    #[serde(skip)]
    pub(super) key: String,
    #[serde(skip)]
    pub(super) is_spare: bool,
    /// The keys by which settings name it.
    #[serde(skip)]
    pub(super) called: Vec<String>,
    /// Its columns of the grid, or its row where the table runs across.
    #[serde(skip)]
    pub(super) places: Vec<usize>,
}

pub(super) fn columns(
    frame: &Frame,
    uses: &[Option<Use>],
    keys: &[String],
    table: &Table,
    settings: &Settings,
) -> Vec<Traced> {
    let trace = |((field, used), key): ((&Field, &Option<Use>), &String)| {
        let header = field.header();
        let sense = used.as_ref().and_then(|used| match used.role {
            Role::Other => table.spec.others?.sense?(&header).map(String::from),
            Role::Declared => Some(used.name.clone()),
            Role::Published | Role::Covariate | Role::Spread(_) | Role::Part => None,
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
            is_spare: table.spares.iter().any(|spare| spare.key == *key),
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
    pub(super) fn take(&mut self, values: &[Value], scale: f64) {
        self.scale = scale;
        for (text, value) in self.values.iter_mut().zip(values) {
            if *value != Value::Missing || super::number::is_missing(text) {
                *text = value.label();
            }
            self.roundings.push(if let Value::Number(number) = value { number.rounding } else { 0.0 });
        }
    }
}

//! Columns whose headers say nothing: known by what they hold, or by their order.

use crate::bind::Assigner;
use crate::findings::Findings;
use crate::names;
use crate::shape::calendar::is_month;
use crate::spec::ColumnSpec;
use crate::usage::Kind;
use cells::date;
use cells::number::is_number;
use cells::words::is_value;
use messages::error::quoted;
use messages::text::sentence_list;

impl Assigner<'_> {
    /// Years and dates show what they are, and so does a column of labels with an empty corner above it.
    pub(crate) fn by_content(&mut self, findings: &mut Findings) {
        for column in self.spec.columns {
            let holds = |at: &usize| {
                let (mut cells, unnamed) = (self.cells(*at), self.fields[*at].parts.is_empty());
                if column.kind == Kind::Date && self.chosen[*at].is_none() && names::squash(&self.headers[*at]) == "day"
                {
                    return self.fields.iter().any(is_month);
                }
                let open = self.chosen[*at].is_none() && (unnamed || column.required) && cells.clone().next().is_some();
                open && match column.kind {
                    Kind::Year => (*at == 0 || column.required) && cells.all(|text| names::as_year(text).is_some()),
                    Kind::Date => cells.all(|text| date::is_date(text) && !is_number(text)),
                    Kind::Text => unnamed && *at == 0 && !cells.any(is_value),
                    _ => false,
                }
            };
            if let ([at], true) = (&self.free().into_iter().filter(holds).collect::<Vec<_>>()[..], self.lacks(column)) {
                findings.note(format!(
                    "{} is read as {}, from what it holds.",
                    quoted(&self.headers[*at]),
                    column.name
                ));
                self.give(*at, column);
            }
        }
    }

    /// With no header, columns are taken in the method's order, but only when their number leaves no choice.
    pub(crate) fn by_order(&mut self, findings: &mut Findings) {
        let free: Vec<usize> =
            self.free().into_iter().filter(|at| self.chosen[*at].is_none() && !self.is_heading(*at)).collect();
        if free.is_empty() || self.fields.iter().any(|field| field.position.is_some() && !field.parts.is_empty()) {
            return;
        }
        let lacking = || self.spec.columns.iter().filter(|column| self.lacks(column));
        let required: Vec<&ColumnSpec> = lacking().filter(|column| column.required).collect();
        let in_form: Vec<&ColumnSpec> =
            self.spec.form.iter().filter_map(|name| lacking().find(|column| column.name == *name)).collect();
        let all = if self.spec.others.is_none() { lacking().collect() } else { Vec::new() };
        let Some(order) = [required, in_form, all].into_iter().find(|order| order.len() == free.len()) else {
            return findings.note("The table has no header, so its columns are known by their numbers.");
        };
        let guesses = sentence_list(
            free.iter()
                .zip(&order)
                .map(|(at, column)| format!("{} as {}", self.headers[*at].to_lowercase(), column.name)),
        );
        findings.warnings.push(format!(
            "Table \"{}\" has no header, so it is read with {guesses}. Check that this is right.",
            self.spec.name
        ));
        free.into_iter().zip(order).for_each(|(at, column)| self.give(at, column));
    }
}

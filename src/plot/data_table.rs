//! A figure's data as a table, for screen readers and spreadsheets.

use crate::report::figure::{Axis, Datum, Figure};
use crate::report::{Cell, Format, ResultTable};

pub(crate) fn data_table(figure: &Figure) -> ResultTable {
    let (x, y) = (&figure.x, &figure.y);
    let depth = Axis::new("Value", Format::Significant(3));
    type Read = fn(&Datum) -> Option<f64>;
    let candidates: [(&Axis, &str, Read); 7] = [
        (x, "", |datum| datum.x),
        (x, ", lower", |datum| datum.x_range?.0),
        (x, ", upper", |datum| datum.x_range?.1),
        (y, "", |datum| datum.y),
        (y, ", lower", |datum| datum.y_range?.0),
        (y, ", upper", |datum| datum.y_range?.1),
        (&depth, "", |datum| datum.z),
    ];
    let data = || figure.layers.iter().flat_map(|layer| layer.data.iter().map(move |datum| (layer, datum)));
    let columns: Vec<_> =
        candidates.into_iter().filter(|(_, _, read)| data().any(|(_, datum)| read(datum).is_some())).collect();
    let labelled = data().any(|(_, datum)| datum.text.is_some());

    let titles = columns.iter().map(|(axis, end, _)| format!("{}{end}", axis.title));
    let titles = ["Series".to_string()].into_iter().chain(titles).chain(labelled.then(|| "Label".into()));
    let mut table = ResultTable::new(&figure.name, figure.title.as_str(), titles);
    for (layer, datum) in data() {
        let values = columns.iter().map(|(axis, _, read)| read(datum).map_or(Cell::Empty, |value| cell(axis, value)));
        let label = labelled.then(|| Cell::text(datum.text.as_deref().unwrap_or_default()));
        table.push([Cell::text(&layer.label)].into_iter().chain(values).chain(label));
    }
    table
}

fn cell(axis: &Axis, value: f64) -> Cell {
    axis.categories.get(value.round() as usize).map_or(axis.format.cell(value), Cell::text)
}

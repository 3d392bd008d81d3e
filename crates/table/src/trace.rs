//! Which cell of the grid each value came from.

use serde::Serialize;

/// One column as it was read, before any rows or columns were added up.
#[derive(Clone, Serialize)]
pub struct Traced {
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
    pub(crate) key: String,
    #[serde(skip)]
    pub(crate) is_spare: bool,
    /// The keys by which settings name it.
    #[serde(skip)]
    pub(crate) called: Vec<String>,
    /// Its columns of the grid, or its row where the table runs across.
    #[serde(skip)]
    pub(crate) places: Vec<usize>,
}

//! The sheets of an xlsx, xls or ods workbook.

mod archive;
mod format;
mod ods;
mod package;
pub mod unreadable;
mod xls;
mod xlsx;

pub use format::shifted;

use crate::sheet::Sheet;
use messages::error::Result;
use package::Package;
use xlsx::Xlsx;

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";
pub enum Workbook<'a> {
    /// Each sheet is a part of its own, read when it is wanted.
    Parts(Box<Xlsx<'a>>),
    Whole(Vec<(String, Sheet)>),
}

pub fn is_workbook(data: &[u8]) -> bool {
    data.starts_with(ZIP) || data.starts_with(COMPOUND_FILE)
}

pub fn sheet_names(data: &[u8]) -> Result<Vec<String>> {
    Ok(Workbook::open(data)?.names())
}

impl<'a> Workbook<'a> {
    pub fn open(data: &'a [u8]) -> Result<Self> {
        if data.starts_with(COMPOUND_FILE) {
            return xls::sheets(data).map(Self::Whole);
        }
        let package = Package::open(data)?;
        Ok(if package.has("content.xml") {
            Self::Whole(ods::sheets(package)?)
        } else {
            Self::Parts(Xlsx::open(package)?.into())
        })
    }

    pub fn names(&self) -> Vec<String> {
        match self {
            Self::Parts(book) => book.sheets.iter().map(|(name, _)| name.clone()).collect(),
            Self::Whole(sheets) => sheets.iter().map(|(name, _)| name.clone()).collect(),
        }
    }

    /// Looks at the first `cells` of a sheet, or more. `None` if it cannot be read.
    pub fn glance<T>(&mut self, index: usize, cells: usize, look: impl FnOnce(&Sheet) -> T) -> Option<T> {
        match self {
            Self::Parts(book) => book.sheet(index, Some(cells)).ok().map(|sheet| look(&sheet)),
            Self::Whole(sheets) => Some(look(&sheets[index].1)),
        }
    }

    pub fn into_sheet(self, index: usize) -> Result<Sheet> {
        match self {
            Self::Parts(mut book) => book.sheet(index, None),
            Self::Whole(mut sheets) => Ok(sheets.swap_remove(index).1),
        }
    }
}

//! CSV, clipboard text and workbooks.

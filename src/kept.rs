//! The draws of the last fit, kept so that a change to how they are summarised needs no refit.

use crate::error::Result;
use std::any::Any;
use std::cell::RefCell;
use std::rc::Rc;

/// Results by name, all from the same tables.
#[derive(Default)]
pub(crate) struct Kept(RefCell<Vec<(String, Rc<dyn Any>)>>);

impl Kept {
    pub fn is_empty(&self) -> bool {
        self.0.borrow().is_empty()
    }

    /// What is kept under `name`, or else the result of `work`, which is then kept.
    pub fn recall<T: 'static>(&self, name: String, work: impl FnOnce() -> Result<T>) -> Result<Rc<T>> {
        if let Some(found) = self.find(&name).and_then(|found| found.downcast().ok()) {
            return Ok(found);
        }
        let result = Rc::new(work()?);
        self.0.borrow_mut().push((name, result.clone()));
        Ok(result)
    }

    fn find(&self, name: &str) -> Option<Rc<dyn Any>> {
        self.0.borrow().iter().find(|(own, _)| own == name).map(|(_, result)| result.clone())
    }
}

//! A bound on the work of styling, since some selectors and variables take exponential time.

use std::cell::Cell;

use crate::io::error::{Result, within};

#[derive(Debug)]
pub(super) struct Budget {
    steps: Cell<usize>,
    most: usize,
}

impl Budget {
    pub fn new(file_size: usize) -> Self {
        Self { steps: Cell::new(0), most: file_size.saturating_mul(20).saturating_add(20_000_000) }
    }

    /// Returns whether there was enough left.
    pub fn spend(&self, steps: usize) -> bool {
        self.steps.set(self.steps.get().saturating_add(steps));
        self.overdraft() == 0
    }

    pub fn overdraft(&self) -> usize {
        self.steps.get().saturating_sub(self.most)
    }

    pub fn check(&self) -> Result<()> {
        within(self.most, "steps of matching CSS selectors and resolving variables", self.steps.get())
    }
}

//! A new grid that has not been evaluated yet.

use std::cell::RefCell;

use crate::sudoku::{BLANK, Shape};

thread_local! {
    /// The memory of earlier children. Using it again is faster than allocating for every child.
    static SPARE: RefCell<Vec<Box<[u8]>>> = const { RefCell::new(Vec::new()) };
}

/// A grid that operations are still changing. `SearchContext::evaluate` makes an individual of it.
pub struct Child {
    pub(super) genes: Box<[u8]>,
}

impl Child {
    /// A child with arbitrary genes, which the caller must all overwrite.
    #[inline(always)]
    pub(super) fn uninitialised(shape: Shape) -> Self {
        match SPARE.with_borrow_mut(Vec::pop) {
            Some(genes) if genes.len() == shape.bytes() => Self { genes },
            _ => Self::allocate(shape),
        }
    }

    #[inline(always)]
    pub(super) fn copy_of(shape: Shape, genes: &[u8]) -> Self {
        let mut child = Self::uninitialised(shape);
        child.genes.copy_from_slice(genes);
        child
    }

    #[cold]
    fn allocate(shape: Shape) -> Self {
        Self { genes: vec![BLANK; shape.bytes()].into() }
    }

    pub fn genes(&self) -> &[u8] {
        &self.genes
    }
}

impl Drop for Child {
    #[inline(always)]
    fn drop(&mut self) {
        let genes = std::mem::take(&mut self.genes);
        SPARE.with_borrow_mut(|spare| spare.push(genes));
    }
}

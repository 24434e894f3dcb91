//! A new grid that has not been evaluated yet.

use std::cell::Cell;

use crate::sudoku::{BLANK, Shape};

thread_local! {
    /// The memory of the last two children that were dropped. Using it again is faster than allocating for every
    /// child, and few operations have more than two children at once.
    static SPARE: [Cell<Option<Box<[u8]>>>; 2] = const { [Cell::new(None), Cell::new(None)] };
}

/// A grid that operations are still changing. `SearchContext::evaluate` makes an individual of it.
pub struct Child {
    pub genes: Box<[u8]>,
}

impl Child {
    /// A child with arbitrary genes, which the caller must all overwrite.
    #[inline(always)]
    pub(super) fn uninitialised(shape: Shape) -> Self {
        match SPARE.try_with(|[first, second]| first.take().or_else(|| second.take())) {
            Ok(Some(genes)) if genes.len() == shape.bytes() => Self { genes },
            _ => Self::allocate(shape),
        }
    }

    #[inline(always)]
    pub fn copy_of(shape: Shape, genes: &[u8]) -> Self {
        let mut child = Self::uninitialised(shape);
        copy_genes(&mut child.genes, genes);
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
        keep_as_spare(std::mem::take(&mut self.genes));
    }
}

#[inline]
fn keep_as_spare(genes: Box<[u8]>) {
    // This fails only while the thread ends, and the memory is then simply freed.
    _ = SPARE.try_with(|[first, second]| {
        if let Some(older) = first.replace(Some(genes)) {
            second.set(Some(older));
        }
    });
}

/// The same as `copy_from_slice`. For a 9x9 the length is a constant, which spares the call of a library function.
#[inline(always)]
pub(super) fn copy_genes(target: &mut [u8], source: &[u8]) {
    const BYTES_OF_9X9: usize = Shape::CLASSIC.bytes();
    if source.len() == BYTES_OF_9X9 {
        // The compiler writes a copy out in full only if it is short, so there are two.
        target[..64].copy_from_slice(&source[..64]);
        target[64..BYTES_OF_9X9].copy_from_slice(&source[64..BYTES_OF_9X9]);
    } else {
        copy_any_length(target, source);
    }
}

/// If this were inlined, the compiler would merge the two cases of [`copy_genes`] again.
#[inline(never)]
fn copy_any_length(target: &mut [u8], source: &[u8]) {
    target.copy_from_slice(source);
}

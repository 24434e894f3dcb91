//! Runs a kernel with the widest vector instructions that this processor has.
//!
//! Kernels use integers only, so every instruction set gives the same run.

use fearless_simd::Level;

/// Compiles `$kernel` once for each instruction set and runs the best. What the kernel calls must be
/// `#[inline(always)]`, or it is compiled for the baseline set only. Keep the caller out of line, or
/// every copy is compiled again wherever that is inlined.
macro_rules! vectorised {
    ($simd:pat => $kernel:expr) => {
        fearless_simd::dispatch!($crate::simd::level(), $simd => $kernel)
    };
}
pub(crate) use vectorised;

#[inline]
pub fn level() -> Level {
    #[cfg(test)]
    if let Some(level) = testing::FORCED.get() {
        return level;
    }
    Level::new()
}

#[cfg(test)]
pub mod testing {
    use std::cell::Cell;

    use fearless_simd::Level;

    thread_local! {
        pub(super) static FORCED: Cell<Option<Level>> = const { Cell::new(None) };
    }

    /// The results of `work` on each instruction set that this processor can run.
    pub fn on_every_level<T>(mut work: impl FnMut() -> T) -> Vec<T> {
        let best = Level::new();
        let mut levels = vec![Level::baseline(), best];
        #[cfg(target_arch = "x86_64")]
        levels.extend(best.as_sse4_2().map(Level::Sse4_2).into_iter().chain(best.as_avx2().map(Level::Avx2)));
        let on_level = |level| {
            FORCED.set(Some(level));
            let result = work();
            FORCED.set(None);
            result
        };
        levels.into_iter().map(on_level).collect()
    }
}

//! Runs code with the widest vector instructions (SIMD) that this processor has.
//!
//! A *kernel* is a small piece of code that is compiled once for each instruction set, or *level*. A kernel must
//! give the same result on every level, so that a seed gives the same run on every computer.

use fearless_simd::Level;

/// Compiles `$kernel` once for each level, and runs the best one. What the kernel calls must be
/// `#[inline(always)]`, or it is compiled for the lowest level only.
#[cfg(not(target_arch = "x86_64"))]
macro_rules! vectorised {
    ($simd:pat => $kernel:expr) => {
        fearless_simd::dispatch!($crate::support::simd::level(), $simd => $kernel)
    };
}

/// The same for x86-64. The levels of old processors are kept out of line, so that choosing a new one costs only
/// one or two comparisons.
#[cfg(target_arch = "x86_64")]
macro_rules! vectorised {
    ($simd:pat => $kernel:expr) => {{
        use fearless_simd::Level::{Avx2, Avx512, Sse2, Sse4_2};
        match $crate::support::simd::level() {
            Avx512(simd) => vectorised!(@ simd, $simd => $kernel),
            Avx2(simd) => vectorised!(@ simd, $simd => $kernel),
            older => $crate::support::simd::out_of_line(|| match older {
                Sse4_2(simd) => vectorised!(@ simd, $simd => $kernel),
                Sse2(simd) => vectorised!(@ simd, $simd => $kernel),
                _ => unreachable!("every x86-64 has SSE2"),
            }),
        }
    }};
    (@ $token:ident, $simd:pat => $kernel:expr) => {
        fearless_simd::Simd::vectorize($token, #[inline(always)] || {
            let $simd = $token;
            $kernel
        })
    };
}
pub(crate) use vectorised;

/// Runs `work` in a function of its own, which keeps its code out of the caller.
#[cfg(target_arch = "x86_64")]
#[cold]
#[inline(never)]
pub fn out_of_line<T>(work: impl FnOnce() -> T) -> T {
    work()
}

/// The best level of this processor.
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

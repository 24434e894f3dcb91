//! Sets of small numbers, stored as the bits of an integer.
//!
//! Boards up to 25x25 use `u32`, which takes half the memory and so is faster. Larger boards use `u64`.

use std::fmt::Debug;
use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, Not};

use super::Values;

/// A set in which bit `n` says whether `n` is a member.
pub trait Set:
    Copy
    + Eq
    + Debug
    + Into<Values>
    + Not<Output = Self>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitAndAssign
    + BitOrAssign
{
    const EMPTY: Self;
    /// Every member is less than this.
    const CAPACITY: usize;

    /// The set with just this member.
    fn only(member: u32) -> Self;
    fn from_values(values: Values) -> Self;
    fn size(self) -> u32;
    fn lowest(self) -> u32;
    /// Whether it has exactly one member.
    fn is_single(self) -> bool;
}

macro_rules! set {
    ($bits:ty) => {
        impl Set for $bits {
            const EMPTY: Self = 0;
            const CAPACITY: usize = Self::BITS as usize;

            #[inline(always)]
            fn only(member: u32) -> Self {
                Self::wrapping_shl(1, member)
            }

            #[inline(always)]
            fn from_values(values: Values) -> Self {
                values as Self
            }

            #[inline(always)]
            fn size(self) -> u32 {
                self.count_ones()
            }

            #[inline(always)]
            fn lowest(self) -> u32 {
                self.trailing_zeros()
            }

            // This takes fewer instructions than `is_power_of_two` on older x86-64 processors.
            #[inline(always)]
            fn is_single(self) -> bool {
                let below = self.wrapping_sub(1);
                self ^ below > below
            }
        }
    };
}
set!(u32);
set!(u64);

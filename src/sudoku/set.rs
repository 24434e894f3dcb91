//! Sets of values or positions in two widths, for the hot loops. The narrow one halves their memory.

use std::fmt::Debug;
use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, Not};

use super::Values;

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
    /// How many members there is room for.
    const ROOM: usize;

    fn only(member: u32) -> Self;
    fn narrowed(values: Values) -> Self;
    fn size(self) -> u32;
    fn lowest(self) -> u32;
    fn is_single(self) -> bool;
}

macro_rules! set {
    ($bits:ty) => {
        impl Set for $bits {
            const EMPTY: Self = 0;
            const ROOM: usize = Self::BITS as usize;

            #[inline(always)]
            fn only(member: u32) -> Self {
                Self::wrapping_shl(1, member)
            }

            #[inline(always)]
            fn narrowed(values: Values) -> Self {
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

            /// In fewer instructions than `is_power_of_two` on a baseline x86-64.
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

//! What is written in one cell, before the alphabet is known.

use std::borrow::Cow;
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Number(u8),
    /// Counted from 0 for A.
    Letter(u8),
    /// A sign that stands for a blank, such as `.`.
    Blank(u8),
    /// An empty field.
    Nothing,
    Unreadable,
}

static OF_BYTE: [Mark; 256] = {
    let mut marks = [Mark::Unreadable; 256];
    let mut byte = 0_u8;
    while byte < 128 {
        marks[byte as usize] = match byte {
            b'0'..=b'9' => Mark::Number(byte - b'0'),
            b'a'..=b'z' => Mark::Letter(byte - b'a'),
            b'A'..=b'Z' => Mark::Letter(byte - b'A'),
            b'.' | b'-' | b'_' | b'*' | b'+' | b'?' => Mark::Blank(byte),
            _ => Mark::Unreadable,
        };
        byte += 1;
    }
    marks
};

impl Mark {
    /// Stands for a blank on boards too small to need it as a value.
    pub const X: Self = Self::Letter(b'x' - b'a');

    pub fn of_byte(byte: u8) -> Self {
        OF_BYTE[usize::from(byte)]
    }

    pub fn of_char(c: char) -> Self {
        match c {
            '·' | '•' | '□' | '–' | '−' => Self::Blank(b'.'),
            '０'..='９' => Self::Number((c as u32 - '０' as u32) as u8),
            _ => u8::try_from(c).map_or(Self::Unreadable, Self::of_byte),
        }
    }

    /// The cell that a whole field stands for, such as `12`, `"."`, `5.0` or `null`.
    pub fn of_field(field: &str) -> Self {
        let field = field.trim().trim_matches(['"', '\'']).trim().replace('−', "-");
        let mut chars = field.chars();
        match (chars.next(), chars.next()) {
            (None, _) => return Self::Nothing,
            (Some(only), None) => return Self::of_char(only),
            _ => {}
        }
        // Spreadsheets and numpy write whole numbers with decimals.
        let whole = match field.split_once(['.', ',']) {
            Some((whole, zeros)) if !whole.is_empty() && zeros.bytes().all(|byte| byte == b'0') => whole,
            _ => &field,
        };
        match whole.to_ascii_lowercase().as_str() {
            "-1" | "null" | "none" | "nil" | "nan" | "na" | "n/a" | ".." | "--" | "__" => Self::Blank(b'.'),
            digits if digits.len() <= 2 && digits.bytes().all(|byte| byte.is_ascii_digit()) => {
                digits.parse().map_or(Self::Unreadable, Self::Number)
            }
            power if power.contains("e+") => {
                let whole = power
                    .parse()
                    .ok()
                    .filter(|number: &f64| (0.0..100.0).contains(number) && number.fract() == 0.0);
                whole.map_or(Self::Unreadable, |number| Self::Number(number as u8))
            }
            _ => Self::Unreadable,
        }
    }

    /// A program may name its blank, as in `b = null`. That is so if one letter is too common to be a value.
    pub fn with_named_blanks(marks: &[Self]) -> Cow<'_, [Self]> {
        let mut letters = marks.iter().filter(|mark| matches!(mark, Self::Letter(_)));
        let Some(&name) = letters.next() else { return marks.into() };
        if letters.clone().all(|&letter| letter == name) && letters.count() >= marks.len().isqrt() {
            marks.iter().map(|&mark| if mark == name { Self::Blank(b'.') } else { mark }).collect()
        } else {
            marks.into()
        }
    }

    pub fn is_blank(self) -> bool {
        matches!(self, Self::Blank(_) | Self::Nothing)
    }

    /// Whether some alphabet has this mark on a board of this side.
    pub fn suits(self, side: usize) -> bool {
        match self {
            Self::Number(number) => usize::from(number) <= side,
            Self::Letter(letter) => usize::from(letter) < side || self == Self::X,
            Self::Blank(_) | Self::Nothing => true,
            Self::Unreadable => false,
        }
    }
}

impl fmt::Display for Mark {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Number(number) => write!(f, "{number}"),
            Self::Letter(letter) => write!(f, "'{}'", char::from(b'A' + letter)),
            Self::Blank(_) | Self::Nothing => f.write_str("a blank"),
            Self::Unreadable => f.write_str("a word or a long number"),
        }
    }
}

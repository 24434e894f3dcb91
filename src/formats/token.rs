//! A token is what is written in one cell. Its value is not known until the alphabet is.

use std::fmt;

/// The contents of one cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    Number(u8),
    /// A letter, counted from 0 for A.
    Letter(u8),
    /// A sign that stands for a blank, such as `.`.
    Blank(u8),
    /// An empty field.
    Empty,
    /// Anything else, such as a word.
    Unreadable,
}

/// The token for each byte. A table is faster than a `match` on large files.
static OF_BYTE: [Token; 256] = {
    let mut tokens = [Token::Unreadable; 256];
    let mut byte = 0_u8;
    while byte < 128 {
        tokens[byte as usize] = match byte {
            b'0'..=b'9' => Token::Number(byte - b'0'),
            b'a'..=b'z' => Token::Letter(byte - b'a'),
            b'A'..=b'Z' => Token::Letter(byte - b'A'),
            b'.' | b'-' | b'_' | b'*' | b'+' | b'?' => Token::Blank(byte),
            _ => Token::Unreadable,
        };
        byte += 1;
    }
    tokens
};

impl Token {
    /// The letter X, which is a blank on boards too small to need it as a value.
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
            (None, _) => return Self::Empty,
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
            scientific if scientific.contains("e+") => match scientific.parse::<f64>() {
                Ok(number) if (0.0..100.0).contains(&number) && number.fract() == 0.0 => {
                    Self::Number(number as u8)
                }
                _ => Self::Unreadable,
            },
            _ => Self::Unreadable,
        }
    }

    /// Like [`Self::of_char`], for text in which a space is a blank.
    pub fn of_char_or_space(c: char) -> Self {
        if c == ' ' { Self::Empty } else { Self::of_char(c) }
    }

    /// Whether this is a value in every alphabet that has it. `0` and `X` may be blanks.
    pub fn is_surely_value(self) -> bool {
        !self.is_blank() && self != Self::Number(0) && self != Self::X
    }

    /// Whether this is a letter other than `X`.
    pub fn is_value_letter(self) -> bool {
        matches!(self, Self::Letter(_)) && self != Self::X
    }

    pub fn is_blank(self) -> bool {
        matches!(self, Self::Blank(_) | Self::Empty)
    }

    /// Whether some alphabet has this token on a board of this side.
    pub fn is_valid_for(self, side: usize) -> bool {
        match self {
            Self::Number(number) => usize::from(number) <= side,
            Self::Letter(letter) => usize::from(letter) < side || self == Self::X,
            Self::Blank(_) | Self::Empty => true,
            Self::Unreadable => false,
        }
    }
}

impl fmt::Display for Token {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Number(number) => write!(f, "{number}"),
            Self::Letter(letter) => write!(f, "'{}'", char::from(b'A' + letter)),
            Self::Blank(_) | Self::Empty => f.write_str("a blank"),
            Self::Unreadable => f.write_str("a word, a long number or a sign"),
        }
    }
}

/// The number of tokens that pass a test.
pub fn count(tokens: &[Token], test: impl Fn(Token) -> bool) -> usize {
    tokens.iter().filter(|&&token| test(token)).count()
}

/// The values that have already appeared earlier in `tokens`.
pub fn repeated_values(tokens: &[Token]) -> impl Iterator<Item = Token> {
    let is_repeat =
        |&index: &usize| tokens[index].is_surely_value() && tokens[..index].contains(&tokens[index]);
    (0..tokens.len()).filter(is_repeat).map(|index| tokens[index])
}

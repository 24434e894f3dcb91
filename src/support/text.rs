//! Wording shared by messages and screens: safe text, suggestions, numbers, shades.

use std::fmt::Display;

use anyhow::{Error, anyhow};

/// Characters that fill more and more of a cell.
pub const SHADES: [char; 5] = ['·', '░', '▒', '▓', '█'];

/// The shade for a fraction from 0 to 1. Only 1 is full, so that the best stand out.
pub fn shade(fraction: f64) -> char {
    SHADES[((fraction * 4.0) as usize).min(4)]
}

/// How far `value` is from `low` to `high`, as a fraction. It is 1 if those are equal.
pub fn fraction_of(value: f64, (low, high): (f64, f64)) -> f64 {
    if high > low { (value - low) / (high - low) } else { 1.0 }
}

/// Replaces control characters, so that text from a user cannot send commands to the terminal.
pub fn sanitise(text: &str) -> String {
    let reorders = |c| matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.chars()
        .map(|c| match c {
            '\t' => ' ',
            _ if c.is_control() || reorders(c) => '\u{fffd}',
            _ => c,
        })
        .collect()
}

/// Like [`sanitise`], but keeps line breaks.
pub fn sanitise_lines(text: &str) -> String {
    text.lines().map(sanitise).collect::<Vec<_>>().join("\n")
}

/// A name for a cell of a CSV file. If a spreadsheet would run it as a formula, it gets an apostrophe in front.
pub fn not_a_formula(name: &str) -> String {
    if name.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{name}") } else { name.into() }
}

/// A key for sorting names that hold numbers, by which `population=20` comes before `population=100`.
pub fn natural_order(name: &str) -> String {
    let characters: Vec<char> = name.chars().collect();
    let mut key = String::new();
    for part in characters.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()) {
        // Whole numbers are padded with zeros to one length. Decimals are in the right order already.
        if part[0].is_ascii_digit() && !key.ends_with('.') {
            key.push_str(&"0".repeat(20_usize.saturating_sub(part.len())));
        }
        key.extend(part);
    }
    key
}

/// A character by its Unicode number, as `[U+6570]`, for a format that cannot show the character itself.
pub fn code_point(character: char) -> String {
    format!("[U+{:04X}]", u32::from(character))
}

/// The start of `text`, short enough to quote in a message.
pub fn excerpt(text: &str) -> String {
    const LONGEST: usize = 60;
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => sanitise(&text[..end]) + "...",
        None => sanitise(text),
    }
}

/// The known name that `given` is most likely a misspelling of.
pub fn nearest<'a>(given: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let given: String = given.to_lowercase().chars().take(64).collect();
    known
        .into_iter()
        .map(|name| (strsim::jaro_winkler(&given, name), name))
        .filter(|(similarity, _)| *similarity > 0.75)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, name)| name)
}

/// The error for a name that is not among the `known` ones.
pub fn unknown<'a>(kind: &str, given: &str, known: impl IntoIterator<Item = &'a str>) -> Error {
    let known: Vec<&str> = known.into_iter().collect();
    let guess = nearest(given, known.iter().copied()).map(|name| format!(" Did you mean '{name}'?"));
    let guess = guess.unwrap_or_default();
    anyhow!("unknown {kind} '{}'.{guess} Choose from: {}", excerpt(given), known.join(", "))
}

/// Splits `KEY=VALUE`.
pub fn assignment(written: &str) -> Result<(String, String), Error> {
    let (key, value) = written
        .split_once('=')
        .ok_or_else(|| anyhow!("write '{}' as KEY=VALUE, as in mutation=0.3", excerpt(written)))?;
    Ok((key.trim().into(), value.trim().into()))
}

/// Writes `21300` as `21,300`.
pub fn grouped(number: u64) -> String {
    indicatif::HumanCount(number).to_string()
}

/// Writes `21300` as `21k`, for axes and narrow columns.
pub fn compact(number: f64) -> String {
    let (value, suffix) = match number {
        1e9.. => (number / 1e9, "G"),
        1e6.. => (number / 1e6, "M"),
        1e3.. => (number / 1e3, "k"),
        _ => (number, ""),
    };
    let decimals = usize::from(value < 9.95 && !suffix.is_empty());
    format!("{value:.decimals$}{suffix}")
}

/// A number too large for a float, given by its decimal logarithm, as `4.5e93`.
pub fn power_of_ten(logarithm: f64) -> String {
    // Subtracting log(9.95) gives 1.0e93 where rounding would give 10.0e92. Adding 0.0 turns -0 into 0.
    let exponent = (logarithm - 9.95_f64.log10()).ceil().max(0.0) + 0.0;
    format!("{:.1}e{exponent}", 10_f64.powf(logarithm - exponent))
}

/// A number with `places` decimals. A half is rounded away from zero, as at school: 31.25 becomes 31.3.
/// `format!` would round it to the even digit, and give 31.2.
pub fn decimal(number: f64, places: usize) -> String {
    // A float may hold a half such as 1.005 as a little less, so the number is first made a little larger.
    let nudged = number * (1.0 + 8.0 * f64::EPSILON);
    format!("{nudged:.places$}")
}

/// The usual number of significant digits.
pub const FEWEST_DIGITS: usize = 4;
/// So many significant digits tell any two values of an `f32` apart.
pub const ALL_DIGITS: usize = 9;

/// A number with at most so many significant digits. A very small or very large number gets an exponent, as
/// in `4.1e-7`. Any other number keeps all the digits before its decimal point.
pub fn significant(number: f32, digits: usize) -> String {
    let size = number.abs();
    let has_exponent = size != 0.0 && !(1e-4..1e7).contains(&size);
    let whole_digits = if has_exponent { 1 } else { (size as u32).to_string().len() };
    let decimals = digits.max(whole_digits) - 1;
    let rounded: f32 = format!("{number:.decimals$e}").parse().unwrap_or(number);
    if has_exponent { format!("{rounded:e}") } else { rounded.to_string() }
}

/// The fewest digits with which [`significant`] writes all different numbers differently.
pub fn digits_to_tell_apart(numbers: impl IntoIterator<Item = f32>) -> usize {
    let mut numbers: Vec<f32> = numbers.into_iter().collect();
    numbers.sort_unstable_by(f32::total_cmp);
    numbers.dedup();
    let tells_apart = |&digits: &usize| {
        numbers.windows(2).all(|pair| significant(pair[0], digits) != significant(pair[1], digits))
    };
    (FEWEST_DIGITS..ALL_DIGITS).find(tells_apart).unwrap_or(ALL_DIGITS)
}

/// A fraction from 0 to 1 as a whole percentage.
pub fn percent(fraction: f64) -> String {
    decimal(fraction * 100.0, 0) + "%"
}

/// A count with its noun, such as `1 row` or `2 rows`.
pub fn counted(count: usize, noun: &str) -> String {
    let ending = match count {
        1 => "",
        _ if noun.ends_with('x') => "es",
        _ => "s",
    };
    format!("{} {noun}{ending}", grouped(count as u64))
}

/// The text with its first letter a capital.
pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// The items as an English list, such as `a, b and c`.
pub fn listed<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    let mut items: Vec<T> = items.into_iter().collect();
    match items.pop() {
        Some(last) if items.is_empty() => last.to_string(),
        Some(last) => format!("{} and {last}", joined(items, ", ")),
        None => String::new(),
    }
}

/// The items in a row, with `separator` between them.
pub fn joined<T: Display>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escape_codes_and_reordering_marks_are_replaced() {
        assert_eq!(sanitise("a\x1b[2J\u{9b}\u{202e}\tb"), "a\u{fffd}[2J\u{fffd}\u{fffd} b");
    }

    #[test]
    fn a_misspelling_gets_a_suggestion_and_nonsense_does_not() {
        assert_eq!(nearest("mutaton", ["memory", "mutation"]), Some("mutation"));
        assert_eq!(nearest("zzz", ["memory", "mutation"]), None);
    }

    #[test]
    fn a_half_is_rounded_up() {
        assert_eq!([0.125, 0.285, 0.005, 0.1249].map(percent), ["13%", "29%", "1%", "12%"]);
        assert_eq!([decimal(1.005, 2), decimal(-0.25, 1)], ["1.01", "-0.3"]);
        for whole in 1..=300_u32 {
            for part in 0..=whole {
                let tenths = (2000 * part + whole) / (2 * whole);
                let percentage = 100.0 * f64::from(part) / f64::from(whole);
                assert_eq!(decimal(percentage, 1), format!("{}.{}", tenths / 10, tenths % 10));
            }
        }
    }

    #[test]
    fn numbers_get_the_digits_that_tell_them_apart() {
        let numbers = [0.0, 243.0, 12_345.0, 0.0041, 1.0 / 3.0, 4.1e-7, 3e30];
        let shown = numbers.map(|number| significant(number, digits_to_tell_apart(numbers)));
        assert_eq!(shown, ["0", "243", "12345", "0.0041", "0.3333", "4.1e-7", "3e30"]);
        let close = [1.000_01, 1.000_02];
        assert_eq!(
            close.map(|number| significant(number, digits_to_tell_apart(close))),
            ["1.00001", "1.00002"]
        );
        assert_ne!(significant(0.1, ALL_DIGITS), significant(0.1_f32.next_up(), ALL_DIGITS));
    }

    #[test]
    fn numbers_are_shortened() {
        assert_eq!([950.0, 2500.0, 21_300.0, 4e6].map(compact), ["950", "2.5k", "21k", "4.0M"]);
        assert_eq!([0.0, 93.656, 92.9999].map(power_of_ten), ["1.0e0", "4.5e93", "1.0e93"]);
    }
}

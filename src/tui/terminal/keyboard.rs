//! Reads the terminal's input, and sets apart what is no key: a late answer, or an unmarked paste.

use std::collections::HashSet;
use std::io;
use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

use crossterm::event::{self, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseEvent, MouseEventKind};

/// Keys closer together than this were not typed. Once they look like a paste, longer gaps are allowed.
const TOGETHER: Duration = Duration::from_millis(12);
const WITHIN_PASTE: Duration = Duration::from_millis(150);
/// The cells of the smallest puzzle.
const LEAST_PASTE: usize = 16;
/// How long the end of an answer may still come after evoku has stopped waiting for it.
const LATEST_ANSWER: Duration = Duration::from_secs(2);

/// All that the main loop waits for.
pub enum AppEvent {
    Input(event::Event),
    /// Keys that look like pasted text, and that text.
    Burst(Vec<KeyEvent>, String),
    /// A background thread has something new.
    Wake,
    #[cfg(unix)]
    Suspend,
    Quit,
}

/// Sends what comes from the terminal, until that ends. `has_timed_out` says whether evoku has stopped
/// waiting for an answer of the terminal.
pub fn listen(events: &Sender<AppEvent>, has_timed_out: bool) {
    let started = Instant::now();
    let mut answer = LateAnswer { may_be_half_read: has_timed_out, ..LateAnswer::default() };
    while let Ok((keys, other)) = gather() {
        if started.elapsed() > LATEST_ANSWER {
            answer.may_be_half_read = false;
        }
        let keys = answer.remove_from(keys);
        let pasted: String = keys.iter().filter_map(|&key| character(key)).collect();
        if pasted.len() >= LEAST_PASTE && is_varied(&pasted) {
            _ = events.send(AppEvent::Burst(keys, pasted));
        } else {
            for key in keys {
                _ = events.send(AppEvent::Input(event::Event::Key(key)));
            }
        }
        match other {
            // A pointer that only moves changes nothing on screen.
            None | Some(event::Event::Mouse(MouseEvent { kind: MouseEventKind::Moved, .. })) => {}
            Some(other) => _ = events.send(AppEvent::Input(other)),
        }
    }
    _ = events.send(AppEvent::Quit);
}

/// Waits for input, and returns the keys that came together, and any other event that ended them.
fn gather() -> io::Result<(Vec<KeyEvent>, Option<event::Event>)> {
    let mut keys = Vec::new();
    let mut text = String::new();
    let mut longest_gap = TOGETHER;
    loop {
        match event::read()? {
            // Windows also reports each release.
            event::Event::Key(key) if key.kind == KeyEventKind::Release => {}
            event::Event::Key(key) => {
                let key = normalise(key);
                keys.push(key);
                text.extend(character(key));
            }
            other => return Ok((keys, Some(other))),
        }
        if longest_gap == TOGETHER && text.len() >= LEAST_PASTE / 2 && is_varied(&text) {
            longest_gap = WITHIN_PASTE;
        }
        if !event::poll(longest_gap)? {
            return Ok((keys, None));
        }
    }
}

/// Some terminals send Backspace and Enter as control characters.
fn normalise(key: KeyEvent) -> KeyEvent {
    match (key.code, key.modifiers) {
        (KeyCode::Char('h'), KeyModifiers::CONTROL) => KeyCode::Backspace.into(),
        (KeyCode::Char('j'), KeyModifiers::CONTROL) => KeyCode::Enter.into(),
        _ => key,
    }
}

fn character(key: KeyEvent) -> Option<char> {
    match key.code {
        KeyCode::Char(typed) => Some(typed),
        KeyCode::Enter => Some('\n'),
        KeyCode::Tab => Some('\t'),
        _ => None,
    }
}

/// Held keys also arrive together when a link stalls, but they are few different ones.
fn is_varied(text: &str) -> bool {
    let different: HashSet<char> = text.chars().collect();
    let digits = different.iter().filter(|c| c.is_ascii_digit()).count();
    digits >= 3 || different.len() >= 10
}

/// Removes the terminal's answers from the keys. At the start evoku asks two questions, and an answer that
/// comes late or in pieces reads as keys. The first is about the background colour, as in
/// `ESC ] 11;rgb:1616/1616/1c1c BEL`. The second is about the kind of terminal, as in `ESC [ ?62;22c`.
#[derive(Default)]
struct LateAnswer {
    /// The answer whose start has been seen, and whose end has not.
    under_way: Option<AnswerKind>,
    /// Whether the start of an answer may have been read while evoku was still waiting for it.
    may_be_half_read: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum AnswerKind {
    Background,
    Terminal,
}

impl LateAnswer {
    fn remove_from(&mut self, keys: Vec<KeyEvent>) -> Vec<KeyEvent> {
        let mut kept = self.remove_whole_answers(keys);
        // No answer holds Ctrl+C, or any other key with Ctrl.
        let has_ctrl = kept.iter().any(|key| key.modifiers.contains(KeyModifiers::CONTROL));
        if self.may_be_half_read && !kept.is_empty() && !has_ctrl {
            let text: String = kept.iter().filter_map(|key| key.code.as_char()).collect();
            let is_only_esc = kept.iter().all(|key| key.code == KeyCode::Esc);
            let body = text.strip_suffix('c').unwrap_or(&text);
            let is_piece = body.chars().all(|typed| typed == '?' || is_in_terminal_answer(typed));
            // A lone digit or `?` is far more likely a key.
            let is_unlike_keys = text.ends_with('c') || text.contains(';');
            let is_answer = is_only_esc || (is_piece && is_unlike_keys);
            self.may_be_half_read = is_answer && !text.ends_with('c');
            if is_answer {
                kept.clear();
            }
        }
        kept
    }

    fn remove_whole_answers(&mut self, keys: Vec<KeyEvent>) -> Vec<KeyEvent> {
        let mut kept: Vec<KeyEvent> = Vec::new();
        for key in keys {
            let follows_bracket = kept.last().is_some_and(|last| last.code == KeyCode::Char('['));
            match (key.code, key.modifiers, self.under_way) {
                (KeyCode::Char(']'), KeyModifiers::ALT, _) => self.under_way = Some(AnswerKind::Background),
                (KeyCode::Char('g'), KeyModifiers::CONTROL, _)
                | (KeyCode::Char('\\'), KeyModifiers::ALT, _) => {
                    // This ends a background, so the keys just before it belong to one.
                    if self.under_way.take().is_none() {
                        while kept.pop_if(|key| is_in_background_answer(key.code)).is_some() {}
                    }
                }
                (code, modifiers, Some(AnswerKind::Background))
                    if is_in_background_answer(code) && modifiers != KeyModifiers::CONTROL => {}
                (KeyCode::Char('?'), _, None) if follows_bracket => {
                    kept.pop();
                    self.under_way = Some(AnswerKind::Terminal);
                }
                (KeyCode::Char('c'), KeyModifiers::NONE, Some(AnswerKind::Terminal)) => {
                    self.under_way = None;
                    self.may_be_half_read = false;
                }
                (KeyCode::Char(typed), _, Some(AnswerKind::Terminal)) if is_in_terminal_answer(typed) => {}
                _ => {
                    self.under_way = None;
                    kept.push(key);
                }
            }
        }
        kept
    }
}

fn is_in_background_answer(code: KeyCode) -> bool {
    match code {
        KeyCode::Char(typed) => typed.is_ascii_hexdigit() || "];:/#rg".contains(typed),
        code => code == KeyCode::Esc,
    }
}

fn is_in_terminal_answer(typed: char) -> bool {
    typed.is_ascii_digit() || typed == ';'
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The characters that are left as keys when these pieces arrive one after another.
    fn keys_left(may_be_half_read: bool, pieces: &[&str]) -> String {
        let mut answer = LateAnswer { may_be_half_read, ..LateAnswer::default() };
        let key = |typed| KeyEvent::from(if typed == '\x1b' { KeyCode::Esc } else { KeyCode::Char(typed) });
        let kept = pieces.iter().flat_map(|piece| answer.remove_from(piece.chars().map(key).collect()));
        kept.map(|key| key.code.as_char().unwrap_or('\x1b')).collect()
    }

    #[test]
    fn no_end_of_a_half_read_answer_is_a_key_and_the_next_c_is_one() {
        let answer = "[?62;22c";
        for start in 0..answer.len() {
            assert_eq!(keys_left(true, &[&answer[start..], "c"]), "c", "{}", &answer[start..]);
        }
        assert_eq!(keys_left(true, &["\x1b", "[?62;", "22", "c", "2"]), "2");
        assert_eq!(keys_left(true, &[";22", "c", "q"]), "q");
    }

    #[test]
    fn ctrl_c_is_never_taken_for_the_end_of_an_answer() {
        let ctrl_c = KeyEvent::new(KeyCode::Char('c'), KeyModifiers::CONTROL);
        for under_way in [None, Some(AnswerKind::Terminal), Some(AnswerKind::Background)] {
            let mut answer = LateAnswer { may_be_half_read: true, under_way };
            assert_eq!(answer.remove_from(vec![ctrl_c]), [ctrl_c]);
        }
    }

    #[test]
    fn keys_stay_keys() {
        assert_eq!(keys_left(false, &["c", "[", "?", "2c"]), "c[?2c");
        assert_eq!(keys_left(true, &["5", "c", "\x1b"]), "5c\x1b");
    }
}

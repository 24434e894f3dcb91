//! Cuts a stream of bytes into lines of bounded length.

use std::io::{self, BufRead, ErrorKind};

/// The longest line that is read, in MiB. 200,000 grids of 9x9 take about 17 MiB as strings.
pub const MAX_LINE_MIB: usize = 64;

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// A line ends at `\n`, `\r\n` or `\r`.
pub struct Lines<R> {
    stream: R,
    line: Vec<u8>,
    /// Whether the last line ended in `\r`, which may be the first half of `\r\n`.
    after_carriage_return: bool,
}

pub struct Line<'a> {
    pub bytes: &'a [u8],
    /// Whether a terminal would print it over the line before, as a progress bar wants.
    pub overwrites: bool,
}

pub enum LineError {
    TooLong,
    Unreadable(io::Error),
}

impl<R: BufRead> Lines<R> {
    pub fn new(stream: R) -> Self {
        Self { stream, line: Vec::new(), after_carriage_return: false }
    }

    /// The next line, or `None` at the end. `unfinished` sees the line so far before each wait for more.
    pub fn read(&mut self, mut unfinished: impl FnMut(&[u8])) -> Result<Option<Line<'_>>, LineError> {
        self.line.clear();
        loop {
            let chunk = match self.stream.fill_buf() {
                Ok(chunk) => chunk,
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                Err(error) => return Err(LineError::Unreadable(error)),
            };
            if chunk.is_empty() {
                return Ok(if self.line.is_empty() { None } else { Some(self.finish_line(false)) });
            }
            if self.after_carriage_return && self.line.is_empty() && chunk[0] == b'\n' {
                self.after_carriage_return = false;
                self.stream.consume(1);
                continue;
            }
            let end = chunk.iter().position(|&byte| byte == b'\n' || byte == b'\r');
            let length = end.unwrap_or(chunk.len());
            if self.line.len() + length > MAX_LINE_MIB << 20 {
                return Err(LineError::TooLong);
            }
            self.line.extend_from_slice(&chunk[..length]);
            if end.is_some() {
                let ends_in_carriage_return = chunk[length] == b'\r';
                self.stream.consume(length + 1);
                return Ok(Some(self.finish_line(ends_in_carriage_return)));
            }
            self.stream.consume(length);
            unfinished(&self.line);
        }
    }

    fn finish_line(&mut self, ends_in_carriage_return: bool) -> Line<'_> {
        let overwrites = std::mem::replace(&mut self.after_carriage_return, ends_in_carriage_return);
        Line { bytes: self.line.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&self.line), overwrites }
    }
}

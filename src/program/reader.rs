//! The threads that read what a program prints, and write evoku's answers.

use std::borrow::Cow;
use std::fs::File;
use std::io::{BufRead, BufReader, Cursor, Read, Write};
use std::path::Path;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread;

use anyhow::{Context, Result};

use super::diagnosis;
use super::lines::{LineError, Lines};
use super::output::{Output, Stream};
use super::protocol::{self, Message, MessageReader};
use crate::sudoku::Puzzle;
use crate::support::files::{self, SizeLimit};

const BUFFER_BYTES: usize = 1 << 16;
/// So many lines of output without one message end the program.
const FLOOD_LINES: u64 = 2_000_000;
/// Answers beyond these are dropped, as the program is clearly not reading them.
const MAX_UNREAD_ANSWERS: usize = 16;
/// A file that is not UTF-8 is decoded as a whole.
const DECODED_FILE_LIMIT: SizeLimit = SizeLimit(256);

/// A message, or what is wrong with the program's output.
pub type Received = Result<Message, String>;

/// Reads standard output. The thread waits until each message is taken, which pauses the program.
pub fn read_messages(
    stream: impl Read + Send + 'static,
    puzzle: Puzzle,
    output: Output,
) -> Receiver<Received> {
    let (sender, receiver) = mpsc::sync_channel(0);
    thread::spawn(move || {
        let mut lines = Lines::new(BufReader::with_capacity(BUFFER_BYTES, stream));
        let mut messages = MessageReader::new(puzzle);
        let mut last_message_line = 0;
        for number in 1.. {
            let line = match lines.read(|start| output.set_unfinished(start, Stream::Standard)) {
                Ok(Some(line)) => line,
                Ok(None) => return,
                Err(LineError::TooLong) => return drop(sender.send(Err(diagnosis::line_too_long(number)))),
                Err(LineError::Unreadable(error)) => {
                    return drop(sender.send(Err(format!("Line {number} cannot be read: {error}."))));
                }
            };
            // Checking valid text is many times quicker than the lossy conversion.
            let written = str::from_utf8(line.bytes)
                .map_or_else(|_| String::from_utf8_lossy(line.bytes), Cow::Borrowed);
            let (own_text, mut received) = split_line(&written, number, &mut messages);
            if received.is_some() && own_text.trim().is_empty() {
                output.set_unfinished(b"", Stream::Standard);
            } else {
                output.push(own_text.as_bytes(), Stream::Standard, line.overwrites);
            }
            if received.is_none() && number - last_message_line == FLOOD_LINES {
                received = Some(Err(diagnosis::flood(FLOOD_LINES)));
            }
            if let Some(received) = received {
                last_message_line = number;
                if sender.send(received).is_err() {
                    return;
                }
            }
        }
    });
    receiver
}

/// The program's own text in a line, and the message in it.
fn split_line<'a>(line: &'a str, number: u64, messages: &mut MessageReader) -> (&'a str, Option<Received>) {
    let Some(start) = protocol::message_start(line) else { return (line, None) };
    let (before, written) = line.split_at(start);
    match messages.read(written, number) {
        Ok(Some(message)) => (before, Some(Ok(message))),
        Ok(None) => (line, None),
        Err(problem) => (before, Some(Err(diagnosis::bad_line(number, written, &problem)))),
    }
}

/// Reads the error output, whether the run is paused or not.
pub fn read_errors(stream: impl Read + Send + 'static, output: Output) {
    output.set_open(true);
    thread::spawn(move || {
        let mut lines = Lines::new(BufReader::new(stream));
        loop {
            match lines.read(|start| output.set_unfinished(start, Stream::Error)) {
                Ok(Some(line)) => output.push(line.bytes, Stream::Error, line.overwrites),
                Err(LineError::TooLong) => {}
                Ok(None) | Err(LineError::Unreadable(_)) => return output.set_open(false),
            }
        }
    });
}

/// Writing has its own thread, because it blocks if the program never reads.
pub fn write_answers(mut stream: impl Write + Send + 'static) -> SyncSender<String> {
    let (sender, answers) = mpsc::sync_channel::<String>(MAX_UNREAD_ANSWERS);
    thread::spawn(move || answers.iter().try_for_each(|answer| stream.write_all(answer.as_bytes())));
    sender
}

/// Opens a file of messages as UTF-8. Windows' PowerShell saves a program's output as UTF-16.
pub fn open_file(path: &Path) -> Result<Box<dyn Read + Send>> {
    let cannot_read = || format!("cannot read {}", path.display());
    let mut file = BufReader::new(File::open(path).with_context(cannot_read)?);
    let is_utf16 = file.fill_buf().with_context(cannot_read)?.contains(&0);
    if is_utf16 {
        let text = files::read_stream(file, DECODED_FILE_LIMIT).with_context(cannot_read)?;
        return Ok(Box::new(Cursor::new(text)));
    }
    Ok(Box::new(file))
}

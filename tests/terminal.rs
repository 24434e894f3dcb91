//! The real binary in a real pseudo-terminal.
#![cfg(unix)]

use std::io::{Read, Write};
use std::path::Path;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};
use rustix::process::{Pid, Signal, kill_process};
use vt100::{Color, MouseProtocolMode, Parser};

const EVOKU: &str = env!("CARGO_BIN_EXE_evoku");

struct Terminal {
    master: Box<dyn MasterPty + Send>,
    keyboard: Box<dyn Write + Send>,
    screen: Arc<Mutex<Parser>>,
    child: Box<dyn Child + Send + Sync>,
    /// Every byte that the program has written.
    written: Arc<Mutex<Vec<u8>>>,
    /// The line settings from before the program started.
    cooked: String,
}

/// Starts a shell line, in which `$0` is the program, on a new terminal.
fn spawn(script: &str, folder: &Path) -> (Box<dyn MasterPty + Send>, Box<dyn Child + Send + Sync>, String) {
    let pair = native_pty_system().openpty(PtySize { rows: 24, cols: 80, ..PtySize::default() }).unwrap();
    let cooked = format!("{:?}", pair.master.get_termios());
    let mut command = CommandBuilder::new("sh");
    command.args(["-c", script, EVOKU]);
    command.cwd(folder);
    command.env("LC_ALL", "C.UTF-8");
    command.env("TERM", "xterm-256color");
    command.env_remove("COLORFGBG");
    // The progress through the lessons must not be read from, or written to, the real home folder.
    command.env("XDG_STATE_HOME", folder.join("state"));
    let child = pair.slave.spawn_command(command).unwrap();
    (pair.master, child, cooked)
}

#[track_caller]
fn wait_until(mut is_done: impl FnMut() -> bool, complaint: impl Fn() -> String) {
    let started = Instant::now();
    while !is_done() {
        assert!(started.elapsed() < Duration::from_secs(60), "{}", complaint());
        std::thread::sleep(Duration::from_millis(5));
    }
}

impl Terminal {
    fn open(script: &str, folder: &Path) -> Self {
        let (master, child, cooked) = spawn(script, folder);
        let screen = Arc::new(Mutex::new(Parser::default()));
        let (mut output, shared) = (master.try_clone_reader().unwrap(), Arc::clone(&screen));
        let written = Arc::new(Mutex::new(Vec::new()));
        let log = Arc::clone(&written);
        std::thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(count @ 1..) = output.read(&mut bytes) {
                shared.lock().unwrap().process(&bytes[..count]);
                log.lock().unwrap().extend(&bytes[..count]);
            }
        });
        Self { keyboard: master.take_writer().unwrap(), master, screen, child, written, cooked }
    }

    fn run(arguments: &str) -> Self {
        Self::open(&format!("exec \"$0\" {arguments}"), &std::env::temp_dir())
    }

    fn text(&self) -> String {
        self.screen.lock().unwrap().screen().contents()
    }

    fn press(&mut self, keys: &str) -> &mut Self {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self
    }

    #[track_caller]
    fn shows(&mut self, expected: &str) -> &mut Self {
        wait_until(|| self.text().contains(expected), || format!("'{expected}' is not on:\n{}", self.text()));
        self
    }

    fn has_written(&self, bytes: &str) -> bool {
        String::from_utf8_lossy(&self.written.lock().unwrap()).contains(bytes)
    }

    /// The foreground and background of every cell.
    fn colours(&self) -> Vec<Color> {
        let screen = self.screen.lock().unwrap().screen().clone();
        let cells = (0..24 * 80).filter_map(|index| screen.cell(index / 80, index % 80));
        cells.flat_map(|cell| [cell.fgcolor(), cell.bgcolor()]).collect()
    }

    fn signal(&mut self, signal: Signal) -> &mut Self {
        kill_process(Pid::from_raw(self.child.process_id().unwrap() as i32).unwrap(), signal).unwrap();
        self
    }

    #[track_caller]
    fn is_restored(&mut self) -> &mut Self {
        let is_restored = || {
            let parser = self.screen.lock().unwrap();
            let screen = parser.screen();
            let has_modes = screen.alternate_screen() || screen.hide_cursor() || screen.bracketed_paste();
            !has_modes
                && screen.mouse_protocol_mode() == MouseProtocolMode::None
                && format!("{:?}", self.master.get_termios()) == self.cooked
        };
        wait_until(is_restored, || "the terminal is not restored".into());
        self
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        _ = self.child.kill();
    }
}

#[test]
fn a_lesson_is_continued_after_evoku_was_quit() {
    let folder = tempfile::tempdir().unwrap();
    let mut first = Terminal::open("exec \"$0\" lesson ga", folder.path());
    first.shows("page 1 of").press("\r").shows("page 2 of").press("q").is_restored();
    assert!(folder.path().join("state/evoku/progress.ron").is_file());
    Terminal::open("exec \"$0\" lesson", folder.path()).shows("continue at page 2 of");
}

#[test]
fn every_way_out_restores_the_terminal() {
    let ways: [fn(&mut Terminal) -> &mut Terminal; 3] =
        [|it| it.press("q"), |it| it.press("\x03"), |it| it.signal(Signal::TERM)];
    for leave in ways {
        let mut terminal = Terminal::run("hard --seed 1");
        terminal.shows("running");
        assert_ne!(format!("{:?}", terminal.master.get_termios()), terminal.cooked);
        leave(&mut terminal).shows("Repeat it with: evoku hard --preset gpso --seed 1").is_restored();
        assert!(terminal.child.wait().unwrap().success());
    }
}

/// No input makes the program panic, so this test runs itself as the program, with a thread that does.
/// Its argument `25x25` picks both this test and the puzzle.
#[test]
fn a_panic_on_a_25x25_restores_the_terminal_and_names_the_seed() {
    if std::env::var_os("BE_THE_PROGRAM").is_some() {
        std::thread::spawn(|| {
            wait_until(|| crossterm::terminal::is_raw_mode_enabled().unwrap(), String::new);
            panic!("on purpose");
        });
        std::process::exit(i32::from(evoku::command_line() != std::process::ExitCode::SUCCESS));
    }
    let this_test = std::env::current_exe().unwrap();
    let script =
        format!("BE_THE_PROGRAM=1 exec {} 25x25", shlex::try_quote(this_test.to_str().unwrap()).unwrap());
    let mut terminal = Terminal::open(&script, &std::env::temp_dir());
    terminal.shows("on purpose").shows("gpso on 25x25, seed ").is_restored();
    assert!(!terminal.child.wait().unwrap().success());
}

#[test]
fn ctrl_z_returns_to_the_shell_even_under_a_wrapper() {
    for command in ["\"$E\" --paused", "sh -c '\"$E\" --paused; echo wrapper $((6*7))'"] {
        let mut terminal = Terminal::open("E=\"$0\" PS1='ready> ' exec sh -i", &std::env::temp_dir());
        terminal.shows("ready>").press(&format!("{command}\r")).shows("? help");
        terminal.press("\x1a").shows("Stopped").press("echo shell $((6*7))\r").shows("shell 42");
        terminal
            .press("fg\r")
            .shows("Best grid")
            .press(".")
            .shows("generation 1 ")
            .press("q")
            .shows("Repeat it");
        terminal.shows(if command.contains("wrapper") { "wrapper 42" } else { "ready>" });
    }
}

#[test]
fn ctrl_z_goes_on_running_where_there_is_no_job_control() {
    for script in ["exec \"$0\" --paused", "\"$0\" --paused; echo done"] {
        let mut terminal = Terminal::open(script, &std::env::temp_dir());
        terminal
            .shows("paused")
            .press("\x1a")
            .shows("no shell to return to")
            .press(".")
            .shows("generation 1 ");
    }
}

#[test]
fn an_unmarked_paste_loads_its_puzzle_and_presses_no_key() {
    let line = "4.....8.5.3..........7......2.....6.....8.4......1.......6.3.7.5..2.....1.4......";
    let rows = line.as_bytes().chunks(9).map(|row| format!("{}\r", String::from_utf8_lossy(row)));
    for pasted in [line.into(), format!("# a hard one, from a paper\r{}", rows.collect::<String>())] {
        let mut terminal = Terminal::run("--seed 7 --paused");
        terminal.shows("paused").press(&pasted).shows(" · custom").press("q");
        terminal.shows("gpso on custom, seed 7").shows(&line[..40]);
    }
    let mut terminal = Terminal::run("--seed 7 --paused");
    terminal
        .shows("paused")
        .press(&line[1..])
        .shows("80 cells make no puzzle")
        .press("1")
        .shows(" · classic")
        .shows("generation 0 ");
}

#[test]
fn ctrl_h_is_backspace() {
    Terminal::run("--paused")
        .shows("paused")
        .press("phardx")
        .shows("Nothing matches")
        .press("\x08\r")
        .shows(" · hard");
}

#[test]
fn a_background_that_is_named_in_time_is_mixed_into_the_bands() {
    // The program waits only briefly, so on a busy machine the answer may take some tries.
    let is_mixed = || {
        let mut terminal = Terminal::open("COLORTERM=truecolor exec \"$0\" --paused", &std::env::temp_dir());
        wait_until(|| terminal.has_written("\x1b]11;?"), || "it does not ask".into());
        terminal.press("\x1b]11;rgb:ffff/ffff/ffff\x07\x1b[?62c").shows("? help");
        terminal.colours().contains(&Color::Rgb(252, 219, 197))
    };
    wait_until(is_mixed, || "no band is mixed into white".into());
}

#[test]
fn a_late_answer_about_the_background_presses_no_key() {
    let mut terminal = Terminal::run("--seed 7 --paused");
    let before = terminal.shows("? help").text();
    terminal.press("\x1b]11;rgb:2e2e/3434/aeae\x1b\\\x1b[?62;22c").press("34/aeae\x07").press("\x1b]");
    for letter in "11;rgb:2e2e/3434/aeae\x07".chars() {
        std::thread::sleep(Duration::from_millis(20));
        terminal.press(&letter.to_string());
    }
    terminal.press("?").shows("Keys").press(" ").shows("? help");
    wait_until(|| terminal.text() == before, || terminal.text());
}

#[test]
fn an_answer_that_is_split_by_the_end_of_the_wait_presses_no_key() {
    let mut terminal = Terminal::run("--seed 7 --paused");
    wait_until(|| terminal.has_written("\x1b]11;?"), || "it does not ask".into());
    // On a busy machine the start arrives after the wait, and then the answer is whole.
    terminal.press("\x1b[?62;22");
    let before = terminal.shows("? help").text();
    terminal.press("c");
    std::thread::sleep(Duration::from_millis(50));
    terminal.press("Q").shows("The key Q does nothing").press("2").press("1");
    wait_until(|| terminal.text() == before, || terminal.text());
}

#[test]
fn a_dumb_terminal_is_pointed_to_solve() {
    let mut terminal = Terminal::open("TERM=dumb exec \"$0\"", &std::env::temp_dir());
    assert_eq!(terminal.shows("solve").child.wait().unwrap().exit_code(), 2);
    assert!(!terminal.has_written("\x1b"));
}

#[test]
fn the_linux_console_gets_sixteen_colours_and_no_question() {
    for theme in ["default", "high-contrast"] {
        let mut terminal = Terminal::open(
            &format!("TERM=linux exec \"$0\" --paused --theme {theme}"),
            &std::env::temp_dir(),
        );
        let colours = terminal.shows("? help").colours();
        assert!(
            colours.iter().all(|colour| matches!(colour, Color::Idx(..16))) && !terminal.has_written("\x1b]")
        );
    }
}

#[test]
fn a_locale_without_unicode_gets_ascii() {
    for locale in ["LC_ALL=C", "LC_ALL=POSIX", "LC_ALL= LC_CTYPE= LANG=de_DE.ISO-8859-1"] {
        let mut terminal = Terminal::open(&format!("{locale} exec \"$0\" --paused"), &std::env::temp_dir());
        assert!(terminal.shows("? help").written.lock().unwrap().is_ascii());
    }
}

#[test]
fn the_process_ends_when_its_terminal_closes() {
    // In the second case the shell keeps the hang-up signal to itself.
    for script in ["exec \"$0\" --paused", "trap : HUP; \"$0\" --paused; :"] {
        let (master, mut child, _) = spawn(script, &std::env::temp_dir());
        let (mut output, mut seen) = (master.try_clone_reader().unwrap(), Vec::new());
        while !String::from_utf8_lossy(&seen).contains("paused") {
            let mut bytes = [0; 4096];
            let count = output.read(&mut bytes).unwrap();
            assert!(count > 0, "{}", String::from_utf8_lossy(&seen));
            seen.extend(&bytes[..count]);
        }
        drop((output, master));
        wait_until(|| child.try_wait().unwrap().is_some(), || format!("{script} lives on"));
    }
}

#[test]
fn the_screen_shows_the_run_that_solve_makes() {
    let solved = std::process::Command::new(EVOKU).args(["solve", "--seed", "3"]).output().unwrap();
    let solved = String::from_utf8(solved.stdout).unwrap();
    let result = solved.lines().last().unwrap().split(" (").next().unwrap();
    let mut terminal = Terminal::run("--seed 3 --paused");
    terminal
        .shows("paused")
        .press("... +")
        .shows("running")
        .press(" ")
        .shows("paused")
        .press("x")
        .shows("Sorting");
    terminal.press("1++++++++++ ").shows("Solved").press("q").shows(result);
}

#[test]
fn keys_work_when_the_puzzle_is_piped_in() {
    let mut terminal = Terminal::open("\"$0\" puzzle show 6x6 | \"$0\" - --paused", &std::env::temp_dir());
    terminal.shows(" · stdin").press("m").shows("0.65").press("q").is_restored();
}

#[test]
fn no_color_means_no_colour() {
    let mut terminal = Terminal::open("NO_COLOR=1 exec \"$0\" --paused", &std::env::temp_dir());
    terminal.shows("? help");
    let screen = terminal.screen.lock().unwrap().screen().clone();
    let cells = || {
        (0..24)
            .flat_map(|row| (0..80).map(move |column| (row, column)))
            .filter_map(|(row, column)| screen.cell(row, column))
    };
    assert!(
        cells()
            .all(|cell| (cell.fgcolor(), cell.bgcolor()) == (vt100::Color::Default, vt100::Color::Default))
    );
    assert!(cells().any(vt100::Cell::inverse) && cells().any(vt100::Cell::bold));
}

#[test]
fn a_long_step_freezes_neither_pause_nor_quit() {
    let mut terminal = Terminal::run("25x25 --preset ga-sharing --set population=10000 --speed max");
    terminal.shows("running").press(" ").shows("paused").press("q").is_restored();
    assert!(terminal.child.wait().unwrap().success());
}

#[test]
fn a_run_is_tuned_rewound_forked_saved_and_replayed() {
    let folder = tempfile::tempdir().unwrap();
    let open = |arguments: &str| Terminal::open(&format!("exec \"$0\" {arguments}"), folder.path());
    let mut terminal = open("hard --seed 5 --paused");
    terminal.shows("paused").press("..........mm..........").shows("generation 20 ").shows("mutation→0.60");
    terminal
        .press(",,,,,")
        .shows("generation 15 of 20")
        .press("S")
        .shows("before going back")
        .press("..........")
        .shows("generation 25 ");
    let ending = terminal.text().lines().take(16).collect::<Vec<_>>().join("\n");
    terminal
        .press("w\r")
        .shows("Saved gpso-tuned.ron")
        .press("w\t\r")
        .shows("Saved gpso-5.run.ron")
        .press("w\t\t\r")
        .shows("Saved gpso-5.csv");
    terminal.press("q").shows("No command repeats it");

    open("replay gpso-5.run.ron --check").shows("repeats exactly");
    let mut replay = open("replay gpso-5.run.ron --paused");
    replay
        .shows("generation 0  ")
        .press(&".".repeat(25))
        .shows("generation 25  ")
        .shows(ending.lines().nth(5).unwrap());
    replay.press(",,e").shows("At generation 23, memory");
    open("--preset gpso-tuned.ron --paused").shows("gpso-tuned.ron").shows("0.25");
    assert_eq!(std::fs::read_to_string(folder.path().join("gpso-5.csv")).unwrap().lines().count(), 27);
}

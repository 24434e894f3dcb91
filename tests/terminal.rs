//! The real binary in a real pseudo-terminal.
#![cfg(unix)]

use std::io::{Read, Write};
use std::path::Path;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};
use rustix::process::{Pid, Signal, kill_process};
use vt100::{MouseProtocolMode, Parser};

const EVOKU: &str = env!("CARGO_BIN_EXE_evoku");

struct Terminal {
    master: Box<dyn MasterPty + Send>,
    keyboard: Box<dyn Write + Send>,
    screen: Arc<Mutex<Parser>>,
    child: Box<dyn Child + Send + Sync>,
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
        std::thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(count @ 1..) = output.read(&mut bytes) {
                shared.lock().unwrap().process(&bytes[..count]);
            }
        });
        Self { keyboard: master.take_writer().unwrap(), master, screen, child, cooked }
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
fn ctrl_z_gives_the_terminal_back_until_the_program_is_resumed() {
    let mut terminal = Terminal::run("--paused");
    terminal.shows("paused").press("\x1a").is_restored();
    // The program stops a moment after it has restored the terminal.
    let resumes = || terminal.signal(Signal::CONT).text().contains("Best grid");
    wait_until(resumes, || "it does not redraw".into());
    terminal.press(".").shows("step 1 ");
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
    terminal.shows("gpso · stdin").press("m").shows("0.65").press("q").is_restored();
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
    terminal.shows("paused").press("..........mm..........").shows("step 20 ").shows("mutation 0.70→0.60");
    terminal
        .press(",,,,,")
        .shows("step 15 of 20")
        .press("S")
        .shows("the future you left")
        .press("..........")
        .shows("step 25 ");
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
        .shows("step 0 of 25")
        .press(&".".repeat(25))
        .shows("step 25  ")
        .shows(ending.lines().nth(5).unwrap());
    replay.press(",,e").shows("memory 0.60→0.55");
    open("--preset gpso-tuned.ron --paused").shows("gpso-tuned.ron").shows("0.25");
    assert_eq!(std::fs::read_to_string(folder.path().join("gpso-5.csv")).unwrap().lines().count(), 27);
}

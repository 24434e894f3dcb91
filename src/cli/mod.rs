//! The command line: clap's definitions, and one file for each command.

mod batch;
mod crossover;
mod diagnose;
mod exercise;
mod generate;
mod generation;
mod lesson;
mod options;
mod output;
mod presets;
mod program;
mod puzzle;
mod puzzle_options;
mod race;
mod rate;
mod record;
mod replay;
mod report;
mod reproduce;
mod screen;
mod script;
mod solve;
mod sweep;
mod watch;

use std::ffi::OsString;
use std::process::ExitCode;

use anyhow::Result;
use clap::error::{ContextKind, ErrorKind};
use clap::{CommandFactory, Parser, Subcommand};

use self::output::{Exit, note, print};
use crate::algorithms::ALGORITHMS;
use crate::formats::may_be_typed_puzzle;
use crate::support::text;

/// Watch and steer evolutionary and swarm algorithms solving Sudoku
#[derive(Parser)]
#[command(version, args_conflicts_with_subcommands = true, max_term_width = 100)]
#[command(after_help = "\
Examples:
  evoku                                    watch a swarm solve the classic puzzle; press ? for the keys
  evoku 49x49 --preset ejection            watch the strongest search on the largest board
  evoku hard --set mutation=0.3 --seed 7   the same run every time
  evoku --program \"python ga.py\"           watch a program of your own
  evoku lesson                             guided lessons

Exit status: 0 done or solved, 1 not solved or a wrong answer, 2 bad usage or input.")]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    watch: watch::Args,
}

#[derive(Subcommand)]
enum Command {
    Solve(solve::Args),
    Diagnose(diagnose::Args),
    Crossover(crossover::Args),
    Generation(generation::Args),
    Presets(presets::Args),
    Puzzle(puzzle::Args),
    Lesson(lesson::Args),
    Exercise(exercise::Args),
    Script(script::Args),
    Program(program::Args),
    Race(race::Args),
    Record(record::Args),
    Replay(replay::Args),
    Sweep(sweep::Args),
    Report(report::Args),
    Reproduce(reproduce::Args),
    /// Print a completion script for a shell
    #[command(
        after_help = "Examples:\n  evoku completions bash > ~/.local/share/bash-completion/completions/evoku"
    )]
    Completions {
        shell: clap_complete::Shell,
    },
}

pub fn main() -> ExitCode {
    let exit = match Cli::try_parse_from(std::env::args_os().map(keep_puzzle_from_flags)) {
        Ok(cli) => run(cli).unwrap_or_else(|error| fail(&error)),
        Err(error) if error.use_stderr() => {
            // clap quotes the arguments as they came.
            note(parameter_as_flag(&error).unwrap_or_else(|| error.render().to_string()).trim_end());
            Exit::BadInput
        }
        Err(help) => {
            _ = help.print();
            Exit::Done
        }
    };
    crate::program::end_all_processes();
    ExitCode::from(exit as u8)
}

/// A puzzle may begin with a dash or with -1. With a space in front, clap does not take it for a flag.
fn keep_puzzle_from_flags(argument: OsString) -> OsString {
    match argument.to_str() {
        Some(text) if text.starts_with('-') && may_be_typed_puzzle(text) => format!(" {text}").into(),
        _ => argument,
    }
}

fn run(cli: Cli) -> Result<Exit> {
    match cli.command {
        None => cli.watch.run(misspelt_command),
        Some(Command::Solve(args)) => args.run(),
        Some(Command::Diagnose(args)) => args.run(),
        Some(Command::Crossover(args)) => args.run(),
        Some(Command::Generation(args)) => args.run(),
        Some(Command::Presets(args)) => args.run(),
        Some(Command::Puzzle(args)) => args.run(),
        Some(Command::Lesson(args)) => args.run(),
        Some(Command::Exercise(args)) => args.run(),
        Some(Command::Script(args)) => args.run(),
        Some(Command::Program(args)) => args.run(),
        Some(Command::Race(args)) => args.run(),
        Some(Command::Record(args)) => args.run(),
        Some(Command::Replay(args)) => args.run(),
        Some(Command::Sweep(args)) => args.run(),
        Some(Command::Report(args)) => args.run(),
        Some(Command::Reproduce(args)) => args.run(),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "evoku", &mut script);
            print(String::from_utf8_lossy(&script).trim_end()).map(|()| Exit::Done)
        }
    }
}

fn fail(error: &anyhow::Error) -> Exit {
    // The reader of the output, such as `head`, has had enough, and that is no error.
    if let Some(error) = error.downcast_ref::<std::io::Error>()
        && error.kind() == std::io::ErrorKind::BrokenPipe
    {
        return Exit::Done;
    }
    note(format_args!("error: {error:#}"));
    Exit::BadInput
}

/// The message for a parameter that was given as a flag, such as `--mutation`.
fn parameter_as_flag(error: &clap::Error) -> Option<String> {
    if error.kind() != ErrorKind::UnknownArgument {
        return None;
    }
    let flag = error.get(ContextKind::InvalidArg)?.to_string();
    let param = ALGORITHMS
        .iter()
        .flat_map(|algorithm| (algorithm.params)())
        .find(|param| flag.strip_prefix("--") == Some(&param.name))?;
    Some(format!("error: {0} is a parameter, not a flag; write --set {0}=VALUE", param.name))
}

/// The error for a first word that is neither a puzzle nor a command, but close to a command.
fn misspelt_command(word: &str) -> Option<anyhow::Error> {
    let cli = Cli::command();
    let nearest = text::nearest(word, cli.get_subcommands().map(clap::Command::get_name))?;
    if word == nearest {
        return Some(anyhow::anyhow!("the command comes first, as in `evoku {word} --seed 1`"));
    }
    if strsim::damerau_levenshtein(word, nearest) > 2 {
        return None;
    }
    Some(anyhow::anyhow!(
        "unknown command or puzzle '{}'. Did you mean `evoku {nearest}`?",
        text::excerpt(word)
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_command_has_examples_that_parse() {
        let mut commands = vec![Cli::command()];
        while let Some(command) = commands.pop() {
            let help = command
                .get_after_help()
                .unwrap_or_else(|| panic!("{} has no examples", command.get_name()))
                .to_string();
            let examples: Vec<&str> = help.lines().filter_map(|line| line.strip_prefix("  evoku")).collect();
            assert!(!examples.is_empty());
            for example in examples {
                let arguments = example
                    .split("  ")
                    .next()
                    .and_then(|line| line.split(" > ").next())
                    .and_then(shlex::split)
                    .unwrap();
                assert!(
                    Cli::try_parse_from(["evoku".into()].into_iter().chain(arguments)).is_ok(),
                    "{example}"
                );
            }
            commands.extend(command.get_subcommands().cloned());
        }
    }
}

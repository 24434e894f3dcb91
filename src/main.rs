//! The `evoku` program.

fn main() -> std::process::ExitCode {
    evoku::command_line()
}

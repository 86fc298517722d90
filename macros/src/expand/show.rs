//! `#![datatt(show)]` and `#![datatt(show_as = NAME)]`: the generated Rust, to be read.

use std::io::Write;
use std::process::{Command, Stdio};

use proc_macro2::TokenStream;
use quote::quote;

use crate::source::BlockOptions;

/// Prints the code if the block asks for that, and returns the constant that it asks for.
pub fn run(options: &BlockOptions, code: impl FnOnce() -> TokenStream) -> Option<TokenStream> {
    if !options.show && options.show_as.is_none() {
        return None;
    }
    let plain = code().to_string().replace("$crate", "datatt");
    let text = formatted(&plain).unwrap_or(plain);
    if options.show {
        eprintln!("{text}");
    }
    let name = options.show_as.as_ref()?;
    Some(quote!(const #name: &::core::primitive::str = #text;))
}

/// Running the toolchain's own formatter spares every other build a pretty-printing crate.
fn formatted(code: &str) -> Option<String> {
    let mut command = Command::new(std::env::var_os("RUSTFMT").unwrap_or_else(|| "rustfmt".into()));
    command.args(["--edition=2024", "--config=max_width=120"]);
    let mut rustfmt = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().ok()?;
    // It reads all of its input before it writes, so neither pipe can fill up while the other waits.
    let written = rustfmt.stdin.take()?.write_all(code.as_bytes());
    let output = rustfmt.wait_with_output().ok()?;
    String::from_utf8(output.stdout).ok().filter(|_| written.is_ok() && output.status.success())
}

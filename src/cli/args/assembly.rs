//! The arguments of every command that assembles source.

use crate::Architecture;
use crate::cli::files::HOST;
use clap::Args;
use clap::error::ErrorKind;
use emu_engine::build::BuildOptions;
use std::path::PathBuf;

#[derive(Args)]
pub(in crate::cli) struct AssemblyOptions {
    /// Also look in this folder for the files that a source asks for
    #[arg(short = 'I', long = "include", value_name = "DIR")]
    pub(in crate::cli) folders: Vec<PathBuf>,
    #[arg(long)]
    long_names: bool,
    /// Define a symbol, as 1 if no value is given. VALUE is octal; write 10. for decimal and 0xA for hexadecimal
    #[arg(short = 'D', long = "define", value_name = "NAME[=VALUE]", value_parser = definition)]
    definitions: Vec<(String, u16)>,
}

impl AssemblyOptions {
    /// Which names `-D` may define depends on the machine, so a bad one is refused here, as a bad argument is.
    pub(in crate::cli) fn options(&self, architecture: Architecture) -> BuildOptions<'static> {
        let options =
            BuildOptions::new(architecture, &HOST).with_folders(&self.folders).with_long_names(self.long_names);
        let defined =
            self.definitions.iter().try_fold(options, |options, (name, value)| options.with_definition(name, *value));
        defined.unwrap_or_else(|error| clap::Error::raw(ErrorKind::InvalidValue, format!("-D {error}\n")).exit())
    }
}

fn definition(text: &str) -> Result<(String, u16), String> {
    let (name, value) = text.split_once('=').unwrap_or((text, "1"));
    Ok((name.trim().into(), word(value.trim())?))
}

/// A number as MACRO-11 or C writes it, and octal if it does not say. A negative one is in two's complement.
fn word(text: &str) -> Result<u16, String> {
    const PREFIXES: [(&str, u32); 7] = [("0x", 16), ("0o", 8), ("0b", 2), ("^x", 16), ("^d", 10), ("^o", 8), ("^b", 2)];
    let (is_negative, lower) = (text.starts_with('-'), text.strip_prefix(['-', '+']).unwrap_or(text).to_lowercase());
    let prefixed = PREFIXES.iter().find_map(|&(prefix, radix)| Some((lower.strip_prefix(prefix)?, radix)));
    let (digits, radix) = prefixed.or(lower.strip_suffix('.').map(|digits| (digits, 10))).unwrap_or((&lower, 8));
    let are_in = |radix| !digits.is_empty() && digits.chars().all(|digit| digit.is_digit(radix));
    match u16::from_str_radix(digits, radix) {
        _ if prefixed.is_none() && !are_in(radix) && are_in(10) => {
            Err(format!("the value is octal, which has no digit 8 or 9; for decimal, write `{text}.`"))
        }
        _ if !are_in(radix) => Err("expected a number: octal (17), decimal (15.) or hexadecimal (0xF)".into()),
        Ok(number) if !is_negative => Ok(number),
        Ok(number @ ..=0x8000) => Ok(number.wrapping_neg()),
        _ => Err("the value does not fit in 16 bits".into()),
    }
}

#[derive(Args)]
pub(in crate::cli) struct InputFiles {
    #[arg(required = true, value_name = "FILE")]
    pub(in crate::cli) files: Vec<PathBuf>,
    #[arg(short = 'm', long, value_name = "LIBRARY")]
    pub(in crate::cli) macros: Vec<PathBuf>,
    #[command(flatten)]
    pub(in crate::cli) assembly: AssemblyOptions,
}

//! The option that every command which draws has.

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use emu_engine::diagram::Direction;

fn direction() -> impl TypedValueParser<Value = Direction> {
    PossibleValuesParser::new(Direction::ALL.map(Direction::name))
        .try_map(|given| Direction::ALL.into_iter().find(|each| each.name() == given).ok_or("no such direction"))
}

#[derive(Args)]
pub(in crate::cli) struct Drawing {
    /// The way that a drawing runs [default: down for a tree; otherwise whichever fits a screen better]
    #[arg(long, value_parser = direction())]
    pub(in crate::cli) direction: Option<Direction>,
}

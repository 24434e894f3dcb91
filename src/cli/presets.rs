//! `evoku presets`.

use std::io::IsTerminal;

use anyhow::Result;

use super::output::{Exit, print};
use crate::algorithms::{Preset, Settings};
use crate::search::Timing;
use crate::support::table::{Markup, Table};

/// List the presets, or print one as RON
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  evoku presets
  evoku presets gpso > mine.ron     a file to edit, for --preset mine.ron
  evoku presets ga --params         what --set can change")]
pub struct Args {
    /// A bundled preset or a preset file
    name: Option<String>,
    /// Explain the preset's parameters instead
    #[arg(long, requires = "name")]
    params: bool,
}

impl Args {
    pub fn run(self) -> Result<Exit> {
        match self.name.as_deref().map(Preset::open).transpose()? {
            Some(preset) if self.params => print(parameters(&preset.settings).render(Markup::Plain))?,
            Some(preset) => print(preset.to_ron()?.trim_end())?,
            None if std::io::stdout().is_terminal() => {
                for preset in Preset::bundled() {
                    print(format_args!("{:<23}{}", preset.name, preset.about))?;
                }
            }
            // A program that reads the list gets only the names.
            None => Preset::names().try_for_each(print)?,
        }
        Ok(Exit::Done)
    }
}

fn parameters(settings: &Settings) -> Table {
    let mut table = Table::new(["parameter", "value", "change", "meaning", "takes"], 5);
    for (param, value) in settings.params().iter().zip(settings.values()) {
        let timing = if param.timing == Timing::Live { "live" } else { "restarts" };
        table.add([&param.name, &value.to_string(), timing, &param.help, &param.domain.to_string()]);
    }
    table
}

#[cfg(test)]
mod tests {
    use std::fmt::Write;

    use super::*;
    use crate::algorithms::{ALGORITHMS, Method};
    use crate::support::document::testing::assert_documented;
    use crate::support::text;

    /// The name of each parameter, and its line in the manual.
    fn entries(method: Method) -> Vec<(String, String)> {
        let settings = Settings::defaults(method);
        let mut entries = Vec::new();
        for (param, value) in settings.params().iter().zip(settings.values()) {
            let mark = if param.timing == Timing::Live { "" } else { "↻" };
            let line = format!("- `{}={value}`{mark} ({}): {}", param.name, param.domain, param.help);
            entries.push((format!("`{}`", param.name), line));
        }
        entries
    }

    /// A parameter that is the same in three or more algorithms is explained once, at the end.
    #[test]
    fn the_parameter_reference_equals_the_code() {
        let presets = Preset::bundled();
        let all: Vec<_> = ALGORITHMS.iter().map(Method::Algorithm).flat_map(entries).collect();
        let mut page = String::new();
        let mut shared: Vec<String> = Vec::new();
        for algorithm in ALGORITHMS {
            let own = presets.iter().filter(|preset| preset.settings.method().name() == algorithm.name);
            let names = text::joined(own.map(|preset| format!("`{}`", preset.name)), ", ");
            writeln!(page, "## {}\n\nPresets: {names}.\n", algorithm.name).unwrap();
            let mut shared_names: Vec<String> = Vec::new();
            for (name, line) in entries(Method::Algorithm(algorithm)) {
                if all.iter().filter(|entry| entry.1 == line).count() < 3 {
                    writeln!(page, "{line}").unwrap();
                    continue;
                }
                shared_names.push(name);
                if !shared.contains(&line) {
                    shared.push(line);
                }
            }
            if !shared_names.is_empty() {
                writeln!(page, "- [Shared](#shared-parameters): {}", shared_names.join(", ")).unwrap();
            }
            page.push('\n');
        }
        write!(page, "## Shared parameters\n\n{}", shared.join("\n")).unwrap();
        assert_documented("docs/parameters.md", &page);
    }
}

//! The rule of `docs/architecture.md`: each folder imports only from those above it.

use std::fs;
use std::path::{Path, PathBuf};

const LAYERS: [&str; 7] = ["sudoku", "operators", "algorithms", "run", "experiment", "tui", "cli"];

fn files_under(path: PathBuf) -> Vec<PathBuf> {
    match fs::read_dir(&path) {
        Ok(entries) => entries.flat_map(|entry| files_under(entry.unwrap().path())).collect(),
        Err(_) => vec![path],
    }
}

#[test]
fn imports_point_one_way() {
    for (place, layer) in LAYERS.iter().enumerate() {
        for file in files_under(Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(layer)) {
            let source = fs::read_to_string(&file).unwrap();
            for below in &LAYERS[place + 1..] {
                assert!(!source.contains(&format!("crate::{below}::")), "{} uses {below}", file.display());
            }
        }
    }
}

//! The rules of `docs/architecture.md`: imports point one way, and never go round in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use syn::visit::{self, Visit};

/// In each of these lists, a module may import only from the modules before it.
const LAYERS: [&str; 13] = [
    "support",
    "sudoku",
    "formats",
    "program",
    "operators",
    "scripting",
    "search",
    "algorithms",
    "run",
    "explain",
    "experiment",
    "tui",
    "cli",
];
const SCREEN_LAYERS: [&str; 8] =
    ["theme", "widgets", "export", "model", "component", "dialogs", "views", "app"];
const READER_STAGES: [&str; 6] = ["clean", "classify", "group", "interpret", "filter", "pipeline"];

/// A module's path from the crate's root.
type Module = Vec<String>;

/// Gathers every path that a file names, in a `use` or in place.
struct Paths {
    module: Module,
    found: Vec<Module>,
}

impl Paths {
    fn add(&mut self, written: &[String]) {
        let mut path = self.module.clone();
        for segment in written {
            match segment.as_str() {
                "crate" => path.clear(),
                "super" => drop(path.pop()),
                "self" => {}
                _ => path.push(segment.clone()),
            }
        }
        self.found.push(path);
    }

    fn add_tree(&mut self, before: &[String], tree: &syn::UseTree) {
        let with = |name: &syn::Ident| [before, &[name.to_string()]].concat();
        match tree {
            syn::UseTree::Path(path) => self.add_tree(&with(&path.ident), &path.tree),
            syn::UseTree::Name(name) => self.add(&with(&name.ident)),
            syn::UseTree::Rename(rename) => self.add(&with(&rename.ident)),
            syn::UseTree::Glob(_) => self.add(before),
            syn::UseTree::Group(group) => group.items.iter().for_each(|tree| self.add_tree(before, tree)),
        }
    }
}

impl Visit<'_> for Paths {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.add_tree(&[], &item.tree);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.add(&path.segments.iter().map(|segment| segment.ident.to_string()).collect::<Vec<_>>());
        }
        visit::visit_path(self, path);
    }

    fn visit_item_mod(&mut self, item: &syn::ItemMod) {
        self.module.push(item.ident.to_string());
        visit::visit_item_mod(self, item);
        self.module.pop();
    }
}

/// Adds the paths that each Rust file at or below `path` names.
fn read(path: &Path, mut module: Module, files: &mut BTreeMap<Module, Vec<Module>>) {
    if let Ok(entries) = fs::read_dir(path) {
        for entry in entries.map(|entry| entry.unwrap().path()) {
            let stem = entry.file_stem().unwrap().to_str().unwrap().to_owned();
            read(&entry, [&module[..], &[stem]].concat(), files);
        }
    } else if path.extension().is_some_and(|ending| ending == "rs") {
        module.pop_if(|name| name == "mod");
        let mut paths = Paths { module: module.clone(), found: Vec::new() };
        paths.visit_file(&syn::parse_file(&fs::read_to_string(path).unwrap()).unwrap());
        files.insert(module, paths.found);
    }
}

/// For each file, the other files that it imports from.
fn imports() -> BTreeMap<Module, BTreeSet<Module>> {
    let mut files = BTreeMap::new();
    read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), Vec::new(), &mut files);
    let file_of = |path: &Module| {
        (1..=path.len()).rev().map(|end| path[..end].to_vec()).find(|start| files.contains_key(start))
    };
    let others = |(file, paths): (&Module, &Vec<Module>)| {
        (file.clone(), paths.iter().filter_map(file_of).filter(|other| other != file).collect())
    };
    files.iter().map(others).collect()
}

#[test]
fn imports_point_one_way() {
    for (file, others) in imports() {
        for other in others {
            let is_allowed = match (file[0].as_str(), other[0].as_str()) {
                ("tui", "tui") => points_down(&SCREEN_LAYERS, file.get(1), other.get(1)),
                ("formats", "formats") => points_down(&READER_STAGES, file.get(1), other.get(1)),
                _ => points_down(&LAYERS, file.first(), other.first()),
            };
            assert!(is_allowed, "{file:?} uses {other:?}");
        }
    }
}

/// Whether `imported` is not in a later layer than `importer`. A module in no layer is not restricted.
fn points_down(layers: &[&str], importer: Option<&String>, imported: Option<&String>) -> bool {
    let position = |name: &String| layers.iter().position(|layer| layer == name);
    match (importer.and_then(position), imported.and_then(position)) {
        (Some(importer), Some(imported)) => imported <= importer,
        _ => true,
    }
}

#[test]
fn nothing_imports_a_view_but_the_view_itself() {
    let imports = imports();
    assert!(imports.keys().any(|file| file.join("::") == "tui::views::run"));
    for (file, others) in imports {
        for view in others.iter().filter(|other| other.join("::").starts_with("tui::views::")) {
            assert!(file.starts_with(&view[..3]), "{file:?} uses {view:?}");
        }
    }
}

/// Fails if the files of these folders import each other in a circle.
fn assert_no_circle(folders: &[&str], min_imports: usize) {
    let mut left = imports();
    left.retain(|file, _| folders.contains(&file[0].as_str()));
    let inner_imports = left.values().flatten().filter(|other| left.contains_key(*other)).count();
    assert!(inner_imports >= min_imports, "only {inner_imports} imports were found in {folders:?}");
    // A file that imports none of the files that are left cannot be in a circle.
    while let Some(file) = left.keys().find(|file| left[*file].iter().all(|other| !left.contains_key(other)))
    {
        left.remove(&file.clone());
    }
    assert!(left.is_empty(), "in a circle, or importing from one: {:?}", left.keys());
}

#[test]
fn the_screen_and_the_command_line_have_no_import_circle() {
    assert_no_circle(&["tui", "cli"], 30);
}

#[test]
fn the_reader_of_puzzle_files_has_no_import_circle() {
    assert_no_circle(&["formats"], 30);
}

#[test]
fn the_experiments_have_no_import_circle() {
    assert_no_circle(&["experiment"], 30);
}

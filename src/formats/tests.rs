use proptest::prelude::*;

use super::*;
use crate::sudoku::testing::{any_puzzle, bundled, seeded, solution_of};
use crate::sudoku::{Grid, Puzzle, Shape};
use crate::support::files;

const CLASSIC: &str = "53..7....6..195....98....6.8...6...34..8.3..17...2...6.6....28....419..5....8..79";

/// Each entry in line form, or its error.
fn read_with(source: &str, options: Options) -> Vec<String> {
    let puzzles = Collection::parse("f", source, options).unwrap();
    puzzles
        .iter()
        .map(|entry| entry.map_or_else(|error| error.to_string(), |puzzle| puzzle.givens().to_string()))
        .collect()
}

fn read(source: &str) -> Vec<String> {
    read_with(source, Options::default())
}

/// The grid with each row written by `row` from its cells, which are numbers or `blank`.
fn rows(grid: &Grid, blank: &str, row: impl Fn(&[String]) -> String) -> Vec<String> {
    let cells: Vec<String> =
        grid.values().map(|value| if value == 0 { blank.into() } else { value.to_string() }).collect();
    cells.chunks(grid.side()).map(row).collect()
}

fn classic_rows(blank: &str, between: &str) -> Vec<String> {
    rows(Puzzle::classic().givens(), blank, |cells| cells.join(between))
}

#[test]
fn every_kind_of_file_gives_the_same_puzzle() {
    let classic = Puzzle::classic();
    let solution = solution_of(&classic);
    let zeros = CLASSIC.replace('.', "0");
    let grid = |blank, between| classic_rows(blank, between).join("\n");
    let bracketed = |blank, open, close| {
        rows(classic.givens(), blank, |cells| format!("{open}{}{close}", cells.join(", ")))
    };
    let numbered =
        classic_rows("", ",").into_iter().enumerate().map(|(row, cells)| format!("{row},{cells}\n"));
    for source in [
        format!("00a1b2c3d4e5f6a7 {zeros}  7.2"),
        format!("{CLASSIC}\ta comment (of a few words)"),
        format!("{CLASSIC}:1:{solution}"),
        format!("id;solution;quiz\n7;{solution};\"{zeros}\""),
        CLASSIC.replace('.', "-"),
        CLASSIC.replace('.', "x"),
        classic_rows("0", " ").join(" "),
        classic_rows(".", "").join("/"),
        format!("#Aauthor\n#B03-08-2006\n{}", grid(".", "")),
        format!("Grid 01\n{}\n\nVersion 4.2", grid("0", "")),
        format!("2026-01-31\n{}", grid(".", " ")),
        format!("3\n2203\n{}", grid("-1", "\t")),
        grid("", ","),
        grid("", "\t"),
        format!("Title;;;;;;;;\n;;;;;;;;\n{}\n;;;;;;;;", grid("", ";")),
        classic_rows("0", ",").join(",\n\n") + ",",
        format!(",0,1,2,3,4,5,6,7,8\n{}", numbered.collect::<String>()),
        format!("{}\n{CLASSIC}", classic.givens().boxed()),
        format!("{}\n\n{}\nNumber of Givens: 30", classic.givens().boxed(), solution.boxed()),
        classic.givens().boxed().replace('.', " "),
        rows(classic.givens(), " ", |cells| format!("║ {} ║", cells.join(" │ "))).join("\n╟───┼───╢\n"),
        format!("board = [\n{}]", bracketed("None", "[", "]").join(",\n")),
        format!("int grid[9][9] = {{{}}};", bracketed("0", "{", "}").join(",")),
        format!(
            "{{\"sudoku\": [{}], \"id\": 3}}",
            bracketed("null", "[", "]").join(",").replace(", ", ",\n")
        ),
        format!("{{\"rows\":[\"{}\"]}}", classic_rows(".", "").join("\",\"")),
        format!("<opensudoku><created>2009-09-16</created><game data=\"{zeros}\" /></opensudoku>"),
    ] {
        assert_eq!(read(&source), [CLASSIC], "{source}");
    }
}

#[test]
fn a_grid_is_found_inside_other_text() {
    let classic = Puzzle::classic();
    let each = |blank, row: &dyn Fn(&[String]) -> String| rows(classic.givens(), blank, row).join("\n");
    let wrapped = |cells: &[String], open: &str, close: &str| {
        crate::support::text::joined(cells.iter().map(|cell| format!("{open}{cell}{close}")), "")
    };
    let (packed, spaced) = (classic_rows("0", ""), classic_rows(".", " ").join("\n"));
    let bold = |cell: &String| if cell.is_empty() { String::new() } else { format!("**{cell}**") };
    for source in [
        format!("n = 9;\nstart = [|\n{}\n];", each("_", &|cells| format!("{} | % a row", cells.join(", ")))),
        format!(
            "x = array2d(1..n, 1..n, [\n% first (of two)\n{}]);",
            each("_", &|cells| cells.join(", ") + ",")
        ),
        format!("A = [{}];", classic_rows("0", " ").join("; ...\n  ")),
        each("0", &|cells| wrapped(cells, " ", ".000000000000000000e+00")),
        format!("array([{}])", each("0", &|cells| format!("[{}],", wrapped(cells, " ", ".,")))),
        format!(
            "\\begin{{sudoku}}\n{}\n\\end{{sudoku}}",
            each(" ", &|cells| format!("|{}|.", cells.join("|")))
        ),
        format!(
            "\\begin{{tabular}}{{|c|c|c|c|c|c|c|c|c|}}\\hline\n{}",
            each("", &|cells| format!("\t\\textbf{{{}}} \\\\ \\hline", cells.join("} & {")))
        ),
        format!("<grid size=\"9\">\n<id>20260131</id>\n{}</grid>", wrapped(&packed, "<row>", "</row>")),
        format!(
            "<table>{}</table>",
            each("&nbsp;", &|cells| format!(
                "<tr>{}</tr>",
                wrapped(cells, "\n <td class=\"c\"><b>", "</b></td>")
            ))
        ),
        format!(
            "<table>{}</table>",
            each("", &|cells| format!("<tr>{}</tr>", wrapped(cells, "<td><input value=\"", "\"/></td>")))
        ),
        format!("rows:\n{}", wrapped(&packed, "  - \"", "\"\n")),
        format!("rows:\n{}", wrapped(&packed, "  - ", "\n")),
        each("0", &|cells| format!("- - {}", cells.join("\n  - "))),
        format!(
            "{}|\n{}|\n{}",
            "| ".repeat(9),
            "|:-:".repeat(9),
            each("", &|cells| format!("| {} |", crate::support::text::joined(cells.iter().map(bold), " | ")))
        ),
        format!("String grid = \"{}\";", packed.join("\" +\n  \"")),
        format!("grid = \"{}\"", packed.join("\\n")),
        format!("grid = \"\"\"{}\"\"\"", packed.join("\n")),
        format!("easy = '{}'", CLASSIC.replace('.', " ")),
        format!(
            "let grid = [{}];",
            each("None", &|cells| format!("[{}],", cells.join(", ")).replace('5', "Some(5)"))
        ),
        wrapped(&packed, "row: ", "\n"),
        format!(
            "DIGITS = [1, 2, 3, 4, 5, 6, 7, 8, 9]\ngrid = [\n{}\n]",
            each("0", &|cells| format!("[{}],  # a row", cells.join(", ")))
        ),
        format!(
            "int[][] grid = {{\n{}\n}};",
            each("0", &|cells| format!("new int[] {{{}}}, // a row", cells.join(", ")))
        ),
        each("0", &|cells| format!("grid.append([{}])", cells.join(", "))),
        format!("const b = null; const grid = [{}]", each("b", &|cells| format!("[{}],", cells.join(", ")))),
        format!("[{}]", each("\"n/a\"", &|cells| format!("[{}],", cells.join(", ")))),
        format!("start = [{}];", each("<>", &|cells| cells.join(", ") + ",")),
        format!("Title,,,,,,,,,,\n,,,,,,,,,,\n{}", each("", &|cells| format!(",{},", cells.join(",")))),
        crate::support::text::joined(
            classic
                .givens()
                .boxed()
                .lines()
                .zip(solution_of(&classic).boxed().lines())
                .map(|(left, right)| format!("{left}   {right}")),
            "\n",
        ),
        format!("Ann wrote:\n> > {}", classic.givens().boxed().replace('\n', "\n> > ")),
        format!("[code]{spaced}[/code]"),
        format!("{spaced} [fail]"),
        format!("{spaced}   ED=7.2/1.2/1.2"),
        format!(":0000:x:{}:::", CLASSIC.replacen("..", "+4+6", 1)),
    ] {
        assert_eq!(read(&source), [CLASSIC], "{source}");
    }
}

#[test]
fn what_only_resembles_a_puzzle_is_passed_over() {
    let (grid, solution) = (classic_rows(".", "").join("\n"), solution_of(&Puzzle::classic()));
    let nested = |grid: &Grid| rows(grid, "0", |cells| format!("[{}]", cells.join(","))).join(",");
    let (array, zeros) = (nested(Puzzle::classic().givens()), nested(&Grid::empty(Shape::CLASSIC)));
    let boxes = nested(&Grid::from_values(Shape::CLASSIC, (0..81).map(|cell| cell / 27 * 3 + cell % 9 / 3)));
    for source in [
        format!("{}\n{CLASSIC}", "*".repeat(81)),
        format!("/{}\n * my grid\n */\n{grid}", "*".repeat(81)),
        format!("{}\ncount_blank_cells(grid_before)\n{CLASSIC}", "-".repeat(70)),
        format!("1000 9\n{CLASSIC}"),
        format!("EMPTY = '{}'\nGRID = '{CLASSIC}'", "0".repeat(81)),
        format!("9 9 30 1\n{grid}"),
        format!("{{\"solution\": [{}], \"value\": [{array}]}}", nested(&solution)),
        format!(
            "digits = [1, 2, 3, 4, 5, 6, 7, 8, 9]\nboxes = [{boxes}]\nanswer = [{zeros}]\ngrid = [{array}]"
        ),
        format!("[Puzzle]\n{grid}\n[State]\n{}", grid.replacen('.', "4", 1)),
    ] {
        assert_eq!(read(&source), [CLASSIC], "{source}");
    }
    let hard = bundled("hard");
    let small = nested(bundled("4x4").givens());
    for (first, name) in [(small, "board"), (nested(hard.givens()), "test_sudoku_incorrect")] {
        assert_eq!(read(&format!("a = [\n{first}\n]\n\n{name}: [\n{array}\n]")).len(), 2, "{name}");
    }
    assert_eq!(read(&format!("{CLASSIC}\n{}\n\n{solution}\n{}", hard.givens(), solution_of(&hard))).len(), 2);
}

#[test]
fn a_real_puzzle_with_a_cell_missing_is_reported_in_any_wrapping() {
    let lacking = |between: &'static str| {
        classic_rows("0", between)
            .into_iter()
            .map(move |row| row.replacen(&format!("4{between}1{between}9"), &format!("4{between}9"), 1))
    };
    for source in [
        format!("grid = [{}]", crate::support::text::joined(lacking(", "), ",\n")),
        format!("grid = [[{}]]", crate::support::text::joined(lacking(", "), "],\n[")),
        format!("<row>{}</row>", crate::support::text::joined(lacking(""), "</row>\n<row>")),
        format!("{} 0 [a note]", classic_rows("0", " ").join("\n")),
    ] {
        let entries = read(&format!("Title\n{source}\nAnother\n{CLASSIC}"));
        assert!(entries.len() == 2 && entries[0].contains("cells"), "{source}: {entries:?}");
    }
}

#[test]
fn a_note_after_the_last_row_may_begin_with_an_arrow() {
    for note in ["rated 7.2", "<- hard", "<-- from the paper", "(easy)", "=> 7 steps"] {
        assert_eq!(read(&format!("{}  {note}", classic_rows(".", " ").join("\n"))), read(CLASSIC), "{note}");
    }
}

#[test]
fn a_refusal_names_the_true_cause() {
    assert!(read("quizzes,solutions\n9.05001E+78,3.19456E+80")[0].contains("spreadsheet"));
    assert!(read(&format!("530070000600195{}", "0".repeat(66)))[0].contains("spreadsheet"));
    let pointer = files::decode(b"version https://git-lfs.github.com/spec/v1\nsize 1".into());
    assert!(pointer.unwrap_err().to_string().contains("Git LFS"));
}

#[test]
fn a_row_may_end_in_another_sign_than_its_delimiter() {
    for (delimiter, end) in
        [(",", ";"), (", ", " ;"), (",", ";;;"), (";", ","), ("\t", ";"), (",", " \\"), (",", "|")]
    {
        for blank in ["-", "0", ""] {
            let source = classic_rows(blank, delimiter).join(&format!("{end}\n"));
            assert_eq!(read(&format!("{source}{end}")), [CLASSIC], "{source}");
            assert_eq!(read(&source), [CLASSIC], "{source}");
        }
    }
    let with_empty_column = classic_rows("-", ",").join(";,\n") + ";,";
    assert_eq!(read(&with_empty_column), [CLASSIC]);
}

#[test]
fn spaces_are_blanks_where_the_lines_make_a_grid() {
    for name in ["classic", "hard", "4x4", "6x6", "16x16"] {
        let line = bundled(name).givens().to_string();
        let cells: Vec<String> = line.chars().map(|cell| cell.to_string().replace('.', " ")).collect();
        for between in ["", " "] {
            let grid: Vec<String> = cells.chunks(cells.len().isqrt()).map(|row| row.join(between)).collect();
            let grid = grid.join("\n");
            assert_eq!(read(&grid), [line.as_str()], "{grid}");
            assert_eq!(read(&format!("Week 3\n{grid}\n\n2\n{grid}\n")), [line.as_str(); 2], "{grid}");
        }
    }
    let trimmed = rows(Puzzle::classic().givens(), " ", |cells| cells.concat().trim_end().into());
    assert_eq!(read(&trimmed.join("\n")), [CLASSIC]);
    let padded = classic_rows(" ", "").join("  \n");
    assert_eq!(read(&format!(" \n{padded}\n   \n{padded}\n   \n")), [CLASSIC; 2]);
    assert_eq!(read(&CLASSIC.replace('.', " ")), [CLASSIC]);
}

#[test]
fn spaces_that_separate_cells_are_not_blanks() {
    let solution = solution_of(&Puzzle::classic());
    let spaced = rows(&solution, ".", |cells| cells.join(" ")).join("\n");
    assert_eq!(read(&spaced), [solution.to_string()]);
    assert!(read(&spaced[..spaced.len() - 2])[0].contains("this row has 8 cells"));
    assert_eq!(read(&"1 2 3 4 \n3 4 1 2 \n2 1 4 3 \n4 3 2 1 \n".repeat(2)), ["1234341221434321"; 2]);
}

#[test]
fn a_table_of_flags_does_not_take_the_blame_for_a_damaged_puzzle() {
    let words =
        "start = [['s', ' ', ' ', 'n'], [' ', ' ', 'o', ' '], [' ', 'w', ' ', ' '], [' ', ' ', ' ', 's']]";
    let flags = "locked = [[1, 0, 0, 1], [0, 0, 1, 0], [0, 1, 0, 0], [0, 0, 0, 1]]";
    assert!(read(words)[0].contains("line 1: row 1, column 1 holds 'S'"));
    assert_eq!(read(&format!("{words}\n\n{flags}")), read(words));
    assert_eq!(read(&format!("{flags}\n\n{words}")), read(&format!("\n\n{words}")));
}

#[test]
fn an_error_of_a_spreadsheet_is_named_with_its_line() {
    for error in ["#DIV/0!", "#N/A", "#REF!", "#NAME?", "#WERT!", "#ЗНАЧ!", "####", "Err:502"] {
        for (delimiter, cell) in [(",", 19), (";", 18), ("\t", 26), (",", 0), (",", 80)] {
            let mut cells: Vec<String> =
                CLASSIC.chars().map(|cell| cell.to_string().replace('.', "")).collect();
            cells[cell] = error.into();
            let grid: Vec<String> = cells.chunks(9).map(|row| row.join(delimiter)).collect();
            let entries = read(&grid.join("\n"));
            let expected = format!("line {}: a cell holds {error},", cell / 9 + 1);
            assert!(entries.len() == 1 && entries[0].contains(&expected), "{expected} {entries:?}");
            assert!(read(&cells.join(delimiter))[0].contains(error));
        }
    }
    assert_eq!(read(&format!("#1,2,3,4,5,6,7,8,9\n{} #TODO", classic_rows("0", ",").join("\n"))), [CLASSIC]);
}

#[test]
fn a_word_in_a_row_of_few_givens_is_blamed_and_a_footer_is_not() {
    let grid = classic_rows("", ",").join("\n");
    for word in ["inf", "about 9"] {
        let entries = read(&grid.replacen(",9,8,", &format!(",{word},8,"), 1));
        assert!(
            entries.len() == 1 && entries[0].contains("line 3: row 3, column 2 holds a word"),
            "{entries:?}"
        );
    }
    assert_eq!(read(&format!(",,,,,,,,\nWeek,3,,,,,,,\n{grid}\n,,,,,,,,\nGivens,30,,,,,,,")), [CLASSIC]);
}

#[test]
fn a_puzzle_with_givens_only_at_its_start_is_read_with_a_remark() {
    for start in ["123456789", "100000002", "123456789456", "123456789456789"] {
        let line = format!("{start:0<81}");
        assert_eq!(read(&line), [line.replace('0', ".")]);
        let remark = |line: &str| Collection::parse("f", line, Options::default()).unwrap().remark(0);
        assert!(remark(&line).unwrap().contains("spreadsheet"));
        assert_eq!(remark(&line.replace('0', ".")), None);
    }
}

#[test]
fn a_missing_file_is_not_taken_for_a_typed_puzzle() {
    let error = |argument: &str| format!("{:#}", Puzzle::open(argument).unwrap_err());
    let long_path = format!("{}puzzles", "a_folder_of_the_course/".repeat(12));
    for name in ["homework_week_three_hard_puzzles_2026.txt", "2026-01-31.txt", "../2026/01", &long_path] {
        assert!(error(name).starts_with("there is no file"), "{}", error(name));
    }
    assert!(error("homework_week_three_hard_puzzles_2026").starts_with("unknown puzzle or file"));
    assert!(error(&CLASSIC[1..]).contains("80 cells"));
    assert!(error(&bundled("16x16").givens().to_string()[1..]).contains("255 cells"));
}

#[test]
fn every_alphabet_gives_the_same_16x16() {
    let givens = bundled("16x16").givens().clone();
    for alphabet in [".123456789abcdefg", "0123456789ABCDEFG", ".0123456789ABCDEF", "+abcdefghijklmnop"] {
        let line: String =
            givens.values().map(|value| char::from(alphabet.as_bytes()[usize::from(value)])).collect();
        let as_rows = (0..16).map(|row| &line[row * 16..][..16]).collect::<Vec<_>>().join("\n");
        assert_eq!(read(&line), [givens.to_string()], "{alphabet}");
        assert_eq!(read(&as_rows), [givens.to_string()], "{alphabet}");
    }
}

#[test]
fn a_damaged_line_is_reported_in_its_place() {
    let solution = solution_of(&Puzzle::classic());
    for (broken, complaint) in [
        (CLASSIC[1..].to_owned(), "80 cells"),
        (CLASSIC[..20].to_owned(), "20 cells"),
        (format!("{},{solution}", &CLASSIC[1..]), "80 cells"),
        (CLASSIC.replacen('7', "z", 1), "row 1, column 5 holds 'Z'"),
        (CLASSIC.replacen('.', "5", 1), "5 is at both r1c1 and r1c3"),
    ] {
        let entries = read(&format!("{CLASSIC}\n{broken}\n{CLASSIC}"));
        assert_eq!([&entries[0], &entries[2]], [CLASSIC, CLASSIC]);
        assert!(entries[1].contains("line 2 (puzzle 2)") && entries[1].contains(complaint), "{}", entries[1]);
    }
}

#[test]
fn a_damaged_grid_leaves_its_neighbours_whole() {
    let whole = classic_rows(".", "").join("\n");
    for (broken, complaint) in [
        (whole[10..].to_owned(), "line 11 (puzzle 2): the grid that starts here has 8 rows"),
        (whole.replacen("195", "19", 1), "line 12 (puzzle 2): this row has 8 cells"),
        (whole.replacen("195", "1#5", 1), "puzzle 2"),
    ] {
        let entries = read(&format!("{whole}\n\n{broken}\n\n{whole}"));
        assert_eq!([&entries[0], entries.last().unwrap()], [CLASSIC, CLASSIC]);
        assert!(entries[1].contains(complaint), "{}", entries[1]);
    }
}

#[test]
fn rows_that_have_slipped_are_never_regrouped() {
    let whole = classic_rows(".", "").join("\n");
    let entries = read(&format!("{}\n{whole}", &whole[10..]));
    assert!(entries.len() == 1 && entries[0].contains("17 rows"), "{entries:?}");
}

#[test]
fn a_row_of_dashes_is_a_row_only_where_dashes_are_blanks() {
    let first_row_blank = format!(".........{}", &CLASSIC[9..]);
    let lines =
        |blank| (0..9).map(|row| first_row_blank[row * 9..][..9].replace('.', blank)).collect::<Vec<_>>();
    assert_eq!(read(&lines("-").join("\n")), [first_row_blank.as_str()]);
    assert_eq!(read(&lines(".").join("\n---------\n")), [first_row_blank.as_str()]);
}

#[test]
fn an_ambiguous_file_names_the_flag_that_settles_it() {
    let shape = |rows, columns| Options { shape: Shape::new(rows, columns), alphabet: None };
    let sparse = format!("1{}", ".".repeat(35));
    let remark = |source: &str, options| Collection::parse("f", source, options).unwrap().remark(0);
    assert_eq!(
        remark(&sparse, Options::default()).unwrap(),
        "f is read with boxes of 2x3, the usual shape; 3x2 fits too, and --box 3x2 takes that"
    );
    assert_eq!(remark(&sparse, shape(3, 2)), None);
    assert_eq!(read_with(&sparse, shape(3, 2)), [sparse.as_str()]);

    let empty = ("................\n").repeat(16);
    assert!(read(&empty)[0].contains("--box 2x2 or --box 4x4"));
    assert_eq!((read_with(&empty, shape(2, 2)).len(), read_with(&empty, shape(4, 4)).len()), (16, 1));

    let zero_or_blank = format!("01{}", ".".repeat(79));
    assert!(read(&zero_or_blank)[0].contains("--alphabet"));
    let from_zero = Options { shape: None, alphabet: Some(Alphabet::FromZero) };
    assert!(read_with(&zero_or_blank, from_zero)[0].starts_with("12."));
}

#[test]
fn a_board_that_is_too_large_is_refused_by_name() {
    for side in [64, 81] {
        let cell = |row: usize, column: usize| {
            if (row + column).is_multiple_of(3) {
                (1 + (8 * row + column) % side).to_string()
            } else {
                "-1".into()
            }
        };
        let rows: Vec<String> = (0..side)
            .map(|row| crate::support::text::joined((0..side).map(|column| cell(row, column)), "\t"))
            .collect();
        for source in [format!("8\n1\n{}", rows.join("\n")), rows.join("\t")] {
            let entries = read(&source);
            assert!(
                entries.len() == 1 && entries[0].contains(&format!("a {side}x{side} is too large")),
                "{entries:?}"
            );
        }
    }
}

#[test]
fn notes_are_sanitised() {
    let puzzles =
        Collection::parse("\x1b[31m", &format!("{CLASSIC} café \x1b[2J"), Options::default()).unwrap();
    assert_eq!((puzzles.name(), puzzles.note(0)), ("\u{fffd}[31m", "café \u{fffd}[2J"));
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn each_written_form_reads_back_the_same(puzzle in any_puzzle()) {
        let givens = puzzle.givens();
        let options = Options { shape: Some(givens.shape()), alphabet: Some(Alphabet::FromOne) };
        let csv = rows(givens, "0", |cells| cells.join(",")).join("\n");
        for source in [givens.to_string(), givens.boxed(), csv] {
            let read = Collection::parse("f", &source, options).unwrap();
            prop_assert_eq!(read.count(), 1, "{}", source);
            let read = read.get(0).unwrap();
            prop_assert_eq!(read.givens(), givens);
        }
    }

    #[test]
    fn no_bytes_give_a_panic_or_a_puzzle_that_clashes(
        noise in prop::collection::vec(any::<u8>(), 0..200),
        near in r#"([0-9.,;|x\[\]{}"' \t\n#+é\x1e\x1f%-]|<td>|</tr>|/\*|\\begin\{|\\n|> |E\+78|0 0 5 ){0,400}"#,
        at in 0..300_usize,
    ) {
        let mut spliced = Puzzle::classic().givens().boxed().into_bytes();
        spliced.splice(at..at, noise.iter().copied().take(3));
        for source in [noise, near.into_bytes(), spliced].into_iter().filter_map(|bytes| files::decode(bytes).ok()) {
            let Ok(puzzles) = Collection::parse("f", &source, Options::default()) else { continue };
            prop_assert_eq!(puzzles.iter().filter(Result::is_err).count(), puzzles.damaged().count());
        }
    }
}

#[test]
fn an_empty_board_may_be_written_with_any_blank() {
    for source in [
        "-,-,-,-\n".repeat(4),
        "Title\n".to_owned() + &"* * * *\n".repeat(4),
        "____\n".repeat(4),
        "Title,,,\n,,,\n".to_owned() + &"-,-,-,-\n".repeat(4),
        "-".repeat(16),
    ] {
        assert_eq!(read(&source), [".".repeat(16)], "{source}");
    }
}

#[test]
fn signs_and_letters_that_are_no_values_are_named() {
    for (source, symbols) in [
        (". 2+ . .\n3- . . 1+\n. . 4- .\n. 3+ . 2-", ": 1+ 2+ 2- 3+ 3- 4-;"),
        ("W...\n..O.\n\n.R..\n...D", ": O R W;"),
        ("(1),,,\n,(2),(3),\n,,,\n,,,4*", ": (1) (2) (3) 4*;"),
    ] {
        let found = read(source);
        assert!(found.len() == 1 && found[0].contains("line 1") && found[0].contains(symbols), "{found:?}");
    }
}

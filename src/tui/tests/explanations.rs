//! What the screen tells a newcomer: the caption, the legends, the standings and the help.

use super::*;
use crate::explain::caption::Caption;
use crate::tui::component::ViewEntry;

impl Screen {
    fn caption(&self) -> Caption {
        let run = &self.app.model.run;
        Caption::of(&run.preset, run.snapshot().unwrap(), run.solution().ok())
    }

    fn best(&self) -> u16 {
        self.app.model.run.snapshot().unwrap().status.now.best
    }

    /// The text of the help's current page, from its top to its end.
    fn whole_help_page(&mut self) -> String {
        (0..20).map(|_| self.text() + &self.press(KeyCode::PageDown).text()).collect()
    }
}

#[test]
fn the_first_screen_of_every_preset_explains_itself() {
    for preset in Preset::names() {
        let mut screen = Screen::of(preset, "hard");
        let caption = screen.caption();
        let legend = match preset {
            "ants" => "share of pheromone low",
            "backtracking" => "has more candidates",
            "tabu" => "in a tabu swap",
            _ => "given  guessed",
        };
        screen.shows(&caption.title).shows("Press 5 for lessons").shows(legend).shows(" solution ");
    }
}

#[test]
fn the_caption_gives_no_credit_to_one_of_several_changes() {
    let mut screen = Screen::of("gpso", "hard");
    screen.keys("..mms..").says("parameters were changed");
}

#[test]
fn the_caption_follows_the_run() {
    let mut screen = Screen::of("gpso", "classic");
    screen.steps(20);
    assert!(
        screen
            .caption()
            .text
            .ends_with(&format!("The best has {} points, and a solution has 243.", screen.best()))
    );

    screen.keys("m").steps(40);
    assert_eq!(screen.caption().text, "At generation 20, mutation went from 0.70 to 0.65.");

    assert!(screen.keys(",").caption().text.starts_with("You have gone back to generation 59."));
    let solved = Screen::of("gpso", "classic").steps(400).caption();
    assert_eq!(solved.title, "Solved after 213 generations");
}

#[test]
fn the_caption_says_when_a_run_is_stuck() {
    assert!(
        Screen::of("gpso-global:mutation=0", "hard").steps(200).caption().title.starts_with("Stuck for ")
    );
    Screen::of("gpso-global:mutation=0", "hard")
        .steps(200)
        .says("no personal best has the right digit")
        .shows("Press i to measure what would help.");
    assert!(Screen::of("annealing:temperature=0", "hard").steps(300).caption().title.ends_with(" steps"));
}

#[test]
fn the_caption_credits_propagation_if_nothing_was_searched() {
    for preset in ["ants", "repair"] {
        assert!(Screen::of(preset, "classic").caption().text.starts_with("Propagation alone solves"));
    }
}

#[test]
fn the_chart_marks_each_restart_up_to_the_moment_on_show() {
    let mut screen = Screen::of("hill-climber:restart-after=3", "hard").sized(160, 48);
    let mut run = crate::run::Run::new(&bundled("hard"), &screen.app.model.run.preset, 3);
    let mut steps = Vec::new();
    while steps.len() < 3 {
        let before = run.state.search.restarts;
        run.step();
        if run.state.search.restarts > before {
            steps.push(run.steps());
        }
    }
    let signs =
        |screen: &mut Screen| screen.text().lines().map(|line| line.matches("↻─").count()).max().unwrap();
    screen.steps(run.steps() as usize).shows("↻ restart ");
    assert_eq!(screen.app.model.run.snapshot().unwrap().restart_steps, steps);
    assert!(screen.caption().text.contains(&format!("restarted at step {}.", run.steps())));
    assert_eq!(signs(screen.steps(1)), 3);
    assert_eq!(signs(screen.keys(",,")), 2);
}

#[test]
fn the_caption_can_be_hidden_and_the_title_then_names_the_algorithm() {
    let mut screen = Screen::of("gpso", "classic");
    screen.keys("H").lacks("The best has").shows("Particle swarm (gpso) · classic");
    screen.keys("H").shows("The best has");
}

#[test]
fn lanes_of_equal_fitness_get_equal_bars_and_a_fitter_lane_a_longer_one() {
    let lanes = ["gpso", "annealing", "gpso"].map(|name| Preset::open(name).unwrap());
    let launch = Launch::new(bundled("hard"), lanes[0].clone(), 3);
    let mut screen = Screen::open(Launch { opening: Opening::Race(lanes.to_vec()), ..launch });
    screen.steps(10);
    for size in [(80, 24), (160, 48)] {
        screen.size = size;
        let text = screen.shows("fitness bars from").text();
        let rows = text.lines().skip_while(|line| !line.contains("fitness evals")).skip(1).take(3);
        let text: String = rows.filter_map(|row| row.rsplit_once(" │")?.0.rsplit("│ ").next()).collect();
        let bars: Vec<&str> =
            text.split(|symbol| !('█'..='▏').contains(&symbol)).filter(|bar| !bar.is_empty()).collect();
        let [leader, second, third] = bars[..] else { panic!("{text}") };
        assert_eq!(second, third);
        assert!(leader.chars().count() > second.chars().count(), "{text}");
    }
}

#[test]
fn the_help_lists_only_keys_that_work_here() {
    Screen::of("gpso", "classic").keys("?").shows("sociality").shows("↑ ↓").lacks("PgUp").lacks("Bksp");
    Screen::of("annealing", "classic").keys("?").shows("mutation").lacks("sociality");
    Screen::of("gpso", "25x25").keys("?").shows("PgUp");
    Screen::of("gpso", "classic").keys("2?").lacks("← → h l");
    Screen::of("gpso", "classic").keys("5?").lacks("mutation").lacks("Space");
}

#[test]
fn every_view_says_how_to_read_it_and_puts_its_own_terms_first() {
    for view in ViewEntry::all() {
        let guide = (view.make)().guide();
        assert!(!guide.is_empty(), "{} needs a guide", view.name);
        let mut screen = Screen::of("gpso", "classic");
        let page = screen.keys(&format!("{}?l", view.keys[0])).whole_help_page();
        assert!(guide.iter().all(|note| page.contains(&format!("{}: ", note.label))), "{page}");
    }
    let glossary = Screen::of("annealing", "classic").keys("?h").whole_help_page();
    let place = |text| glossary.find(text).unwrap();
    assert!(place("seed: ") < place("temperature: ") && place("temperature: ") < place("tournament: "));
    assert!(glossary.contains("higher is better"));
}

#[test]
fn help_that_has_no_room_in_the_panel_appears_in_the_footer() {
    Screen::of("gpso", "16x16").keys("j").shows("The weight of the neighbourhood best");
}

#[test]
fn the_population_view_of_a_single_grid_compares_nothing() {
    let mut screen = Screen::of("tabu", "hard");
    screen.keys("2").shows("Current grid").shows("No population");
    assert!(!screen.text().contains("Agreement"));
}

#[test]
fn the_stepper_asks_for_each_swap_and_one_key_leads_to_the_next_question() {
    let mut screen = Screen::of("gpso", "classic");
    screen
        .keys("3XA")
        .says("Parent 2 must swap position 1 with which other position?")
        .lacks("parent 2 swaps");
    screen.keys("3\n").shows("Right.").shows("parent 2 swaps");
    screen.keys("\n").shows("Parent 1 must swap position 2").lacks("parent 1 swaps");
    screen.keys("4\n").says("The answer is 5. The mask names parent 2, which has 5.");
    screen.says("Parent 1 had 5 at position 5, and 4 at position 4.");
    screen.press(KeyCode::Right).shows("Parent 1 must swap position 6");
    screen.keys("12\n").says("Parent 1 had 7 at position 7.").shows("1 of 3 right");
    screen.keys("\n").shows("The child is 1 5 3 4 2 7 6.");
    screen.keys("AA").shows("Parent 2 must swap position 1");
}

#[test]
fn the_stepper_names_the_move_and_the_kick_of_a_search_with_one_grid() {
    for (preset, words) in [("annealing", "In the child, the move"), ("ils", "In the child, the kick")] {
        Screen::of(preset, "hard").steps(2).keys("x").shows(words).lacks("a mutation");
    }
}

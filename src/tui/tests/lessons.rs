//! The bundled lessons, played through.

use super::*;

#[test]
fn every_lesson_plays_through_and_its_claims_hold() {
    assert_eq!(Lesson::bundled().len(), 6);
    let mut strayed = Vec::new();
    for (name, lesson) in Lesson::bundled() {
        let mut screen = Screen::open(Launch::opening(Opening::Lesson(Some(lesson.clone()))).unwrap());
        for (number, page) in (1..).zip(&lesson.pages) {
            if page.until.is_some() {
                screen.app.handle(Event::Key(KeyCode::Enter.into()));
                screen.wait(|app| !matches!(app.course.as_ref().unwrap().phase, Phase::Waiting(_)));
                assert!(!page.claims.is_empty(), "{name}, page {number} concludes without a claim");
            }
            screen.settle();
            match &screen.app.course.as_ref().unwrap().phase {
                Phase::Strayed => strayed.push(screen.text()),
                Phase::Shown(words) => assert!(!words.contains('{'), "{words}"),
                _ => {}
            }
            assert!(screen.app.stage.notice.is_none(), "{}", screen.text());
            let shown = screen.text();
            assert!(
                page.view.as_ref().is_none_or(|view| view.0 != "crossover") || shown.contains("weight"),
                "no real mating:\n{shown}"
            );
            let last_words = [&page.suggest, &page.then, &page.say]
                .into_iter()
                .find_map(|words| words.split(' ').next_back().filter(|word| !word.is_empty()));
            assert!(
                last_words.is_some_and(|word| word.contains('{') || shown.contains(word)),
                "cut short:\n{shown}"
            );
            screen.app.handle(Event::Key(KeyCode::Enter.into()));
        }
        assert!(screen.app.course.is_none());
    }
    assert!(strayed.is_empty(), "{}", strayed.join("\n"));
}

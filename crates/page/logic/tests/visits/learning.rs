//! The lessons.

use lull_page::document::Change;
use lull_page::lessons::{Lesson, parse};
use lull_page::state::{Layer, View, sliders};
use lull_page::{Message, drawn_routes, lessons};

use crate::files::RAIN;
use crate::steps::Step::*;
use crate::steps::*;
use crate::tab::{LESSONS, Tab};

fn predict(option: usize) -> Step {
    Send(Message::Lessons(lessons::Message::Predict(option)))
}

/// The open lesson's id, the prediction, and whether the answer shows.
fn progress(tab: &Tab) -> (&str, Option<usize>, bool) {
    let (course, state) = (&tab.page.course, tab.state());
    (&course.current(state).unwrap().id, course.prediction(state), course.is_revealed(state))
}

fn filled(tab: &Tab, text: &str) -> String {
    tab.page.course.current(tab.state()).unwrap().filled(text, tab.evidence())
}

/// Opens a lesson, answers it, and enters some settings.
fn tried(lesson: &Lesson, settings: &str) -> Tab {
    let mut tab = Tab::open(&format!("view=learn&lesson={}", lesson.id));
    tab.play([predict(1), click("reveal"), Settle]);
    assert!(!tab.page.course.is_solved(&lesson.id), "{} is solved as it opens", lesson.id);
    set(&mut tab, settings);
    tab
}

fn set(tab: &mut Tab, settings: &str) {
    tab.play(form_urlencoded::parse(settings.as_bytes()).map(|(key, value)| enter(&key, &value)))
        .play([Settle]);
    assert!(
        !tab.page.notice.as_ref().is_some_and(|notice| notice.is_problem),
        "{settings}: {}",
        tab.notice()
    );
}

/// The states in which a student may be left by a lesson's task, each as the steps that lead there from the task.
fn endings(lesson: &Lesson) -> Vec<Vec<Step>> {
    let state = lesson.link().unwrap().state;
    let mut endings = vec![Vec::new()];
    // The top of D's slider is past the limit of the search that its lesson shows.
    let ends =
        sliders::find(&lesson.control).filter(|knob| knob.key != "d").and_then(|knob| knob.scale.positions());
    endings.extend(ends.into_iter().flatten().map(|end| vec![slide(&lesson.control, end, Change::Done)]));
    let other_layer = if state.layer == Layer::CostToGo { "threat" } else { "cost" };
    endings.extend(state.shows("layer").then(|| vec![enter("layer", other_layer)]));
    endings.extend((0..state.base.field.error.count()).map(|truth| vec![enter("truth", &truth.to_string())]));
    endings
}

#[test]
fn each_task_shows_a_change_and_wherever_it_ends_the_challenge_can_be_solved() {
    for lesson in parse(LESSONS).unwrap() {
        let mut tab = Tab::open(&format!("view=learn&lesson={}", lesson.id));
        let seen =
            |tab: &Tab| (filled(tab, &lesson.readout), tab.state().pose.search, tab.state().base.field.limit);
        let before = seen(tab.play([predict(1)]));
        set(&mut tab, &lesson.task_with);
        assert_ne!(seen(&tab), before, "the task of {}", lesson.id);

        let challenge = lesson.challenge.as_ref().unwrap();
        for ending in endings(&lesson) {
            tab.play([click("reset-lesson")]);
            set(&mut tab, &lesson.task_with);
            tab.play(ending.clone()).play([Settle]);
            for fact in lesson.prose().flat_map(|text| text.split(['{', '}']).skip(1).step_by(2)) {
                let figure = filled(&tab, &format!("{{{fact}}}"));
                assert!(
                    !["…", "none", "(no update)"].contains(&&*figure),
                    "{fact} in {} after {ending:?}",
                    lesson.id
                );
            }
            set(&mut tab, &challenge.with);
            let is_met = challenge.is_met(tab.evidence().unwrap());
            assert!(is_met, "{} after {ending:?}: {}", lesson.id, filled(&tab, &lesson.readout));
        }
    }
}

#[test]
fn a_challenge_is_judged_on_the_figure_that_the_student_reads() {
    let lesson = parse(LESSONS).unwrap().into_iter().find(|lesson| lesson.id == "any-heading").unwrap();
    let (mut tab, mut seen) = (tried(&lesson, ""), Vec::new());
    for y in [2.0, 1.75, 1.5, 1.25, 1.0, 0.75, 0.5, 0.0] {
        set(&mut tab, &format!("goal=8,{y}"));
        let shown: u32 = filled(&tab, "{saved.rival}").trim_end_matches(['%', '\u{a0}']).parse().unwrap();
        let is_met = lesson.challenge.as_ref().unwrap().is_met(tab.evidence().unwrap());
        assert_eq!(is_met, shown > 25, "at {shown} %");
        seen.push(shown);
    }
    assert!(seen.contains(&25) && seen.iter().any(|&shown| shown > 25), "{seen:?}");
}

#[test]
fn at_the_end_of_the_gates_slider_there_is_still_a_limit() {
    let mut tab = Tab::open("view=learn&lesson=gate");
    tab.play([slide("limit", 101.0, Change::Done), Settle]);
    assert!(filled(&tab, "{limit.tubes}").starts_with("Threat over 1 is closed"));
    assert!(filled(tab.play([enter("limit", "none"), Settle]), "{limit.tubes}").starts_with("With no limit"));
}

#[test]
fn every_lessons_claims_hold() {
    for lesson in parse(LESSONS).unwrap() {
        assert!(!lesson.checks.is_empty(), "{} claims nothing", lesson.id);
        for check in &lesson.checks {
            let tab = tried(&lesson, &check.with);
            let unmet = check.unmet(tab.evidence().unwrap());
            assert_eq!(unmet, None, "{} with {}: {}", lesson.id, check.with, filled(&tab, &lesson.readout));
            assert!(lesson.prose().all(|text| !filled(&tab, text).contains(['…', '{'])), "{}", lesson.id);
        }
    }
}

#[test]
fn every_challenge_can_be_solved_and_stays_solved_in_a_new_tab() {
    for lesson in parse(LESSONS).unwrap() {
        let tab = tried(&lesson, &lesson.challenge.as_ref().unwrap().with);
        assert!(tab.page.course.is_solved(&lesson.id), "{}: {}", lesson.id, filled(&tab, &lesson.readout));
        let mut other_tab = Tab::loading("d=3");
        other_tab.storage[0] = tab.storage[0].clone();
        assert!(other_tab.play([Reload]).page.course.is_solved(&lesson.id));
        assert!(
            other_tab
                .play([click("forget-answers"), click("dismiss"), Reload])
                .page
                .course
                .is_solved(&lesson.id)
        );
        assert!(
            !other_tab.play([click("forget-answers"), TakeOffer, Reload]).page.course.is_solved(&lesson.id)
        );
    }
}

#[test]
fn a_lesson_has_no_fixed_number_and_quotes_only_what_is_drawn() {
    const NUMBERS: [&str; 12] =
        ["two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "twice", "half", "double"];
    for lesson in parse(LESSONS).unwrap() {
        let state = lesson.link().unwrap().state;
        let drawn: Vec<_> = match state.is_stepping() {
            true => state.searches().collect(),
            false => drawn_routes::planners(&state)
                .into_iter()
                .map(|(planner, _)| planner)
                .chain(state.map_layer().traced())
                .collect(),
        };
        for (index, part) in lesson.prose().flat_map(|text| text.split(['{', '}']).enumerate()) {
            let is_number =
                |word: &str| word.contains(char::is_numeric) || NUMBERS.contains(&&*word.to_lowercase());
            let planner = part.split('.').next().and_then(|name| name.parse().ok());
            let is_sound = match index % 2 {
                0 => !part.split(|c: char| !c.is_alphanumeric()).any(is_number),
                _ => {
                    planner.is_none_or(|planner| drawn.contains(&planner))
                        && !["saved.waiting", "saved.planning"].contains(&part)
                }
            };
            assert!(is_sound, "{}: {part}", lesson.id);
        }
    }
}

#[test]
fn a_wrong_prediction_is_told_from_the_answer_and_cannot_be_changed_afterwards() {
    let mut tab = Tab::open("view=learn&lesson=prices");
    assert_eq!(progress(tab.play([predict(1), click("reveal"), predict(3)])), ("prices", Some(1), true));
    let lesson = tab.page.course.current(tab.state()).unwrap();
    assert_eq!(
        lesson.feedback(Some(1)),
        format!("You chose “{}”. The answer is “{}”.", lesson.options[0], lesson.options[2])
    );
    assert_eq!(lesson.feedback(Some(3)), "You were right.");
}

#[test]
fn an_instructors_slip_is_named() {
    let slips = [
        ("{saved.rival}", "{saved.rivl}", "saved.rivl"),
        ("\"question\"", "\"qestion\"", "qestion"),
        ("scene=storms", "scene=storm", "scene"),
        ("{aim.1}", "{aim.9}", "aim.9"),
        ("optimal.distance > 8", "optimal.distance is 8", "one of <, > and ="),
    ];
    for (right, wrong, named) in slips {
        assert!(parse(&LESSONS.replace(right, wrong)).unwrap_err().contains(named), "{wrong}");
    }
}

#[test]
fn what_an_earlier_release_left_in_the_tab_moves_to_the_browser() {
    let mut tab = Tab::loading("view=learn");
    tab.storage =
        [String::new(), include_str!("../../../../../tests/fixtures/progress-v1.txt").trim().into()];
    assert_eq!(progress(tab.play([Reload, Settle])), ("why-wait", Some(2), true));
    tab.play([click("view explore")]).storage[1].clear();
    assert_eq!(progress(tab.play([Reload, click("view learn"), Settle])), ("why-wait", Some(2), true));
}

#[test]
fn a_lesson_is_predicted_tried_and_answered_and_then_the_users_scene_comes_back() {
    let mut tab = Tab::open("scene=three-peaks&d=3");
    let own = tab.cost();
    assert_eq!(progress(tab.play([click("view learn"), Settle])), ("why-wait", None, false));
    let readout = |tab: &Tab| filled(tab, &tab.page.course.current(tab.state()).unwrap().readout);
    assert!(readout(tab.play([predict(2)])).starts_with("Stops: 2,"));
    assert!(readout(tab.play([enter("goal", "1, 0"), Settle])).starts_with("Stops: 1,"));
    assert_eq!(progress(tab.play([click("reveal")])), ("why-wait", Some(2), true));

    assert_eq!(progress(tab.play([click("next-lesson"), Settle])), ("prices", None, false));
    assert_eq!((tab.state().base.goal, tab.page.document.can_undo_and_redo()), ([9.0, 0.0], [false; 2]));
    assert_eq!(progress(tab.play([Back, Settle])), ("why-wait", Some(2), true));
    assert_eq!(tab.play([click("view explore"), Settle]).cost(), own);
}

#[test]
fn a_reload_keeps_the_prediction_and_the_scene_that_was_set_aside() {
    let mut tab = Tab::open("scene=three-peaks&d=3");
    let own = tab.cost();
    tab.play([click("view learn"), Settle, predict(3), Reload, Settle]);
    assert_eq!(progress(&tab), ("why-wait", Some(3), false));
    assert_eq!(progress(tab.play([click("reveal"), Reload, Settle])), ("why-wait", Some(3), true));

    let mut classmate = Tab::open("");
    assert_eq!(progress(classmate.play([Go(tab.address().into()), Settle])), ("why-wait", None, false));
    assert_eq!(tab.play([click("view explore"), Settle]).cost(), own);
}

#[test]
fn after_a_reload_the_scene_that_was_set_aside_asks_for_its_table() {
    let mut tab = Tab::open("d=3");
    let own = tab.play([drop_file("rain.csv", RAIN), Settle, click("use-table"), Settle]).cost();
    tab.play([click("view learn"), Settle, Reload, Settle, click("view explore")]);
    assert!(tab.state().view == View::Explore && tab.notice().contains("needs the table “rain.csv”"));
    assert_eq!(tab.play([drop_file("rain.csv", RAIN), Settle]).cost(), own);
}

#[test]
fn lessons_that_are_missing_are_reported_and_fetched_again() {
    let mut tab = Tab::loading("view=learn&lesson=gone&d=3");
    let lessons = tab.lessons.take();
    assert!(tab.play([Settle]).notice().contains("could not be fetched"));
    tab.lessons = lessons;
    tab.play([click("view explore"), click("view learn"), Settle]);
    assert!(progress(&tab).0 == "why-wait" && tab.notice().contains("a lesson that is not here"));
}

//! A person's drive as text, for a link: runs of one action, such as `9E21P18E`. P stands for a pause, which is a wait.

use lull_core::{Action, Grid, Point};

/// The letter of each of [`Action::ALL`].
const LETTERS: [char; 5] = ['E', 'N', 'W', 'S', 'P'];
/// No scenario has more steps than this.
const MOST_STEPS: usize = 100_000;

/// The action of each step of a path on a grid.
pub fn actions_of(path: &[Point], grid: &Grid) -> Vec<Action> {
    let action =
        |pair: &[Point]| Action::ALL.into_iter().find(|&action| grid.after(pair[0], action) == Some(pair[1]));
    path.windows(2).filter_map(action).collect()
}

pub(super) fn show(actions: &[Action]) -> String {
    actions.chunk_by(|a, b| a == b).map(|run| format!("{}{}", run.len(), LETTERS[run[0] as usize])).collect()
}

pub(super) fn parse(text: &str) -> Result<Vec<Action>, String> {
    let mut actions = Vec::new();
    let add = |run: &str| {
        let action = Action::ALL[LETTERS.iter().position(|&letter| run.ends_with(letter))?];
        let count = run[..run.len() - 1].parse().ok().filter(|&count| count <= MOST_STEPS - actions.len())?;
        actions.extend(std::iter::repeat_n(action, count));
        Some(())
    };
    let read: Option<()> = text.split_inclusive(LETTERS).try_for_each(add);
    read.map(|()| actions)
        .ok_or_else(|| "counts of steps east, north, west, south and paused, such as 9E21P3N".into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_drive_is_its_runs_and_nothing_else() {
        assert_eq!(parse("2E1P").unwrap(), [Action::East, Action::East, Action::Wait]);
        assert_eq!(show(&parse("1N1N10S3W").unwrap()), "2N10S3W");
        assert!(["E", "2", "2e", "-1E", "2E ü", "60000E60000P"].iter().all(|text| parse(text).is_err()));
    }
}

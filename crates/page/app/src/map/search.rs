//! A search that is being stepped through, or two side by side.

use lull_core::{Event, Planner, Point, SearchEventKind};
use lull_page::geometry::{Pixel, Viewport};
use lull_page::stepper::replay::{Moment, NodeStatus, Replay};
use lull_page::stepper::script;
use lull_protocol::VOLUME_SIZE;

use super::picture::Picture;
use super::{barriers, layers, marks, space_time, waits};
use crate::surface::Pen;
use crate::theme::Ink;

const TITLE: f64 = 26.0;
/// A column's width and height, in the grid's spacings.
const COLUMN: [f64; 2] = [0.3, 0.86];

/// Draws each search in a pane of its own, and returns the first pane's picture.
pub(super) fn draw<'a>(whole: Picture<'a>) -> Option<Picture<'a>> {
    let Picture { surface, page, plans, state, .. } = whole;
    let ([width, height], zoom) = (surface.size, surface.theme.zoom);
    let count = state.searches().count() as f64;
    let is_stacked = height / count - TITLE * zoom > width / count;
    let room = if is_stacked { [width, height / count] } else { [width / count, height] };
    let pane = |(index, planner): (usize, Planner)| {
        // The columns at the edge reach past the square by half a spacing.
        let border = room[0].min(room[1]) / plans.grid.size as f64 / 2.0 + 4.0;
        let mut view =
            Viewport::fit(room, [border, border, border + TITLE * zoom, border], &plans.grid, true);
        *(if is_stacked { &mut view.top } else { &mut view.left }) +=
            index as f64 * room[usize::from(is_stacked)];
        let picture = space_time::tilted(Picture { view, ..whole }, room[0] + 30.0 * zoom);
        let title = [
            view.left + view.width / 2.0,
            view.top - (view.side - view.height) / 2.0 - border - TITLE * zoom / 2.0,
        ];
        let fitting = 14.0 * (room[0] - 12.0) / surface.measure(script::title(planner), 14.0, 650);
        surface.write(script::title(planner), title, 0.5, Ink::Text, (fitting.min(14.0), 650));
        page.stepper.replays.get(plans, planner).iter().for_each(|replay| draw_search(&picture, replay));
        picture
    };
    state.searches().enumerate().map(pane).collect::<Vec<_>>().first().copied()
}

fn draw_search(picture @ Picture { surface, plans, state, .. }: &Picture, replay: &Replay) {
    let moment = &replay.at(state.pose.search);
    if picture.lens.is_some() {
        space_time::draw_box(picture);
    }
    picture.on_plane(0.0, || {
        draw_mean_threat(picture);
        if replay.planner == Planner::Astar {
            layers::draw_overestimates(picture, None);
        }
        barriers::draw_areas(picture, &plans.subject.scenario);
    });
    if picture.presence() < 1.0 {
        surface.faded(1.0 - picture.presence(), || draw_columns(picture, moment));
    }
    if picture.lens.is_some() {
        surface.faded(picture.presence(), || draw_dots(picture, moment));
    }
    let loss = replay.loss(plans).filter(|loss| loss.position == state.pose.search);
    if let Some(better) = loss.and(plans.plan(Planner::KeepMoving)) {
        surface.trace(picture.corners(&better.track));
        surface.stroke_rimmed(Pen(Ink::Closed, 1.0, 2.0, &[5.0, 5.0]));
    }
    let way: Vec<_> =
        moment.way.iter().enumerate().map(|(step, &point)| picture.state_pixel(point, step)).collect();
    for (step, _) in moment.way.windows(2).enumerate().filter(|(_, pair)| pair[0] == pair[1]) {
        surface.trace([way[step], [way[step + 1][0], way[step + 1][1] - 0.01]]);
        surface.stroke(Pen(Ink::Wait, 1.0, 13.0, &[]));
    }
    surface.trace(way.iter().copied());
    surface.stroke_rimmed(Pen(Ink::Text, 1.0, 2.6, &[]));
    let arrival = moment.current.filter(|_| moment.is_over).map_or(0, |event| event.step);
    marks::draw_ends(
        picture,
        [picture.state_pixel(plans.ends[0], 0), picture.state_pixel(plans.goal(), arrival)],
    );
    if moment.is_over {
        label_longest_wait(picture, &moment.way);
    }
    if let Some(&here) = way.last() {
        let offers = moment
            .round
            .iter()
            .rev()
            .take_while(|event| matches!(event.deed, SearchEventKind::Kept | SearchEventKind::Dropped));
        let is_expanding = moment.current.is_some_and(|event| event.deed == SearchEventKind::Expanded);
        offers.filter(|_| is_expanding).for_each(|offer| draw_offer(picture, here, offer));
        surface.trace_circle(here, 5.0);
        surface.stamp(Ink::Text);
    }
    loss.iter().for_each(|loss| {
        marks::draw_mistake(picture, picture.state_pixel(loss.needed.point, loss.needed.step))
    });
}

/// Labels the route's longest wait. Without that, the route on the flat map would seem to drive straight through the
/// storms.
fn label_longest_wait(picture: &Picture, way: &[Point]) {
    let stays = way.chunk_by(|a, b| a == b).scan(0, |step, stay| {
        *step += stay.len();
        Some((stay[0], *step - 1, stay.len() - 1))
    });
    if let Some((point, end, steps @ 1..)) = stays.max_by_key(|(.., steps)| *steps) {
        let [x, y] = picture.state_pixel(point, end);
        let label = format!("waits {steps} step{}", if steps == 1 { "" } else { "s" });
        waits::draw_label(picture.surface, &label, [x, y - 22.0 * picture.surface.theme.zoom], Ink::Wait);
    }
}

/// Paints each place's mean threat over time. A search leaps about in time, so the threat of the current moment would
/// flash.
fn draw_mean_threat(picture @ Picture { surface, page, plans, .. }: &Picture) {
    let Some(volume) = page.threat.volume.answer(plans) else { return };
    let (area, ramp) = (VOLUME_SIZE * VOLUME_SIZE, surface.theme.threat_ramp());
    let mean = |index: usize| {
        volume[index..].iter().step_by(area).map(|&level| usize::from(level).pow(2)).sum::<usize>()
            / VOLUME_SIZE
    };
    let pixels: Vec<_> = (0..area).map(|index| ramp[mean(index).isqrt()]).collect();
    surface.faded(0.55, || surface.paint(&pixels, VOLUME_SIZE, picture.view.whole(), true));
}

/// On the flat map each place is a small column, up which time runs, with a piece for each step.
fn draw_columns(picture: &Picture, moment: &Moment) {
    let (surface, grid) = (picture.surface, &picture.plans.grid);
    let [width, height] = COLUMN.map(|share| share * grid.spacing * picture.view.scale());
    let piece = height / (grid.steps + 1) as f64;
    // The frontier is wider, so that colour is not the only cue.
    for (status, ink, opacity, width) in [
        (NodeStatus::Unseen, Ink::Rival, 0.25, width),
        (NodeStatus::Settled, Ink::Searched, 1.0, width),
        (NodeStatus::Frontier, Ink::Frontier, 1.0, 1.6 * width),
    ] {
        surface.fill_with(ink, opacity);
        for point in grid.points() {
            let [x, y] = picture.state_pixel(point, 0);
            let steps: Vec<_> =
                moment.statuses[grid.index(point)..].iter().step_by(grid.area()).enumerate().collect();
            for run in steps.chunk_by(|a, b| a.1 == b.1).filter(|run| *run[0].1 == status) {
                let top = y + height / 2.0 - piece * (run[0].0 + run.len()) as f64;
                surface.context.fill_rect(x - width / 2.0, top, width, piece * run.len() as f64);
            }
        }
    }
}

fn draw_dots(picture: &Picture, moment: &Moment) {
    let grid = &picture.plans.grid;
    for (status, ink, size) in
        [(NodeStatus::Settled, Ink::Searched, 1.5), (NodeStatus::Frontier, Ink::Frontier, 2.1)]
    {
        let states = (0..=grid.steps).flat_map(|step| grid.points().map(move |point| (point, step)));
        let dots = states.zip(&moment.statuses).filter(|(_, known)| **known == status);
        space_time::draw_dots(picture, dots.map(|(state, _)| state), ink, 0.85, size);
    }
}

/// Draws an arrow to a successor that the search has tried. On the flat map a wait goes nowhere, so it is drawn as a
/// loop.
fn draw_offer(picture: &Picture, from: Pixel, offer: &Event) {
    let (surface, to) = (picture.surface, picture.state_pixel(offer.point, offer.step));
    surface.context.begin_path();
    if from == to {
        surface.trace_circle(from, 9.0);
    } else {
        surface.add_arrow([from, [0, 1].map(|axis| from[axis] + 0.82 * (to[axis] - from[axis]))], 6.0);
    }
    let is_kept = offer.deed == SearchEventKind::Kept;
    surface.stroke_rimmed(if is_kept {
        Pen(Ink::Frontier, 1.0, 2.4, &[])
    } else {
        Pen(Ink::Closed, 1.0, 1.6, &[2.0, 3.5])
    });
}

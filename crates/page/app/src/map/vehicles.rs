//! The vehicles that race, each with a running meter of what it has paid, and the result when all have arrived.

use lull_core::Plan;
use lull_page::drawn_routes::Role;
use lull_page::geometry::{Pixel, distance};
use lull_page::numbers::brief_figure;
use lull_page::race::{Paid, Race, Racer};

use super::axes::left_of_colour_bar;
use super::picture::Picture;
use crate::sprites::Sprite;
use crate::surface::{Pen, Surface};
use crate::theme::Ink;

/// Below this much suffering nothing shows.
const NOTICEABLE: f64 = 0.2;
const METER: [f64; 2] = [58.0, 25.0];
/// How far a meter's middle is from its vehicle's.
pub(super) const METER_GAP: f64 = 30.0;
const RESULT_WIDTH: f64 = 330.0;
const RESULT_ROW: f64 = 46.0;

fn ink_of(role: Role) -> Ink {
    match role {
        Role::Vehicle => Ink::Text,
        Role::Rival => Ink::Rival,
        _ => Ink::Searched,
    }
}

/// Stains the driven part of each route where its vehicle suffered.
pub(super) fn draw_stains(picture @ Picture { surface, plans, time, .. }: &Picture, race: &Race) {
    for Racer { plan, .. } in &race.racers {
        let driven = &plan.threat[..plan.threat.len().min(plans.step_at(*time) + 1)];
        // Bands of three widths lie over each other, so the stain is widest and darkest where the threat was worst.
        for (least, width) in [(NOTICEABLE, 13.0), (0.45, 19.0), (0.7, 25.0)] {
            surface.context.begin_path();
            for step in (1..driven.len()).filter(|&step| race.suffering_in(driven[step]) > least) {
                let times = [step - 1, step].map(|step| plans.grid.time(step).min(plan.arrival()));
                surface.add_line(times.map(|time| picture.place(plan.position_at(time), time)));
            }
            surface.stroke(Pen(Ink::Hurt, 0.4, width, &[]));
        }
    }
}

/// Draws the vehicles, the most important on top. `named` are the places with a name under them. A trunk's vehicle is
/// left out once it `has_split` into one for each member.
pub(super) fn draw(
    picture @ &Picture { surface, page, plans, time, .. }: &Picture,
    race: &Race,
    named: &[Pixel],
    has_split: bool,
) {
    let (zoom, sprite) = (surface.theme.zoom, Sprite::of(plans));
    // In a lesson the meters would give away the answer before the student has made a prediction.
    let has_meters = race.has_meters() && !page.course.is_guessing(picture.state);
    for racer @ &Racer { role, plan, .. } in
        race.racers.iter().rev().filter(|racer| !(has_split && plans.is_trunk(racer.plan)))
    {
        let now = time.min(plan.arrival());
        let at @ [x, y] = picture.place(plan.position_at(now), now);
        let [from, to] = race.heading(plan, now).map(|place| picture.place(place, now));
        let suffering =
            Some(race.suffering_at(plan, time)).filter(|&share| share > NOTICEABLE).unwrap_or(0.0);
        // The shaking follows the playhead, so a paused picture is still.
        let shake = if page.playback.prefers_stillness {
            0.0
        } else {
            suffering * (900.0 * time / picture.horizon()).sin()
        };
        if suffering > 0.0 {
            draw_burst(surface, at, 20.0 + 18.0 * suffering, 0.3 * shake);
        }
        let wait = plan.waits.iter().find(|wait| (wait.time..=wait.time + wait.duration).contains(&time));
        let angle = (to[1] - from[1]).atan2(to[0] - from[0]) + 0.3 * shake;
        // Beside the optimum, a person's finished drive is a ghost.
        let is_ghost = role == Role::Vehicle && page.tools.game().is_some_and(|game| game.is_over);
        surface.faded(if is_ghost { 0.6 } else { 1.0 }, || sprite.draw(surface, at, angle, ink_of(role)));
        if let Some(wait) = wait {
            draw_wait_sign(surface, [x + 12.0 * zoom, y + 10.0 * zoom], wait.drifts_to.is_some());
        }
        // Each role has its own side, so that meters do not cover each other. One below clears the name of a place.
        let nearness =
            named.iter().map(|&place| 2.0 - distance(at, place) / (30.0 * zoom)).fold(0.0, f64::max).min(1.0);
        let below = match role {
            Role::Vehicle => -METER_GAP,
            Role::Best if race.racers.len() > 2 => -METER_GAP - METER[1] - 3.0,
            _ => METER_GAP + 16.0 * nearness,
        };
        if has_meters {
            draw_meter(picture, race, racer, [x, y + below * zoom], suffering > 0.0);
        }
    }
}

/// A jagged flash around a vehicle that is being hurt.
fn draw_burst(surface: &Surface, at: Pixel, radius: f64, turn: f64) {
    let corners: [_; 20] = std::array::from_fn(|index| {
        let (sine, cosine) = (turn + std::f64::consts::TAU * index as f64 / 20.0).sin_cos();
        [cosine, sine].map(|part| if index % 2 == 0 { part } else { 0.62 * part })
    });
    surface.trace_shape(at, radius, &corners);
    surface.stamp(Ink::Hurt);
}

/// A waiting vehicle shows a pause sign, or a wave if it drifts, so that colour is not the only cue.
fn draw_wait_sign(surface: &Surface, at @ [x, y]: Pixel, is_adrift: bool) {
    let zoom = surface.theme.zoom;
    surface.trace_circle(at, 7.0);
    surface.stamp(Ink::Wait);
    if is_adrift {
        let wave = [[-4.2, 0.9], [-1.9, -1.5], [1.9, 1.5], [4.2, -0.9]];
        surface.trace(wave.map(|[across, down]| [x + across * zoom, y + down * zoom]));
        return surface.stroke(Pen(Ink::Paper, 1.0, 2.0, &[]));
    }
    for side in [-2.1, 2.1] {
        surface.trace([[x + side * zoom, y - 2.6 * zoom], [x + side * zoom, y + 2.6 * zoom]]);
        surface.stroke(Pen(Ink::Paper, 1.0, 2.0, &[]));
    }
}

fn draw_meter(
    picture @ &Picture { surface, time, .. }: &Picture,
    race: &Race,
    racer: &Racer,
    [x, y]: Pixel,
    is_hurt: bool,
) {
    let (paid, zoom) = (race.paid(racer.plan, time), surface.theme.zoom);
    let [width, height] = METER.map(|length| length * zoom);
    let right = (left_of_colour_bar(picture) - 4.0 * zoom).min(surface.size[0] - 1.0);
    let [left, top] = [
        (x - width / 2.0).min(right - width).max(1.0),
        (y - height / 2.0).min(surface.size[1] - height - 1.0).max(1.0),
    ];
    draw_card(surface, [left, top, width, height], if is_hurt { Ink::Hurt } else { ink_of(racer.role) });
    // The meter keeps the decimals of the dearest cost, so that its digits do not jump about as it runs.
    let text = match brief_figure(race.dearest()).split_once('.').map_or(0, |(_, decimals)| decimals.len()) {
        decimals @ ..5 if race.dearest() < 1e6 => format!("{:.decimals$}", paid.in_all),
        _ => brief_figure(paid.in_all),
    };
    surface.write(
        &text,
        [left + width / 2.0, top + 10.0 * zoom],
        0.5,
        if is_hurt { Ink::Hurt } else { Ink::Text },
        (13.0, 700),
    );
    draw_bar(
        surface,
        race,
        racer,
        paid,
        [left + 6.0 * zoom, top + 17.5 * zoom, width - 12.0 * zoom, 4.0 * zoom],
    );
}

/// Draws a bar that the dearest racer's cost would fill. What was paid for threat is in the colour of suffering.
fn draw_bar(surface: &Surface, race: &Race, racer: &Racer, paid: Paid, [left, top, width, height]: [f64; 4]) {
    let parts = [
        (Ink::Rule, race.dearest()),
        (Ink::Hurt, paid.in_all),
        (ink_of(racer.role), paid.in_all - paid.for_threat),
    ];
    for (ink, cost) in parts {
        surface.fill_with(ink, 1.0);
        surface.context.fill_rect(left, top, width * cost / race.dearest().max(f64::MIN_POSITIVE), height);
    }
}

fn draw_card(surface: &Surface, [left, top, width, height]: [f64; 4], rim: Ink) {
    let (radius, [right, bottom]) = (6.0 * surface.theme.zoom, [left + width, top + height]);
    let corners = [[right, top], [right, bottom], [left, bottom], [left, top], [right, top]];
    surface.trace([[left + radius, top]]);
    corners
        .windows(2)
        .for_each(|side| _ = surface.context.arc_to(side[0][0], side[0][1], side[1][0], side[1][1], radius));
    surface.context.close_path();
    surface.fill(Ink::Paper, 0.95);
    surface.stroke(Pen(rim, 1.0, 1.3, &[]));
}

/// Once all have arrived, draws a bar for what each vehicle paid, and a star for the cheapest.
pub(super) fn draw_result(
    picture @ &Picture { surface, view, page, plans, state, time, .. }: &Picture,
    race: &Race,
) {
    let is_decided = !page.course.is_guessing(state) && page.tools.game().is_none_or(|game| game.is_over);
    let Some(savings) = race.result(time).filter(|_| is_decided) else { return };
    let zoom = surface.theme.zoom;
    let [width, height] =
        [RESULT_WIDTH, RESULT_ROW * savings.len() as f64 + 12.0].map(|length| length * zoom);
    // On a small map the card shrinks, so that it hides less of the race.
    let scale = (0.7 * view.side / width).clamp(0.7, 1.0);
    let [left, top] = place_for_result(picture, race.racers[0].plan, [scale * width, scale * height]);
    surface.context.save();
    _ = surface.context.transform(scale, 0.0, 0.0, scale, left * (1.0 - scale), top * (1.0 - scale));
    draw_card(surface, [left, top, width, height], Ink::Rival);
    let cheapest = race.racers.iter().map(|racer| racer.plan.cost).fold(f64::INFINITY, f64::min);
    for ((racer, saving), row) in race.racers.iter().zip(savings).zip(0..) {
        let (middle, [from, to]) = (
            top + (6.0 + RESULT_ROW * (f64::from(row) + 0.5)) * zoom,
            [left + 54.0 * zoom, left + width - 14.0 * zoom],
        );
        Sprite::of(plans).draw(surface, [left + 28.0 * zoom, middle], 0.0, ink_of(racer.role));
        let words = middle - 10.0 * zoom;
        let cost = brief_figure(racer.plan.cost);
        surface.write(&cost, [from, words], 0.0, Ink::Text, (15.0, 700));
        let name_at = from + surface.measure(&cost, 15.0, 700) + 7.0 * zoom;
        let wins = !saving.is_empty() && lull_core::study::gap(racer.plan.cost, cheapest) == 0.0;
        let saving = if wins { format!("★ {saving}") } else { saving };
        if name_at + surface.measure(racer.label, 12.5, 400) < to - surface.measure(&saving, 14.0, 700) {
            surface.write(racer.label, [name_at, words], 0.0, Ink::Muted, (12.5, 400));
        }
        surface.write(&saving, [to, words], 1.0, if wins { Ink::Searched } else { Ink::Muted }, (14.0, 700));
        draw_bar(
            surface,
            race,
            racer,
            race.paid(racer.plan, time),
            [from, middle + 2.0 * zoom, to - from, 14.0 * zoom],
        );
    }
    surface.context.restore();
}

/// The top left corner for a card of some size: at the top of the map, or at the bottom if it hides fewer of a plan's
/// ends and waits there. Roads may run anywhere, so it keeps below them if the canvas has the room.
fn place_for_result(
    picture @ &Picture { surface, view, plans, .. }: &Picture,
    plan: &Plan,
    [width, height]: [f64; 2],
) -> Pixel {
    let (left, below) = (view.left + (view.width - width) / 2.0, surface.size[1] - height - 2.0);
    if plans.roads.is_some() && below > view.top + 0.85 * view.side {
        return [left, below.min(view.top + view.side)];
    }
    let hidden = |top: f64| {
        let times = plan.waits.iter().map(|wait| wait.time).chain([0.0, plan.arrival()]);
        // Labels and meters stand above their places.
        let covered = top..top + height + 2.0 * METER_GAP * surface.theme.zoom;
        times.filter(|&time| covered.contains(&picture.place(plan.position_at(time), time)[1])).count()
    };
    if view.height < view.side && view.top - height > 40.0 {
        return [left, view.top - height - 30.0];
    }
    let [high, low] = [view.top + 0.03 * view.height, view.top + 0.97 * view.height - height];
    [left, if hidden(low) < hidden(high) { low } else { high }]
}

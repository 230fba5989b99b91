//! The storms and the corridor as solids. They are drawn again only when they or the lens change.

use std::cell::RefCell;
use std::rc::Rc;

use lull_page::state::Layer;
use lull_protocol::Corridor;
use lull_solid::{Lens, Mesh, Relief, Rgba, Skin, telling_level};

use super::picture::Picture;
use crate::theme::Ink;

/// Opacities out of 255.
const STORM: u8 = 150;
const STORM_BESIDE_STATES: u8 = 70;
const CORRIDOR: u8 = 120;
/// The page and a video of it each need one.
const KEPT_RELIEFS: usize = 2;

/// What a relief was drawn from, besides the meshes: the lens, the pixel ratio, the theme and the storms' opacity.
type Look = (Lens, f64, bool, u8);

#[derive(Default)]
struct Memo {
    storms: Option<(Rc<[u8]>, Option<u8>, Mesh)>,
    corridor: Option<(Rc<Corridor>, Mesh)>,
    reliefs: Vec<(Look, Rc<Relief>)>,
    pictures: [Vec<Rgba>; 2],
}

thread_local!(static MEMO: RefCell<Memo> = RefCell::default());

/// With a limit the tubes are what is closed.
pub(super) fn relief(picture: &Picture, lens: Lens, is_layered: bool) -> Rc<Relief> {
    let Picture { surface, results, state, .. } = picture;
    let layer = if is_layered { state.map_layer() } else { Layer::Threat };
    let corridor = results.corridor.as_ref().map(|known| &known.1).filter(|_| layer == Layer::Corridor);
    let limit = results.limit.map(|limit| results.shading().level(limit));
    let opacity =
        if matches!(layer, Layer::Corridor | Layer::Expanded(_)) { STORM_BESIDE_STATES } else { STORM };
    let look = (lens, surface.ratio, surface.theme.is_dark, opacity);
    MEMO.with_borrow_mut(|memo| {
        if memo.storms.as_ref().map(|known| (Rc::as_ptr(&known.0), known.1))
            != results.volume.as_ref().map(|volume| (Rc::as_ptr(volume), limit))
        {
            let mesh = |volume| Mesh::over(limit.unwrap_or_else(|| telling_level(volume)), volume);
            (memo.storms, memo.reliefs) =
                (results.volume.as_ref().map(|volume| (volume.clone(), limit, mesh(volume))), Vec::new());
        }
        if memo.corridor.as_ref().map(|known| Rc::as_ptr(&known.0)) != corridor.map(Rc::as_ptr) {
            (memo.corridor, memo.reliefs) =
                (corridor.map(|corridor| (corridor.clone(), Mesh::round(&corridor.volume))), Vec::new());
        }
        if let Some((_, relief)) = memo.reliefs.iter().find(|(known, _)| *known == look) {
            return relief.clone();
        }
        let (ramp, [red, green, blue]) = (surface.theme.threat_ramp(), surface.theme.rgb(Ink::Searched));
        let storm = |level: u8| {
            // The ramp's calm end is the page's own colour, which a tube must stand out from.
            let palest = if surface.theme.is_dark { 215 } else { 160 };
            let [red, green, blue, _] =
                ramp[palest + (255 - palest) * usize::from(level.saturating_sub(128)) / 127];
            [red, green, blue, opacity]
        };
        let near = |_| [red, green, blue, CORRIDOR];
        let storms = memo.storms.iter().map(|(.., mesh)| Skin { mesh, colour: &storm });
        let skins: Vec<_> =
            storms.chain(memo.corridor.iter().map(|(_, mesh)| Skin { mesh, colour: &near })).collect();
        let relief = Rc::new(Relief::new(&skins, &lens, surface.ratio));
        memo.reliefs.retain(|(known, _)| known.1 != look.1);
        memo.reliefs.truncate(KEPT_RELIEFS - 1);
        memo.reliefs.insert(0, (look, relief.clone()));
        relief
    })
}

/// Paints what is past, then lets `draw_present` draw, and paints what is to come over that.
pub(super) fn paint(picture: &Picture, relief: &Relief, draw_present: impl FnOnce()) {
    let mut pictures = MEMO.with_borrow_mut(|memo| std::mem::take(&mut memo.pictures));
    relief.cut(picture.time / picture.horizon(), &mut pictures);
    let paint = |pixels: &[Rgba]| {
        picture
            .surface
            .faded(picture.presence(), || picture.surface.paint(pixels, relief.columns, relief.bounds, true))
    };
    paint(&pictures[0]);
    draw_present();
    paint(&pictures[1]);
    MEMO.with_borrow_mut(|memo| memo.pictures = pictures);
}

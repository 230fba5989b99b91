//! The storms and the corridor as solids in the 3-D view. Rendering them is slow, so it is repeated only when they or
//! the camera change.

use std::cell::RefCell;
use std::rc::Rc;

use lull_page::state::Layer;
use lull_protocol::{ByteBuf, Corridor};
use lull_solid::{Lens, Material, Mesh, Relief, Rgba, tube_level};

use super::picture::Picture;
use crate::theme::Ink;

/// Opacities out of 255.
const STORM: u8 = 150;
const STORM_BESIDE_STATES: u8 = 70;
const CORRIDOR: u8 = 120;
/// Two rendered pictures are kept, since the page and a video that is being recorded each need their own.
const KEPT_RELIEFS: usize = 2;

/// What a relief was drawn from, besides the meshes: the lens, the pixel ratio, the theme and the storms' opacity.
type Look = (Lens, f64, bool, u8);

#[derive(Default)]
struct Memo {
    storms: Option<(Rc<ByteBuf>, Option<u8>, Mesh)>,
    corridor: Option<(Rc<Corridor>, Mesh)>,
    reliefs: Vec<(Look, Rc<Relief>)>,
    pictures: [Vec<Rgba>; 2],
}

thread_local!(static MEMO: RefCell<Memo> = RefCell::default());

/// The solids as rendered for a camera. If there is a threat limit, the tubes enclose exactly what is over it.
pub(super) fn relief(picture: &Picture, lens: Lens, is_layered: bool) -> Rc<Relief> {
    let Picture { surface, page, plans, state, .. } = picture;
    let layer = if is_layered { state.map_layer() } else { Layer::Threat };
    let volume = page.threat.volume.answer(plans);
    let corridor = page.layers.corridor.answer(plans).filter(|_| layer == Layer::Corridor);
    let limit = plans.limit.map(|limit| plans.shading().level(limit));
    let opacity =
        if matches!(layer, Layer::Corridor | Layer::Expanded(_)) { STORM_BESIDE_STATES } else { STORM };
    let look = (lens, surface.ratio, surface.theme.is_dark, opacity);
    MEMO.with_borrow_mut(|memo| {
        if memo.storms.as_ref().map(|known| (Rc::as_ptr(&known.0), known.1))
            != volume.map(|volume| (Rc::as_ptr(volume), limit))
        {
            let mesh = |volume: &[u8]| Mesh::over(limit.unwrap_or_else(|| tube_level(volume)), volume);
            (memo.storms, memo.reliefs) =
                (volume.map(|volume| (volume.clone(), limit, mesh(volume))), Vec::new());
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
            // The ramp's calm end is the page's own colour, so the tubes use only its upper part, to stand out.
            let palest = if surface.theme.is_dark { 215 } else { 160 };
            let [red, green, blue, _] =
                ramp[palest + (255 - palest) * usize::from(level.saturating_sub(128)) / 127];
            [red, green, blue, opacity]
        };
        let near = |_| [red, green, blue, CORRIDOR];
        let storms = memo.storms.iter().map(|(.., mesh)| Material { mesh, colour: &storm });
        let materials: Vec<_> =
            storms.chain(memo.corridor.iter().map(|(_, mesh)| Material { mesh, colour: &near })).collect();
        let relief = Rc::new(Relief::new(&materials, &lens, surface.ratio));
        memo.reliefs.retain(|(known, _)| known.1 != look.1);
        memo.reliefs.truncate(KEPT_RELIEFS - 1);
        memo.reliefs.insert(0, (look, relief.clone()));
        relief
    })
}

/// Paints the solids below the present moment, lets `draw_present` draw that moment's plane, and paints the solids
/// above it on top.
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

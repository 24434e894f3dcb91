//! What surrounds a view.
//!
//! ```text
//!  tabs                              preset · puzzle, here if it fits
//!  the view
//!  status                            and else here
//!  keys, a warning or a notice
//! ```

use ratatui::layout::{Margin, Rect};
use ratatui::text::{Line, Span};

use crate::support::text;
use crate::tui::component::{Action, Context, Dialog, Hint, StatusLine, View, ViewEntry, common};
use crate::tui::model::{Notice, Part, ViewKind};
use crate::tui::widgets::canvas::{Canvas, Target, part, shorten, split_bottom, split_top, width, wrap};
use crate::tui::widgets::page;

const LEAST_SIZE: (u16, u16) = (60, 18);

/// Every view's listing, and which is on show.
type Tabs<'a> = (&'a [&'a ViewEntry], usize);

pub fn draw(canvas: &mut Canvas, cx: &Context, tabs: Tabs, view: &dyn View, dialog: Option<&dyn Dialog>) {
    let area = canvas.buffer.area;
    canvas.clear(area);
    if area.width < LEAST_SIZE.0 || area.height < LEAST_SIZE.1 {
        let message = format!(
            "evoku needs {}x{}, and this terminal is {}x{}.",
            LEAST_SIZE.0, LEAST_SIZE.1, area.width, area.height
        );
        return canvas.centred_message(area, &message);
    }
    let ((top, rest), mut status) = (split_top(area, 1), view.status(cx));
    let table = cx.page_table();
    if table.is_some() {
        status = StatusLine::default();
    }
    let is_plain = cx.plain_page().is_some_and(|page| !page.show.contains(&Part::Footer));
    if is_plain {
        // Of a search, the first figure says how far it has come. The page itself names the keys that it needs.
        let is_search = view.view_kind().is_the_run() || view.view_kind() == ViewKind::Race;
        status.figures.truncate(is_search.into());
        status.title = "? help".into();
    }
    let has_last_row = canvas.shows_hints && !is_plain || status.warning.is_some();
    let (body, bottom) = split_bottom(rest, 1 + u16::from(has_last_row));
    if header(canvas, top, tabs, &status.title.in_header) {
        status.title.in_footer.clear();
    }
    let mut room_for_dialog = rest;
    if dialog.is_some_and(Dialog::keeps_page_in_sight)
        && let Some(mut open_page) = cx.page()
    {
        // The keys go to the dialog now.
        open_page.keys.clear();
        room_for_dialog = page::draw(canvas, rest, Some(&open_page));
    } else if let Some(rows) = table {
        let above = cx.above_page(canvas, body);
        page::draw_table(canvas, above, &rows);
    } else {
        view.draw(canvas, body, cx);
    }
    if let Some(dialog) = dialog {
        dialog.draw(canvas, room_for_dialog);
    }
    if dialog.is_none() || cx.model.notice.is_some() {
        footer(canvas, bottom, status, cx.model.notice.as_ref(), view.hints(cx));
    }
}

/// Says whether the title had room beside the tabs.
fn header(canvas: &mut Canvas, area: Rect, (tabs, shown): Tabs, title: &str) -> bool {
    const NAME: u16 = "evoku ".len() as u16;
    // In a narrow terminal the other tabs lose first their padding, and then their names.
    let labels = |squeeze| -> Vec<String> {
        let label = |(index, tab): (usize, &&ViewEntry)| {
            let number = tab.keys[0];
            let name = text::capitalised(tab.name);
            match squeeze {
                _ if index == shown || squeeze == 0 => format!(" {number} {name} "),
                1 => format!(" {number} {name}"),
                _ => format!(" {number} "),
            }
        };
        tabs.iter().enumerate().map(label).collect()
    };
    let room = usize::from(area.width.saturating_sub(NAME));
    let labels = (0..2).map(labels).find(|labels| labels.concat().len() <= room).unwrap_or_else(|| labels(2));
    let margin = u16::from(labels.concat().len() < room);
    canvas.put(area, margin, 0, Span::styled("evoku", canvas.theme.accent.bold()));
    let mut column = NAME + margin;
    for (index, label) in labels.into_iter().enumerate() {
        let tab =
            Line::styled(label, if index == shown { canvas.theme.selected } else { canvas.theme.muted });
        canvas.target(part(area, column, 0, width(&tab), 1), Target::Tab(index));
        column += width(&tab);
        canvas.put(area, column - width(&tab), 0, tab);
    }
    let fits = column + width(&title.into()) + 2 <= area.width;
    if fits {
        canvas.right(area, 0, canvas.strong(format!("{title} ")));
    }
    fits
}

fn footer(
    canvas: &mut Canvas,
    whole: Rect,
    status: StatusLine,
    notice: Option<&Notice>,
    mut hints: Vec<Hint>,
) {
    canvas.clear(whole);
    let (area, StatusLine { state, mut figures, warning, title }) = (whole.inner(Margin::new(1, 0)), status);
    // The title leaves room for the state and the first three figures, if any of its wordings can.
    let first_figures = text::joined(figures.iter().take(3), "  ");
    let spare = area.width.saturating_sub(width(&state.clone().into()) + width(&first_figures.into()) + 4);
    let fitting = title.in_footer.iter().find(|words| width(&words.as_str().into()) <= spare);
    let title = match (fitting, title.in_footer.last()) {
        (Some(words), _) => words.clone(),
        (None, Some(shortest)) => shorten(shortest, area.width / 2),
        (None, None) => String::new(),
    };
    canvas.right(area, 0, canvas.strong(&title));
    let room = area.width - width(&title.into());
    while figures.len() > 1 && width(&state.clone().into()) + width(&figures.join("  ").into()) + 4 > room {
        figures.pop();
    }
    canvas.put(
        area,
        0,
        0,
        vec![
            state.clone(),
            "  ".into(),
            shorten(&figures.join("  "), room.saturating_sub(width(&state.clone().into()) + 3)).into(),
        ],
    );

    let help = common::hint(&[Action::Help], "help");
    if let Some(notice) = notice {
        let (words, style) = match notice {
            Notice::Info(words) => (words, canvas.theme.accent.bold()),
            Notice::Refusal(words) => (words, canvas.theme.warning),
        };
        // A long notice grows upwards, over whatever is there.
        let room = split_bottom(canvas.buffer.area, wrap(words, area.width).len().min(100) as u16).1;
        canvas.clear(room);
        canvas.prose(room.inner(Margin::new(1, 0)), 0, words, style);
    } else if let Some(warning) = warning {
        let help = canvas.key_hints(&[help], area.width);
        if width(&warning.as_str().into()) + width(&help) < area.width {
            canvas.right(area, 1, help);
        }
        canvas.put(area, 0, 1, Span::styled(warning, canvas.theme.warning));
    } else {
        hints.push(help);
        canvas.put(area, 0, 1, canvas.key_hints(&hints, area.width));
    }
}

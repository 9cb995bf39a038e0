//! What a display says of itself when the host asks.

use super::Display;
use super::screen::partitions;
use crate::protocol::datastream::query::QueryReply;
use crate::protocol::datastream::{Color, Features, Highlight, SymbolFormat, graphics};

impl Display {
    pub(super) fn query_replies(&self) -> Vec<QueryReply> {
        let (model, code_page) = (self.screen.model, self.screen.code_page);
        let (size, Features { partitions, graphics }) = (model.alternate_size(), model.features());
        let cell = model.cell(size);
        let area = QueryReply::usable_area(size, cell, model.dot_pitch(), false);
        // Symbols are defined on 9 × 16 dots even where only twelve rows are shown.
        let matrix = if partitions > 0 { cell } else { SymbolFormat::Display.matrix() };
        let stores = self.screen.symbols.describe(code_page);
        let colors = Color::NAMED.map(|(_, color)| color);
        let mut replies = match partitions {
            0 => vec![area],
            1 => vec![area.with_sixteen_bits(), QueryReply::partitions(0, size.positions())],
            _ => vec![
                area.with_sixteen_bits().without_buffer_size(),
                QueryReply::partitions(partitions, partitions::STORAGE),
            ],
        };
        replies.extend([
            QueryReply::character_sets(matrix, SymbolFormat::Display, &stores),
            QueryReply::color(Color::GREEN, if model.has_color() { &colors } else { &[] }),
            QueryReply::highlighting(&Highlight::NAMED.map(|(_, highlight)| highlight)),
            QueryReply::reply_modes(),
            QueryReply::field_outlining(),
        ]);
        replies.extend(code_page.is_double_byte().then(|| QueryReply::double_byte(true)));
        replies.extend([
            QueryReply::file_transfer(self.transfer_buffer_size()),
            QueryReply::implicit_partition(self.screen.default_size, self.screen.alternate_size),
        ]);
        if graphics {
            replies.extend(graphics::replies::query(code_page.cgcsgid()));
        }
        replies
    }
}

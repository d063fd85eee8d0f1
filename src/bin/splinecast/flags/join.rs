//! Chaining curves whose ends meet.

use splinecast::io::Document;

use super::values;

#[derive(Clone, clap::Args)]
pub struct JoinFlags {
    /// Chain curves of one layer and style whose ends meet into one path
    #[arg(long)]
    join: bool,
    /// How near the ends must be, in world units [default: 1e-6 of the content's size]
    #[arg(long, value_name = "D", value_parser = values::not_negative, requires = "join")]
    join_distance: Option<f64>,
}

impl JoinFlags {
    pub fn apply(&self, document: Document) -> anyhow::Result<Document> {
        if !self.join {
            return Ok(document);
        }
        let joined = document.joined(self.join_distance.unwrap_or_else(|| 1e-6 * size_of(&document)))?;
        let closed = joined.items().iter().filter(|item| item.curve().is_closed()).count();
        log::warn!("joined {} curves into {}, with {closed} closed", document.items().len(), joined.items().len());
        Ok(joined)
    }
}

fn size_of(document: &Document) -> f64 {
    let bounds = document.items().iter().map(|item| item.curve().bounds()).reduce(|a, b| a.union(&b));
    bounds.map_or(0.0, |bounds| bounds.diagonal())
}

//! Frame times as a bar chart.

const ROW: usize = 24;
const LABELS: f64 = 290.0;
const LONGEST_BAR: f64 = 380.0;

/// One workload. Our bar comes first, and a contender with a wrong picture has no time.
pub struct Group {
    pub title: String,
    pub bars: Vec<(&'static str, Option<f64>)>,
}

/// Each group has its own scale.
pub fn svg(groups: &[Group]) -> String {
    let (mut rows, mut y): (Vec<String>, usize) = (Vec::new(), ROW);
    for Group { title, bars } in groups {
        rows.push(format!(r#"<text x="12" y="{y}" font-weight="bold">{title}: time per frame</text>"#));
        let slowest: f64 = bars.iter().filter_map(|(_, time)| *time).fold(0.0, f64::max);
        for (index, (name, time)) in bars.iter().enumerate() {
            y += ROW;
            let (width, top) = (LONGEST_BAR * time.unwrap_or(0.0) / slowest, y - 13);
            let color: &str = if index == 0 { "#087f8c" } else { "#a9b1ba" };
            let figure: String = time.map_or("incomplete picture".into(), |time| format!("{time:.0} ms"));
            rows.push(format!(r#"<text x="{}" y="{y}" text-anchor="end">{name}</text>"#, LABELS - 8.0));
            rows.push(format!(r#"<rect x="{LABELS}" y="{top}" width="{width:.1}" height="17" fill="{color}"/>"#));
            rows.push(format!(r#"<text x="{:.1}" y="{y}">{figure}</text>"#, LABELS + width + 6.0));
        }
        y += 3 * ROW / 2;
    }
    let (height, rows) = (y - ROW, rows.join("\n"));
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="750" height="{height}" font-family="sans-serif" font-size="13">
<rect width="750" height="{height}" fill="white"/>
{rows}
</svg>
"#
    )
}

//! The part of Markdown that papers and lessons use. A full parser would add a tenth to the
//! download. There is no HTML in it, so a file can only produce text, mathematics and links.

use encarsia_dynamics::equations::typeset::Math;

/// Emphasis and links inside one another, and braces in mathematics.
const DEEPEST: usize = 4;
const LONGEST_MATH: usize = 600;

#[derive(Clone, Debug, PartialEq)]
pub enum Block {
    Heading(usize, Vec<Inline>),
    Paragraph(Vec<Inline>),
    List {
        numbered: bool,
        items: Vec<Vec<Inline>>,
    },
    /// Rows of cells. The first row is the heading.
    Table(Vec<Vec<Vec<Inline>>>),
    /// A quotation, which is shown folded.
    Answer(Vec<Inline>),
    /// Images, one a line, whose addresses are states.
    Figures(Vec<Link>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Inline {
    Text(String),
    Code(String),
    Math(Math),
    Emphasis(Vec<Inline>),
    Strong(Vec<Inline>),
    Link(Link),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Link {
    pub text: Vec<Inline>,
    pub address: String,
    /// The link's title: what the text claims about that state, for the tests to check.
    pub claim: String,
}

impl Link {
    /// The quantity that it names, if its whole text is code.
    pub fn quantity(&self) -> Option<&str> {
        match &self.text[..] {
            [Inline::Code(name)] if self.address.starts_with('?') => Some(name),
            _ => None,
        }
    }
}

pub fn parse(text: &str) -> Vec<Block> {
    let lines: Vec<&str> = text.trim_start_matches('\u{feff}').lines().map(str::trim).collect();
    let (mut blocks, mut rest) = (Vec::new(), &lines[..]);
    while let Some(&first) = rest.first() {
        let length = 1 + rest[1..].iter().take_while(|line| continues(first, line)).count();
        blocks.extend((!first.is_empty()).then(|| block(&rest[..length])));
        rest = &rest[length..];
    }
    blocks
}

/// Whether a line belongs to the block that began with `first`.
fn continues(first: &str, line: &str) -> bool {
    let alone = |line: &str| line.is_empty() || line.starts_with('#');
    let opens = |mark: &str| line.starts_with(mark) && !first.starts_with(mark);
    // Only 1 opens a numbered list, as a wrapped sentence may end in any number.
    let opens_list = (opens("- ") || opens("1. ")) && item(first).is_none();
    !(alone(first) || alone(line) || opens_list || ["![", "|", ">"].into_iter().any(opens))
}

/// The text after the mark of a list's item.
fn item(line: &str) -> Option<&str> {
    let after_number = line.trim_start_matches(|c: char| c.is_ascii_digit());
    line.strip_prefix("- ").or(after_number.strip_prefix(". ").filter(|_| after_number != line))
}

/// A bar inside mathematics or code does not end a cell.
fn cells(row: &str) -> impl Iterator<Item = &str> {
    let (row, mut open) = (row.strip_prefix('|').unwrap_or(row), None);
    row.strip_suffix('|').unwrap_or(row).split(move |character| {
        match open {
            Some(mark) if mark == character => open = None,
            None if "$`".contains(character) => open = Some(character),
            _ => {}
        }
        character == '|' && open.is_none()
    })
}

fn block(lines: &[&str]) -> Block {
    let read = |text: &str| inlines(text.trim(), 0);
    let first = lines[0];
    if first.starts_with('#') {
        let title = first.trim_start_matches('#');
        Block::Heading(first.len() - title.len(), read(title))
    } else if first.starts_with("![") {
        Block::Figures(
            lines.iter().filter_map(|line| Some(link(line.strip_prefix('!')?, 0)?.0)).collect(),
        )
    } else if first.starts_with('|') {
        let rows = lines.iter().filter(|line| !line.chars().all(|c| "|-: ".contains(c)));
        Block::Table(rows.map(|row| cells(row).map(read).collect()).collect())
    } else if item(first).is_some() {
        let items = lines.chunk_by(|_, next| item(next).is_none());
        let items = items.map(|lines| read(item(&lines.join(" ")).unwrap_or_default())).collect();
        Block::List { numbered: !first.starts_with('-'), items }
    } else if first.starts_with('>') {
        Block::Answer(read(
            &lines.iter().map(|line| line.trim_start_matches('>')).collect::<Vec<_>>().join(" "),
        ))
    } else {
        Block::Paragraph(read(&lines.join(" ")))
    }
}

fn inlines(mut text: &str, depth: usize) -> Vec<Inline> {
    let mut found = Vec::new();
    while let Some(first) = text.chars().next() {
        let marked = |mark: &str| {
            text.strip_prefix(mark)?
                .split_once(mark)
                .filter(|(inside, _)| !inside.is_empty() && depth < DEEPEST)
        };
        let (inline, rest) = if let Some((inside, rest)) =
            marked("$").filter(|(inside, _)| inside.len() <= LONGEST_MATH)
        {
            (Inline::Math(Math::from_markup(inside, &mut std::iter::empty())), rest)
        } else if let Some((inside, rest)) = marked("`") {
            (Inline::Code(inside.into()), rest)
        } else if let Some((inside, rest)) = marked("**") {
            (Inline::Strong(inlines(inside, depth + 1)), rest)
        } else if let Some((inside, rest)) = marked("*") {
            (Inline::Emphasis(inlines(inside, depth + 1)), rest)
        } else if let Some((link, rest)) = link(text, depth) {
            (Inline::Link(link), rest)
        } else {
            let after = first.len_utf8();
            let (run, rest) = text.split_at(
                text[after..].find(['$', '`', '*', '[']).map_or(text.len(), |end| after + end),
            );
            (Inline::Text(run.into()), rest)
        };
        found.push(inline);
        text = rest;
    }
    found
}

/// `[text](address "title")` at the start, and what follows it. Brackets in the address must pair.
fn link(text: &str, depth: usize) -> Option<(Link, &str)> {
    let (caption, rest) = text.strip_prefix('[').filter(|_| depth < DEEPEST)?.split_once(']')?;
    let (rest, mut open) = (rest.strip_prefix('(')?, 1);
    let end = rest.find(|character| {
        open += i32::from(character == '(') - i32::from(character == ')');
        open == 0
    })?;
    let (address, claim) = rest[..end].split_once(" \"").unwrap_or((&rest[..end], ""));
    let link = Link {
        text: inlines(caption, depth + 1),
        address: address.trim().into(),
        claim: claim.trim_end_matches('"').into(),
    };
    Some((link, &rest[end + 1..]))
}

/// The text alone, with mathematics as LaTeX.
pub fn plain(inlines: &[Inline]) -> String {
    let text = |inline: &Inline| match inline {
        Inline::Text(text) | Inline::Code(text) => text.clone(),
        Inline::Math(math) => math.latex(),
        Inline::Emphasis(inside)
        | Inline::Strong(inside)
        | Inline::Link(Link { text: inside, .. }) => plain(inside),
    };
    inlines.iter().map(text).collect()
}

/// Every link and figure, in order.
pub fn links(blocks: &[Block]) -> Vec<&Link> {
    fn within<'a>(inlines: &'a [Inline], found: &mut Vec<&'a Link>) {
        for inline in inlines {
            match inline {
                Inline::Link(link) => found.push(link),
                Inline::Emphasis(inside) | Inline::Strong(inside) => within(inside, found),
                _ => {}
            }
        }
    }
    let mut found = Vec::new();
    for block in blocks {
        match block {
            Block::Heading(_, text) | Block::Paragraph(text) | Block::Answer(text) => {
                within(text, &mut found)
            }
            Block::List { items, .. } => items.iter().for_each(|item| within(item, &mut found)),
            Block::Table(rows) => rows.iter().flatten().for_each(|cell| within(cell, &mut found)),
            Block::Figures(figures) => found.extend(figures),
        }
    }
    found
}

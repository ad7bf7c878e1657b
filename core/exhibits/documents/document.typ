#let data = json(bytes(sys.inputs.document))
#let (brand, quiet, panel) = (rgb("12364f"), rgb("4d5860"), rgb("f3f6f9"))
// In a document with numbered paragraphs, the text stands this far in from their numbers.
#let indent = if data.contents { 32pt } else { 0pt }

#set document(title: data.title + ": " + data.subtitle, author: if data.author == "" { () } else { data.author })
#set text(font: "Liberation Sans", size: 10pt, lang: "en", region: "gb", ligatures: false, hyphenate: false)
#set par(spacing: 11pt)
#set page(
  paper: "a4",
  margin: (x: 52pt, top: 62pt, bottom: 68pt),
  header: text(8pt, grid(
    columns: (1fr, auto),
    gutter: 12pt,
    text(quiet, data.subtitle), strong(data.status),
  )),
  footer: text(8pt, quiet, grid(
    columns: (1fr, 40pt),
    gutter: 20pt,
    data.notice, align(right, context [Page #here().page()]),
  )),
)
#show title: set text(26pt, brand)
#show heading: set text(brand)
#show heading.where(level: 1): set text(if data.contents { 19pt } else { 15pt })
#show heading.where(level: 1): set block(above: 24pt, below: 14pt)
#show heading.where(level: 2): set text(12pt)
#show heading.where(level: 2): set block(above: 18pt, below: 10pt)
#show outline.entry: set block(above: 12pt)

// A very long word, such as a web address, may break anywhere.
#let long-word = regex("\S{28,}")
#let plain(words) = if words.len() < 28 or not words.contains(long-word) { words } else {
  show long-word: word => word.text.clusters().map(box).join()
  words
}

#let span(it) = if type(it) == str { plain(it) } else {
  let words = plain(it.text)
  if it.bold { words = strong(words) }
  if it.italic { words = emph(words) }
  if it.target == "" { words } else { link(label(it.target), words) }
}
#let rich(it) = if type(it) == str { plain(it) } else { it.map(span).join() }
#let anchored(body, anchor) = if anchor == "" { body } else [#body#label(anchor)]
#let caption(it) = anchored(block(sticky: true, above: 16pt, below: 7pt, text(brand, strong(it.caption))), it.anchor)

#let cell-body(it) = {
  if it.svg != "" {
    image(bytes(it.svg), format: "svg", width: 100%, alt: it.text)
  } else if it.flag in data.fills or (it.flag == "" and it.note != "") {
    strong(it.text)
  } else { plain(it.text) }
  if it.note != "" { linebreak() + text(7.5pt, quiet, it.note) }
}

// A row stays on one page, unless a cell is too long for that.
#let cells(row) = {
  let texts = row.map(it => if type(it) == str { it } else { it.text })
  let long = texts.any(words => words.len() > 600 or words.matches("\n").len() > 8)
  row.map(it => if type(it) == str { table.cell(breakable: long, plain(it)) } else {
    table.cell(breakable: long, fill: if it.flag in data.fills { rgb(data.fills.at(it.flag)) }, cell-body(it))
  })
}

#let draw = (
  Heading: it => {
    if it.new_page { pagebreak(weak: true) }
    anchored(heading(level: it.level, it.text), it.anchor)
  },
  Paragraph: it => if it.small {
    text(8pt, quiet, par(rich(it.text)))
  } else if it.is_lead {
    text(13pt, par(rich(it.text)))
  } else if it.number == "" { par(rich(it.text)) } else {
    par(hanging-indent: indent, box(width: indent, text(quiet, it.number)) + rich(it.text))
  },
  Bullets: it => {
    let layout = (indent: indent + 14pt * it.depth, spacing: 8pt)
    let items = it.items.map(rich)
    if it.start == none { list(..layout, ..items) } else { enum(..layout, start: it.start, ..items) }
  },
  Callout: it => block(
    width: 100%, fill: panel, stroke: (left: 3pt + brand), inset: 10pt, breakable: it.text.len() > 900,
    { block(sticky: true, below: 8pt, text(brand, strong(it.title))); par(plain(it.text)) },
  ),
  Grid: it => {
    if it.caption != "" { caption(it) }
    if it.note != "" { block(sticky: true, below: 7pt, text(8pt, quiet, par(it.note))) }
    set text(8pt)
    set par(leading: 3.5pt)
    table(
      columns: it.points.map(width => width * 1pt),
      align: it.widths.map(width => if width < 0 { right } else { left }),
      inset: (x: 4pt, y: 3.5pt),
      stroke: (_, row) => (bottom: if row == 0 { 0.8pt } else { 0.4pt + luma(205) }),
      table.header(..it.headings.map(name => table.cell(fill: panel, strong(name)))),
      ..it.rows.map(cells).flatten(),
    )
  },
  Picture: it => block(breakable: false, above: 16pt, {
    caption(it)
    text(8pt, quiet, par(it.description))
    image(bytes(it.svg), format: "svg", width: it.width * 1pt, alt: it.caption + ". " + it.description)
  }),
)

#if data.contents { v(120pt) }
#title(plain(data.title))
#par(text(15pt, plain(data.subtitle)))
#for line in data.front { par(text(quiet, plain(line))) }
#if data.contents {
  v(30pt)
  line(length: 100%, stroke: 2pt + brand)
  for (name, words) in data.particulars { par(text(brand, strong(name)) + linebreak() + plain(words)) }
  pagebreak()
  outline(title: "Contents", depth: 1)
}
#for it in data.blocks { draw.at(it.kind)(it) }

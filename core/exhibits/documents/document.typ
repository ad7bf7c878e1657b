#let data = json(bytes(sys.inputs.document))
#let (brand, quiet) = (rgb("12364f"), rgb("484949"))

#set document(title: data.title + ": " + data.subtitle)
#set text(font: "Liberation Sans", size: 10pt, lang: "en", region: "gb", ligatures: false)
#set page(
  paper: "a4",
  margin: (x: 52pt, top: 62pt, bottom: 68pt),
  header: text(8pt, grid(
    columns: (1fr, auto),
    gutter: 12pt,
    text(quiet, data.subtitle), strong(data.status),
  )),
  footer: text(8pt, quiet, grid(
    columns: (1fr, auto),
    gutter: 20pt,
    data.notice, context [Page #counter(page).display("1 of 1", both: true)],
  )),
)
#show title: set text(24pt, brand)
#show heading: set text(brand)
#show heading.where(level: 1): set text(16pt)
#show heading.where(level: 1): set block(above: 24pt, below: 12pt)
#show heading.where(level: 2): set block(above: 16pt, below: 9pt)
#show outline.entry.where(level: 1): set block(above: 11pt)

// A very long word, such as a web address, may break anywhere.
#let plain(words) = if words.len() < 28 { words } else {
  show regex("\S{28,}"): word => word.text.clusters().map(box).join()
  words
}

// A row stays on one page, unless a cell is too long for that.
#let cells(row) = {
  let given = row.map(it => if type(it) == str { (text: it, flag: "", svg: "", note: "") } else { it })
  let long = given.any(it => it.text.len() > 300 or it.text.matches("\n").len() > 8)
  given.map(it => table.cell(
    breakable: long,
    fill: if it.flag in data.fills { rgb(data.fills.at(it.flag)) },
    {
      if it.svg != "" {
        image(bytes(it.svg), format: "svg", width: 100%, alt: it.text)
      } else if it.flag != "green" and (it.flag in data.fills or it.note != "") {
        strong(it.text)
      } else { plain(it.text) }
      if it.note != "" { linebreak() + text(7.5pt, quiet, it.note) }
    },
  ))
}

#let draw = (
  Heading: it => {
    if it.new_page { pagebreak(weak: true) }
    heading(level: it.level, it.text)
  },
  Paragraph: it => par(
    if it.small { text(8pt, quiet, it.text) } else if it.is_lead { text(13pt, plain(it.text)) } else { plain(it.text) },
  ),
  Bullets: it => list(..it.items),
  Grid: it => {
    set text(8pt)
    set par(leading: 3.5pt)
    table(
      columns: it.widths.map(width => calc.abs(width) * 1fr),
      align: it.widths.map(width => if width < 0 { right } else { left }),
      inset: (x: 4pt, y: 3.5pt),
      stroke: (_, row) => (bottom: if row == 0 { 0.8pt } else { 0.4pt + luma(190) }),
      table.header(..it.headings.map(name => table.cell(fill: luma(240), strong(name)))),
      ..it.rows.map(cells).flatten(),
    )
  },
  Picture: it => block(breakable: false, above: 16pt, {
    par(strong(it.caption))
    par(text(8pt, quiet, it.description))
    image(bytes(it.svg), format: "svg", width: it.width * 1pt, alt: it.caption + ". " + it.description)
  }),
)

#if data.contents { v(150pt) }
#title(plain(data.title))
#par(text(15pt, plain(data.subtitle)))
#for line in data.front { par(text(quiet, plain(line))) }
#if data.contents {
  pagebreak()
  outline(title: "Contents")
}
#for it in data.blocks { draw.at(it.kind)(it) }

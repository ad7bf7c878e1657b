// A fictional valuation report. Its words and figures arrive as data.
#let report = json(bytes(sys.inputs.report))
#let navy = rgb("#23395d")

#set document(title: report.fund + ": actuarial valuation (fictional)")
#set text(font: "Liberation Sans", size: 10pt, lang: "en", region: "GB")
#set par(leading: 0.8em, spacing: 1.4em)
#set page(
  paper: "a4",
  margin: (x: 2cm, y: 2.3cm),
  background: rotate(-40deg, text(84pt, fill: luma(243), weight: "bold", "FICTIONAL")),
  header: text(8pt, report.fund + ": actuarial valuation at 31 March " + report.year),
  footer: context text(8pt)[A fictional report, made for trying the software #h(1fr) #counter(page).display()],
)
#show heading: set text(fill: navy)
#show heading: set block(below: 1em)

#let figures(headings, rows) = table(
  columns: (1fr,) + (2.9cm,) * (headings.len() - 1),
  align: (x, _) => if x == 0 { left } else { right },
  stroke: none,
  inset: (x: 5pt, y: 5.2pt),
  table.header(..headings.map(strong), table.hline(stroke: navy)),
  ..rows
    .map(row => if row.len() == 1 {
      table.cell(colspan: headings.len(), fill: luma(235), strong(row.first()))
    } else { row })
    .flatten(),
)

#v(7cm)
#text(26pt, fill: navy, weight: "bold", report.fund)

#text(16pt)[Report on the actuarial valuation at 31 March #report.year]

The fund, its employers and every figure in this report are fictional.

#for chapter in report.chapters {
  pagebreak()
  heading(chapter.title)
  for paragraph in chapter.paragraphs { par(paragraph) }
  figures(chapter.headings, chapter.rows)
}

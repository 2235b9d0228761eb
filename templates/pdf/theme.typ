// The look that all PDFs share. A template starts with:
//   #import "theme.typ": *
//   #show: page-layout.with(title: data.title)

#let data = json(bytes(sys.inputs.data))

#let ink = rgb("#26202b")
#let muted = rgb("#665d63")
#let hairline = rgb("#e0d6c6")
#let paper = rgb("#faf6ef")
#let night = rgb("#231c30")
#let flame = rgb("#f7b23b")
#let glow = rgb("#fff3da")
#let ember = rgb("#98420a")
#let success = rgb("#1c6843")
#let danger = rgb("#ac2424")
#let example = rgb("#63399b")
#let series = ("#c9730a", "#2b7f86", "#54468f", "#b4475f", "#6b7a2a").map(rgb)
#let sans = "Source Sans Pro"
#let serif = ("Source Serif Pro", sans)

#let logo = grid(
  columns: 2, column-gutter: 6pt, align: horizon,
  pdf.artifact(image("/static/img/logo.svg", width: 26pt, alt: "Lucerna")),
  text(font: serif, size: 17pt, weight: 600)[Lucerna],
)

#let small(body) = text(size: 8pt, fill: muted, body)
#let eyebrow(body) = text(size: 7.5pt, weight: 600, tracking: 0.06em, fill: muted, upper(body))

#let letterhead(sender) = grid(columns: (auto, 1fr), column-gutter: 24pt, align: (top, top + right), logo, small(sender))

// `sender` stands opposite the logo on the first page; `footer` beside each page number.
#let page-layout(title: "Lucerna", author: "Lucerna", sender: none, footer: none, body) = {
  set document(title: title, author: author)
  set text(font: sans, size: 9.5pt, fill: ink, lang: sys.inputs.language, number-width: "tabular")
  set par(leading: 0.6em, spacing: 1.2em)
  set page(
    paper: "a4",
    margin: (x: 18mm, top: 16mm, bottom: 22mm),
    background: place(top, rect(width: 100%, height: 4pt, fill: flame)),
    footer: small(grid(
      columns: (1fr, auto), column-gutter: 12pt,
      footer, context counter(page).display("1 / 1", both: true),
    )),
  )
  show heading: set text(font: serif, weight: 600)
  show heading: set block(above: 16pt, below: 8pt)
  show heading.where(level: 1): set text(size: 19pt)
  show heading.where(level: 1): set block(below: 13pt)
  show heading.where(level: 2): set text(size: 12.5pt)
  show heading.where(level: 3): set text(font: sans, size: 10pt)
  set strong(delta: 200)
  show link: set text(fill: ember)
  set table(stroke: (_, y) => if y > 0 { (top: 0.5pt + hairline) }, inset: (x: 4pt, y: 4.5pt))

  letterhead(sender)
  v(6pt)
  body
}

#let panel(title: none, fill: paper, body) = block(width: 100%, fill: fill, radius: 6pt, inset: 10pt, {
  if title != none { block(below: 7pt, sticky: true, eyebrow(title)) }
  body
})

// The one figure that the reader is looking for.
#let key-figure(label, value, note: none) = block(width: 100%, fill: night, radius: 6pt, inset: 12pt, {
  set text(fill: white)
  block(below: 9pt, label)
  block(text(font: serif, size: 24pt, weight: 600, fill: flame, value))
  if note != none { block(above: 9pt, note) }
})

#let example-banner(body) = block(
  width: 100%, radius: 6pt, inset: 8pt, fill: rgb("#f1eafb"),
  stroke: (paint: example, thickness: 0.7pt, dash: "dashed"),
  text(fill: example, weight: 600, body),
)

// `pairs` is an array of (label, value).
#let facts(pairs) = table(
  columns: (auto, 1fr), align: (left, right), inset: (x: 0pt, y: 4pt),
  ..pairs.map(((label, value)) => (pad(right: 8pt, text(fill: muted, [#label])), [#value])).flatten(),
)

// The first `text-columns` columns are text and the rest figures. The header repeats on each page.
#let data-table(header, rows, total: none, columns: auto, text-columns: 1) = table(
  columns: if columns == auto { (1fr,) + (auto,) * (header.len() - 1) } else { columns },
  align: (x, _) => if x < text-columns { left } else { right },
  table.header(..header.map(cell => table.cell(fill: paper, text(size: 8pt, weight: 600, fill: muted, [#cell])))),
  ..rows.flatten().map(cell => [#cell]),
  ..if total != none { total.map(cell => table.cell(fill: glow, stroke: none, text(weight: 600, [#cell]))) },
)

#let address-block(lines) = lines.map(line => [#line]).join(linebreak())

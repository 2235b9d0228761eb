// A contract, a notice or a receipt.
//   title, date, footer, example: text
//   sender, paragraphs: arrays of text
//   sections: each a title with `facts` (label, value), `terms` (label, value, note) or `paragraphs`.
//     Sections marked `half` come in pairs and stand side by side.
#import "theme.typ": *

#show: page-layout.with(title: data.title, sender: address-block(data.sender), footer: data.footer)

#if data.example != none { example-banner(data.example) }

= #data.title
#text(fill: muted, data.date)

#text(size: 11pt, data.paragraphs.map(par).join())

#let term-rows(terms) = table(
  columns: (38%, 1fr), inset: (x: 0pt, y: 4pt),
  ..terms.map(((label, value, note)) => (
    pad(right: 8pt, text(fill: muted, label)),
    [#text(weight: 600, value)#if note != "" [ \ #small(note)]],
  )).flatten(),
)

#let waiting = none
#for (position, section) in data.sections.enumerate() {
  if section.at("half", default: false) {
    let drawn = panel(title: section.title, facts(section.facts))
    if waiting == none { waiting = drawn } else {
      grid(columns: (1fr, 1fr), column-gutter: 10pt, waiting, drawn)
      waiting = none
    }
  } else if "terms" in section {
    block(breakable: false, above: 14pt, { heading(level: 3, section.title); term-rows(section.terms) })
  } else {
    // A signature comes last, and must not stand alone on a page.
    let is_next_to_last = position == data.sections.len() - 2
    block(breakable: not is_next_to_last, sticky: is_next_to_last, above: 16pt, {
      heading(level: 2, section.title)
      if "facts" in section { facts(section.facts) }
      section.at("paragraphs", default: ()).map(par).join()
    })
  }
}

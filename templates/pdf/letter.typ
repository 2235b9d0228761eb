// A letter. Only `title` is required:
//   title, date, closing, footer, example: text
//   sender, recipient, paragraphs: arrays of text
//   facts: array of (label, value)
#import "theme.typ": *

#let optional(key, draw) = if data.at(key, default: none) not in (none, "", ()) { draw(data.at(key)) }

#show: page-layout.with(
  title: data.title,
  sender: optional("sender", address-block),
  footer: data.at("footer", default: none),
)
#set text(size: 10.5pt)

#optional("example", example-banner)
#optional("recipient", lines => pad(left: 55%, y: 14mm, address-block(lines)))
#optional("date", date => text(fill: muted, date))

= #data.title

#optional("paragraphs", paragraphs => paragraphs.map(par).join())
#optional("facts", pairs => panel(facts(pairs)))
#optional("closing", par)

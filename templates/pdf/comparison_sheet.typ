// The scheda di confrontabilità. The data is an offers.comparison_sheet.ComparisonSheet, with its headings.
#import "theme.typ": *

#show: page-layout.with(
  title: "Scheda di confrontabilità · " + data.offer,
  sender: data.supplier,
  footer: "Scheda di confrontabilità · " + data.offer,
)

#let captioned(sheet, ..options) = block(breakable: false, above: 11pt, {
  block(below: 5pt, strong(sheet.caption))
  data-table(sheet.header, sheet.rows, total: sheet.total, ..options)
})

#let described(term) = (
  pad(right: 8pt)[#term.label#if term.scope != "" [\ #small(term.scope)]],
  [
    #term.value
    #if term.is_example { text(fill: example, weight: 600)[(#data.headings.example)] }
    #if term.note != "" [\ #small(term.note)]
  ],
)

= Scheda di confrontabilità
#block(below: 8pt, text(size: 12.5pt, weight: 600, data.offer))
#text(fill: muted, data.dates)

#if data.example_warning != "" { example-banner(data.example_warning) }
#if data.gaps != () { panel(fill: glow, data.gaps.join(" ")) }

#if data.comparisons != () [== #data.headings.comparisons]
#data.introduction
#for sheet in data.comparisons { captioned(sheet, columns: (1fr, 1fr, 1.6fr, 1fr, 1fr)) }

#if data.breakdowns != () [== #data.headings.breakdowns]
#for sheet in data.breakdowns { captioned(sheet, columns: (3fr,) + (1fr,) * (sheet.header.len() - 1)) }

== #data.headings.assumptions
#list(..data.assumptions)

#for section in data.sections {
  block(breakable: section.terms.len() > 8, above: 16pt)[
    == #section.title
    #table(columns: (2fr, 3fr), inset: (x: 0pt, y: 4pt), ..section.terms.map(described).flatten())
  ]
}

// The elementi di dettaglio: every line as quantity × unit price.
#import "bill-parts.typ": *

#show: bill-layout.with("Elementi di dettaglio")

#let charge-row(charge) = (
  charge-name(charge) + if charge.figures != "" { linebreak() + text(size: 7pt, fill: muted, formula-of(charge)) },
  charge.period, quantity-of(charge.measured), price-of(charge.measured),
  if charge.vat_percent == none { "–" } else { charge.vat_percent + "%" }, euro(charge.amount),
)
#let block-rows(part) = (
  table.header(level: 2, table.cell(colspan: 6, text(fill: ember, weight: 600, part.title))),
  part.charges.map(charge-row),
)

= Elementi di dettaglio

#document-name n. *#bill.number* del #bill.issue_date · #service · periodo #bill.period \
#customer-name · #point-name #point.code · #one-line(point)

#example-notice

#for group in data.groups {
  heading(level: 2, group.title)
  set text(size: 8pt)
  table(
    columns: (1fr, 33mm, 25mm, 30mm, 10mm, 19mm), align: (left, left, right, right, right, right), inset: (x: 4pt, y: 3.5pt),
    header-row("Voce e formula", "Periodo", "Quantità", "Prezzo unitario", "IVA", "Importo"),
    ..group.blocks.map(block-rows).flatten(),
    table.footer(repeat: false, total-cell("Totale", colspan: 5), total-cell(euro(group.amount))),
  )
}

#block(breakable: false)[
  == Riepilogo
  #table(
    columns: (1fr, auto), align: (left + horizon, right + horizon),
    ..data.groups.filter(group => group.code != "canone").map(group => (group.title, euro(group.amount))).flatten(),
    ..data.taxes.vat.map(vat => ("IVA " + vat.percent + "% su " + euro(vat.base), euro(vat.amount))).flatten(),
    ..closing-rows(data.scontrino, 1),
  )
]

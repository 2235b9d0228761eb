// The second page: the scontrino dell'energia and the box dell'offerta.
#import "bill-parts.typ": *

#let offer = data.offer

#let scontrino-row(row) = {
  let part(body) = table.cell(stroke: none, inset: (top: 0pt), text(size: 8.5pt, fill: muted, body))
  if row.measured == none { (table.cell(colspan: 3, strong(row.label)),) } else {
    (strong(row.label), quantity-of(row.measured), price-of(row.measured))
  }
  (strong(euro(row.amount)),)
  for each in row.parts {
    ("\u{2002}\u{2002}" + each.label, "", if each.measured != none { price-of(each.measured) }, euro(each.amount)).map(part)
  }
}

// Only the rows with a quantity have labels of our own.
#let heights(row) = if row.measured == none { (auto,) * (1 + row.parts.len()) } else {
  (line-high(9pt, 11pt),) + (line-high(8.5pt, 5.5pt),) * row.parts.len()
}

#let scontrino = {
  heading(level: 1, "Scontrino dell’energia")
  block(below: 8pt, text(fill: muted, {
    one-line(point) + " · " + point-name + " " + point.code
    if data.technical.power_kw != none { " · Potenza impegnata " + data.technical.power_kw + "\u{a0}kW" }
  }))
  table(
    columns: (1fr, 30mm, 38mm, 26mm), align: (left + horizon, right + horizon, right + horizon, right + horizon),
    inset: (x: 6pt, y: 5.5pt), rows: (auto, ..data.scontrino.rows.map(heights).flatten(), auto),
    header-row("Voce", "Quantità", "× Prezzo medio", "= Importo"),
    ..data.scontrino.rows.map(scontrino-row).flatten(),
    ..closing-rows(data.scontrino, 3),
  )
}

#let details-link = grid(
  columns: (auto, 1fr), column-gutter: 12pt, align: horizon, inset: (y: 3pt),
  image(bytes(data.details_qr), format: "svg", width: 19mm, alt: "Codice QR degli elementi di dettaglio"),
  [
    *Elementi di dettaglio* \
    Ogni voce con quantità, prezzo e formula: inquadra il codice o apri il collegamento, poi accedi all’area clienti. \
    #link(data.details_url, text(size: 8pt, data.details_url))
  ],
)

#let kind-of-price = {
  if offer.is_fixed_price { "fisso" } else { "variabile" }
  if not is-gas and offer.quotas != () { if offer.is_by_band { ", per fasce" } else { ", monorario" } }
}

#let offer-facts = known(
  ("Offerta", offer.name),
  ("Codice offerta", offer.code),
  ("Prezzo", kind-of-price),
  if offer.indices != () {
    ("Indice", offer.indices.join(", ") + ", aggiornato ogni mese" + if offer.is_fixed_price { ", oltre il volume annuo" })
  },
  ("Condizioni economiche", "dal " + offer.first_date + if offer.last_date != none { " al " + offer.last_date }),
  ("Scadenza del contratto", if offer.contract_last_date == none { "tempo indeterminato" } else { offer.contract_last_date }),
  ("Oneri di recesso", "nessuno"),
)

// A column for the period only where prices changed during the bill.
#let has-periods = offer.quotas.map(quota => quota.charges.map(charge => charge.when)).flatten().dedup().len() > 1
#let if-periods(cell) = if has-periods { (cell,) } else { () }
#let span = if has-periods { 4 } else { 3 }

#let quota-rows(quota) = (
  ..quota.charges.map(charge => (
    charge-name(charge), if-periods(charge.when), formula-of(charge), price-of(charge.measured), euro(charge.amount),
  )),
  table.cell(colspan: span, strong("Totale " + lower(quota.label))), strong(euro(quota.amount)),
)

#let offer-prices = {
  set text(size: 8pt)
  block(above: 8pt, below: 8pt, table(
    columns: (..if has-periods { (49mm, 21mm) } else { (58mm,) }, 1fr, 26mm, 18mm),
    align: (x, _) => if x < span - 1 { left } else { right }, inset: (x: 4pt, y: 3.2pt),
    header-row("Voce", ..if-periods("Periodo"), "Formula e valori applicati", "Prezzo", "Importo"),
    ..offer.quotas.map(quota-rows).flatten(),
    total-cell("Totale della spesa per l’offerta", colspan: span), total-cell(euro(offer.total)),
  ))
  small({
    "Prezzi prima delle imposte; gli sconti hanno il segno meno. "
    if not is-gas { "λ è il fattore delle perdite di rete. " }
    if offer.is_pcs_adjusted { "Il prezzo è adeguato al potere calorifico superiore (PCS) della località." }
  })
}

#let offer-box = {
  v(6pt)
  heading(level: 1, "Box dell’offerta")
  panel(grid(
    columns: (1fr, 1fr), gutter: 6pt,
    ..offer-facts.map(((label, value)) => [#text(fill: muted, label + ":") #value]),
  ))
  if offer.quotas != () { offer-prices }
}

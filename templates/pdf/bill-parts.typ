// What the bill and its elementi di dettaglio share. `data` is billing.documents.content, with figures as text.
#import "theme.typ": *

#let bill = data.heading
#let (supplier, customer, point) = (bill.parties.supplier, bill.parties.customer, bill.parties.point)
#let is-gas = point.commodity == "gas"
#let is-credit-note = bill.kind == "credit_note"
#let service = if is-gas { "gas naturale" } else { "energia elettrica" }
#let point-name = if is-gas { "PDR" } else { "POD" }
#let document-name = (
  periodic: "Bolletta", closing: "Bolletta di chiusura", ricalcolo: "Bolletta di ricalcolo", credit_note: "Nota di credito",
).at(bill.kind)
#let customer-name = if customer.business_name != "" { customer.business_name } else {
  customer.first_name + " " + customer.last_name
}

#let euro(amount) = amount + "\u{a0}€"
#let in-units(quantity) = quantity + "\u{a0}" + bill.unit
#let quantity-of(measured) = (measured.quantity + "\u{a0}" + measured.unit).trim()
#let price-of(measured) = if measured.price == none { "–" } else { measured.price + "\u{a0}" + measured.price_unit }
#let town(place) = place.postcode + " " + place.city + " (" + place.province + ")"
#let one-line(place) = place.street + ", " + town(place)
// The pairs that have a value.
#let known(..pairs) = pairs.pos().filter(pair => pair != none and pair.last() not in (none, ""))

#let charge-name(charge) = if charge.is_example [#charge.name #text(fill: example, weight: 600)[(esempio)]] else { charge.name }
#let formula-of(charge) = charge.formula + if charge.figures != "" { " " + ("= " + charge.figures).replace(" ", "\u{a0}") }

// The height of a row whose text cannot wrap. Typst lays a row out twice if it has to find that itself.
#let line-high(size, inset) = size * 0.66 + inset

#let total-cell(body, colspan: 1, fill: glow) = table.cell(colspan: colspan, fill: fill, stroke: none, strong(body))
#let header-row(..labels) = table.header(
  ..labels.pos().map(label => table.cell(fill: paper, text(size: 7.5pt, weight: 600, fill: muted, label))),
)

#let example-notice = {
  let reasons = (
    if bill.rests_on_example { "Alcuni prezzi o tariffe sono valori di esempio." },
    if supplier.has_example_details { "Indirizzo, partita IVA e IBAN del fornitore sono fittizi." },
  ).filter(reason => reason != none)
  if reasons != () { example-banner("Documento di esempio, da non pagare. " + reasons.join(" ")) }
}

#let sender = [
  #text(size: 11pt, weight: 600, fill: ink, supplier.name) \
  #one-line(supplier) · P. IVA #supplier.vat_number
]
#let recipient = pad(top: 10mm, text(size: 11pt, address-block((strong(customer-name), customer.street, town(customer)))))

#let bill-layout(title, body) = page-layout(
  title: title + " " + bill.number,
  author: supplier.name,
  sender: sender,
  footer: {
    supplier.name + " · " + title + " n. " + bill.number + " del " + bill.issue_date + " · " + point-name + " " + point.code
    if bill.rests_on_example or supplier.has_example_details { text(fill: example, weight: 600, " · Esempio") }
  },
  {
    set text(size: 9pt)
    body
  },
)

#let due-label(amount) = if is-credit-note { "Totale stornato" } else if amount.starts-with("−") { "Totale a tuo credito" } else {
  "Totale da pagare"
}
#let closing-rows(scontrino, span) = (
  total-cell(if is-credit-note { "Totale nota di credito" } else { "Totale bolletta" }, colspan: span),
  total-cell(euro(scontrino.total)),
  ..scontrino.after_total.map(row => (table.cell(colspan: span, row.label), euro(row.amount))).flatten(),
  total-cell(text(fill: white, size: 10.5pt, due-label(scontrino.amount_due)), colspan: span, fill: night),
  total-cell(text(fill: flame, size: 10.5pt, euro(scontrino.amount_due)), fill: night),
)

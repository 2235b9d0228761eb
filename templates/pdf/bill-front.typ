// The frontespizio unificato. ARERA's list of what it holds is closed: anything else goes on a later page.
#import "bill-parts.typ": *

#let (payment, offer, history) = (data.payment, data.offer, data.history)

#let amount = if is-credit-note {
  if payment.credit != none { key-figure("Importo stornato", euro(payment.credit), note: "Nulla da pagare per questo documento.") } else {
    key-figure("Credito annullato", euro(data.scontrino.amount_due))
  }
} else if payment.credit != none {
  key-figure("Totale a tuo credito", euro(payment.credit), note: "Nulla da pagare per questo documento.")
} else if payment.amount_due == none {
  key-figure("Totale da pagare", euro("0,00"), note: "Nulla da pagare per questo documento.")
} else {
  key-figure("Totale da pagare", euro(payment.amount_due), note: text(size: 11pt)[Scadenza *#payment.due_date*])
}

#let consumption = block(width: 100%, fill: glow, radius: 6pt, inset: 12pt, {
  block(below: 9pt, if is-credit-note { "Consumo stornato" } else { "Consumo fatturato" })
  block(text(font: serif, size: 24pt, weight: 600, in-units(bill.quantity.trim("−"))))
  block(above: 9pt, text(size: if payment.amount_due != none and not is-credit-note { 11pt } else { 1em }, {
    if data.use == () { "Nessun nuovo consumo in questo documento." } else if bill.estimated_quantity == none {
      "Tutto effettivo, nessuna stima."
    } else [di cui stimato *#in-units(bill.estimated_quantity.trim("−"))*]
  }))
})

#let how-it-is-paid = if is-credit-note [
  Annulla per intero la bolletta n. *#bill.cancels.number* del #bill.cancels.issue_date. \
  Motivo: #bill.cancels.reason \
  #if payment.credit != none [Quanto avevi già pagato resta a tuo credito.]
] else if payment.debit != none [
  *Addebiteremo #euro(payment.debit.amount) sul tuo conto il #payment.debit.collection_date.*
  #if payment.time_bar != none [Il resto riguarda consumi di oltre due anni fa: vedi la pagina precedente.]
] else if payment.amount_due != none and payment.method == "card" [
  *Paghi con carta.* Se ne hai salvata una, la addebiteremo alla scadenza; altrimenti paga nell’area clienti entro il #payment.due_date.
] else if payment.amount_due != none [
  *Questa bolletta non sarà addebitata sul conto.* Pagala entro il #payment.due_date nell’area clienti o con bonifico.
] else if payment.credit != none [
  Nessun addebito. Il credito sarà #if bill.kind == "periodic" [detratto dalle prossime bollette o] rimborsato.
] else [Nessun addebito.]

#let earlier-bills = if payment.unpaid == () {
  text(fill: success, weight: 600, "Non risultano bollette scadute da pagare.")
} else {
  text(fill: danger, weight: 600)[Risultano bollette scadute da pagare per #euro(payment.unpaid_total).]
}

#let over-the-year = if history.months_billed == 12 { "ultimi 12 mesi" } else if history.months_billed == 1 {
  "1 mese fatturato"
} else { str(history.months_billed) + " mesi fatturati" }

#let section(title, pairs) = {
  heading(level: 2, text(size: 14pt, title))
  for (label, value) in pairs {
    block(width: 100%, spacing: 0pt, inset: (y: 8pt), stroke: (top: 0.5pt + hairline), [#small(label) \ #text(size: 10.5pt, value)])
  }
}
#let side-by-side(..cells) = grid(columns: (1fr, 1fr), column-gutter: 14pt, ..cells)

#let front-page = {
  set text(size: 10pt)
  // The address shows through the window of a DL envelope.
  block(height: 40mm, above: 14mm, below: 0pt, side-by-side(
    {
      eyebrow("Mercato libero · " + service)
      show heading: set block(above: 9pt, below: 11pt)
      heading(level: 1, text(size: 22pt, document-name))
      [n. *#bill.number* del *#bill.issue_date* \ Periodo *#bill.period*]
    },
    recipient,
  ))
  example-notice
  side-by-side(amount, consumption)
  panel(title: if is-credit-note { "Storno" } else { "Pagamento" }, {
    par(how-it-is-paid)
    if not is-credit-note { block(above: 8pt, earlier-bills) }
  })
  v(14pt)
  side-by-side(
    section("La tua fornitura", known(
      ("Intestatario", customer-name),
      ("Codice fiscale", customer.tax_code),
      ("Partita IVA", customer.vat_number),
      ("Indirizzo di fornitura", one-line(point)),
      ("Codice " + point-name, strong(point.code)),
    )),
    section("La tua offerta", known(
      ("Nome", strong(offer.name)),
      ("Scadenza delle condizioni economiche", if offer.last_date == none { "fino a nuova comunicazione" } else { offer.last_date }),
      ..if not is-credit-note and history.months_billed > 0 {
        (
          ("Consumo annuo (" + over-the-year + ")", in-units(history.quantity)),
          ("Spesa annua (" + over-the-year + ")", euro(history.spend)),
        )
      },
    )),
  )
  v(1fr)
  side-by-side(
    panel(title: "Servizio clienti e reclami", address-block((
      text(size: 14pt, weight: 600, supplier.phone),
      (supplier.email, supplier.pec).filter(address => address != "").join(" · "),
      one-line(supplier),
    ))),
    panel(title: if is-gas { "Pronto intervento gas" } else { "Segnalazione guasti" }, address-block((
      text(size: 14pt, weight: 600, if point.fault_phone == "" { "Chiama il distributore" } else { point.fault_phone }),
      "Gratuito, attivo 24 ore su 24",
      if point.distributor_name == "" { "Il servizio clienti ti indica quello della tua zona" } else {
        "Distributore: " + point.distributor_name
      },
    ))),
  )
}

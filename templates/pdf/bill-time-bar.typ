// The page that goes before a bill with amounts over two years old, with the form to claim the time bar.
#import "bill-parts.typ": *

#let blank(label) = stack(spacing: 4pt, v(22pt), line(length: 100%, stroke: 0.6pt + muted), small(label))

#let time-bar-cover(bar) = {
  set text(size: 10pt)
  block(height: 40mm, above: 14mm, below: 0pt, pad(left: 50% + 7pt, recipient))
  heading(level: 1, "Importi per consumi di oltre due anni fa")
  example-notice
  grid(
    columns: (1fr, 1.5fr), column-gutter: 14pt, align: horizon,
    key-figure("Importo che puoi non pagare", euro(bar.amount), note: "Imposte comprese"),
    [
      La bolletta n. *#bill.number* contiene importi per consumi anteriori al #bar.before_date. Puoi non pagarli
      eccependo la prescrizione (legge 205/2017): inviaci al più presto il modulo qui sotto.

      Questo importo *non sarà addebitato sul tuo conto*. Il resto, #euro(bar.rest), è dovuto entro il #data.payment.due_date.
    ],
  )
  v(1fr)
  block(width: 100%, stroke: (paint: muted, thickness: 0.7pt, dash: "dashed"), radius: 6pt, inset: 14pt, {
    show heading: set block(above: 0pt)
    heading(level: 2, "Modulo per eccepire la prescrizione")
    [Da inviare a #supplier.name, #one-line(supplier), oppure a #(supplier.email, supplier.pec).filter(each => each != "").join(" o ").]
    facts(known(
      ("Intestatario", customer-name),
      ("Codice fiscale", customer.tax_code),
      ("Partita IVA", customer.vat_number),
      ("Fornitura", point-name + " " + point.code + ", " + one-line(point)),
      ("Bolletta", "n. " + bill.number + " del " + bill.issue_date),
    ))
    [Dichiaro di eccepire la prescrizione dell’importo di *#euro(bar.amount)*, relativo a consumi di oltre due anni fa.]
    grid(columns: (1fr, 1fr), column-gutter: 24pt, blank("Luogo e data"), blank("Firma"))
  })
}

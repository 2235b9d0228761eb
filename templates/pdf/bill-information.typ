// The elementi informativi essenziali, one box a subject. They start wherever the box dell'offerta ends.
#import "bill-parts.typ": *

#let (payment, technical, history) = (data.payment, data.technical, data.history)

#let topic(title, body, breakable: false) = block(
  width: 100%, stroke: 0.6pt + hairline, radius: 6pt, inset: (x: 9pt, y: 7.5pt), spacing: 6pt, breakable: breakable,
  {
    show heading: set block(above: 0pt, below: 7pt)
    set par(spacing: 7pt)
    set block(spacing: 7pt)
    heading(level: 2, text(size: 11.5pt, title))
    body
  },
)
#let figures(header, rows, columns: auto, text-columns: 1, total: (), wraps: true) = table(
  columns: if columns == auto { (1.6fr,) + (1fr,) * (header.len() - 1) } else { columns },
  align: (x, _) => if x < text-columns { left } else { right },
  inset: (x: 4pt, y: 3.5pt),
  rows: if wraps { auto } else { (line-high(7.5pt, 7pt), line-high(8.5pt, 7pt)) },
  header-row(..header), ..rows.flatten(), ..total,
)
#let signed(figure) = if figure.starts-with("−") or figure in ("0", "0,00") { figure } else { "+" + figure }

#let supply = topic("Caratteristiche della fornitura", grid(
  columns: if is-gas { (1fr, 1fr) } else { (1.4fr, 1fr, 1fr) }, gutter: 6pt,
  ..known(
    ("Tipologia di cliente", technical.use),
    ("Inizio della fornitura", bill.parties.start_date),
    ..if is-gas {
      (
        ("Classe del contatore", technical.meter_class.replace("<=", "fino a ").replace(">", "oltre ")),
        ("Coefficiente C", point.c),
        if technical.pcs != none { ("Potere calorifico superiore (PCS)", technical.pcs + " GJ/Smc") },
      )
    } else if technical.power_kw != none {
      (
        ("Potenza impegnata", technical.power_kw + " kW"),
        if technical.available_kw != none { ("Potenza disponibile", technical.available_kw + " kW") },
        ("Livello di tensione", "bassa tensione"),
        ("Contatore", if technical.reads_by_band { "per fasce" } else { "monorario" }),
      )
    },
  ).map(((label, value)) => [#text(fill: muted, label + ":") #value]),
))

#let readings = if data.use != () {
  let bands = if (data.use + data.readings).any(each => each.bands != ()) { ("F1", "F2", "F3") } else { () }
  let by-band(each) = if each.bands == () { ("–",) * bands.len() } else { each.bands }
  let columns = (40mm,) + (1fr,) * (bands.len() + 3)
  topic("Letture e consumi", breakable: (data.use + data.readings).len() > 9, {
    if data.readings != () {
      figures(
        ("Lettura del", ..bands, "", "Tipo", if is-gas { "Lettura (m³)" } else { "Totale" }), columns: columns, wraps: false,
        data.readings.map(each => (each.read_date, by-band(each), "", each.kind, each.total)),
      )
    }
    figures(
      ("Consumo (" + bill.unit + ")", ..bands, "Effettivo", "Stimato", "Fatturato"), columns: columns, wraps: false,
      data.use.map(each => (each.period, by-band(each), each.actual, each.estimated, strong(each.total))),
    )
    small({
      if is-gas { "Gli Smc sono i m³ del contatore per il coefficiente C. " }
      if bill.estimated_quantity != none { "I consumi stimati saranno ricalcolati quando arriverà una lettura effettiva. " }
      if bill.kind == "closing" { "Se il distributore comunica altri dati, riceverai una bolletta di ricalcolo." } else {
        "Puoi inviare l’autolettura dall’area clienti in qualsiasi giorno; è più utile negli ultimi giorni del mese."
      }
    })
  })
}

#let estimate-colour = series.at(0).lighten(55%)
#let chart = if history.months_billed > 0 {
  let billed = history.months.filter(month => month.quantity != none)
  let bar(month) = if month.quantity != none {
    stack(
      spacing: 3pt,
      month.rounded + if month.is_estimated { "*" },
      rect(width: 62%, height: 0.5pt + 40pt * month.share, fill: if month.is_estimated { estimate-colour } else { series.at(0) }),
    )
  }
  topic("Consumi degli ultimi 12 mesi (" + bill.unit + ")", {
    set text(size: 7.5pt)
    figure(
      alt: "Consumi in " + bill.unit + ": " + billed.map(month => month.label + " " + month.quantity).join("; "),
      kind: image, numbering: none,
      grid(
        columns: (1fr,) * 12, rows: (line-high(7.5pt, 43.5pt), line-high(7.5pt, 4pt)), align: center + bottom,
        ..history.months.map(bar),
        grid.hline(stroke: 0.6pt + muted),
        ..history.months.map(month => grid.cell(inset: (top: 4pt), text(fill: muted, month.label))),
      ),
    )
    if billed.any(month => month.is_estimated) { small("* Consumo in tutto o in parte stimato.") }
  })
}

#let ricalcoli = if data.ricalcoli != () {
  let reading(label, each) = if each != none { label + " " + each.total + " (" + each.kind + ", " + each.read_date + ")" }
  let why(each) = (
    strong(each.label), each.reason, reading("Lettura precedente", each.reading_before), reading("Nuova lettura", each.reading_now),
  ).filter(line => line != none).enumerate().map(((n, line)) => if n == 0 { line } else { small(line) }).join(linebreak())
  topic("Ricalcoli", breakable: data.ricalcoli.len() > 2, {
    figures(
      ("Periodo e motivo", bill.unit + " già fatturati", bill.unit + " ricalcolati", "Già fatturato", "Ricalcolato", "Differenza"),
      columns: (1fr, 23mm, 22mm, 20mm, 20mm, 20mm),
      data.ricalcoli.map(each => (
        why(each), each.quantity_before, each.quantity_now, euro(each.amount_before), euro(each.amount_now),
        strong(euro(signed(each.difference))),
      )),
    )
    small("Ai prezzi del periodo in cui hai consumato. Accise e IVA sulla differenza sono comprese nelle imposte.")
  })
}

#let rata-fissa = if data.rata_fissa != none {
  let rata = data.rata_fissa
  topic("Rata Fissa e cuscinetto", {
    figures(
      ("", "Energia", "Importo senza IVA"), columns: (1fr, 30mm, 30mm),
      (
        ("Costo reale del periodo, ricalcoli e accise compresi", in-units(rata.real_quantity), euro(rata.real_cost)),
        ("Rata del periodo (" + euro(rata.instalments_with_vat) + " con IVA)", in-units(rata.planned_quantity), euro(rata.instalments)),
        ("Differenza che va nel cuscinetto", in-units(signed(rata.gap_quantity)), euro(signed(rata.gap))),
        if rata.settled == none { () } else { ("Cuscinetto saldato con questa bolletta", "", euro(signed(rata.settled))) },
      ),
      total: (
        "Saldo del cuscinetto (" + euro(signed(rata.balance_with_vat)) + " con IVA)",
        in-units(signed(rata.balance_quantity)), euro(signed(rata.balance)),
      ).map(total-cell),
    )
    small[
      Con il segno più hai consumato più di quanto hai pagato; con il meno sei a credito. Il saldo entra nella prossima rata
      o nella bolletta di chiusura. La rata è calcolata su un Consumo Storico di #in-units(rata.consumo_storico) l’anno.
      *Le accise sono calcolate sui kWh realmente consumati e sono comprese nella rata; l’IVA del #rata.vat_percent% si
      applica all’importo fatturato*, quindi sul cuscinetto solo quando lo paghi.
    ]
  })
}

#let taxes = {
  let taxes = data.taxes
  let rows = (
    ..if taxes.exempt_quantity != none { (("Consumo esente da accisa", in-units(taxes.exempt_quantity), "–", euro("0,00")),) },
    ..taxes.excise.map(each => (charge-name(each), quantity-of(each.measured), price-of(each.measured), euro(each.amount))),
    ..taxes.vat.map(each => ("IVA " + each.percent + "%", euro(each.base), each.percent + "%", euro(each.amount))),
    ..if taxes.outside_vat != none { (("Importi non soggetti a IVA", euro(taxes.outside_vat), "–", euro("0,00")),) },
  )
  if rows == () { none } else {
    topic("Imposte", {
      figures(
        ("Imposta", "Quantità o imponibile", "Aliquota", "Importo"), rows,
        total: (total-cell("Totale accise e IVA", colspan: 3), total-cell(euro(taxes.total))),
      )
      if taxes.asos != none {
        small[
          Gli oneri generali di sistema di questo documento comprendono #euro(taxes.asos) di componente ASOS, che sostiene le
          fonti rinnovabili e la cogenerazione, e #euro(taxes.arim) di componente ARIM.
        ]
      }
    })
  }
}

#let payments = topic("Pagamenti", breakable: payment.unpaid.len() > 6, {
  if payment.debit != none {
    let mandate = payment.debit.mandate
    par[
      *Preavviso di addebito diretto SEPA.* Addebiteremo #euro(payment.debit.amount) il #payment.debit.collection_date
      sul conto #mandate.iban_country•• •••• #mandate.iban_ending.
      Mandato #mandate.reference, identificativo del creditore #supplier.creditor_id.
    ]
  } else if payment.amount_due != none {
    par[
      *Come pagare.* Nell’area clienti, su #link(data.site_url), oppure con bonifico a #supplier.name,
      IBAN *#supplier.iban*, causale *#bill.number*.
    ]
  }
  if payment.unpaid == () { par[Al #bill.issue_date non risultano bollette scadute da pagare.] } else {
    figures(
      ("Bollette scadute al " + bill.issue_date, "Scadenza", "Da pagare"),
      payment.unpaid.map(each => (each.number, each.due_date, euro(each.owed))),
    )
    par[Se hai già pagato, non tenerne conto. Altrimenti paga nell’area clienti o sull’IBAN #supplier.iban.]
  }
  small[
    In caso di ritardo sono dovuti gli interessi previsti dal contratto e, dopo la costituzione in mora, la fornitura può essere
    #if not is-gas [ridotta o] sospesa. Oltre i 50 € puoi chiedere nell’area clienti di pagare a rate, con interessi al tasso BCE.
    Ne hai diritto, fino a 10 giorni dopo la scadenza, se l’importo è anomalo o non abbiamo rispettato la periodicità di
    fatturazione; negli altri casi valutiamo la richiesta.
  ]
})

#let fuel-mix = if data.fuel_mix != none {
  let mix = data.fuel_mix
  topic("Mix delle fonti energetiche " + mix.year, figures(
    ("", ..mix.sources.map(source => source.first())), columns: (1fr,) + (auto,) * mix.sources.len(),
    mix.mixes.enumerate().map(((n, name)) => (name, ..mix.sources.map(source => source.last().at(n) + "%"))),
  ))
}

#let notices = topic("Bonus sociale e comunicazioni", {
  set text(size: 8.5pt)
  if data.bonus_period != none or data.bonus_last_date != none {
    par[
      #if data.bonus_period != none [*Questa bolletta comprende il bonus sociale* per il periodo #data.bonus_period.]
      #if data.bonus_last_date != none [L’ultimo giorno del tuo bonus sociale è il *#data.bonus_last_date*.]
      Per rinnovarlo presenta ogni anno la DSU.
    ]
  } else {
    par[Il bonus sociale è uno sconto automatico per le famiglie con un ISEE basso: basta presentare ogni anno la DSU all’INPS.]
  }
  if data.has_guarantees_of_origin and not is-gas { par[L’energia di questa offerta è certificata rinnovabile con garanzie d’origine.] }
  if data.fuel_mix == none and not is-gas { par[Il mix delle fonti energetiche non è disponibile in questa bolletta: chiedilo al servizio clienti.] }
  for notice in data.notices { par(notice) }
  par[
    Confronta le offerte su #link("https://www.ilportaleofferte.it")[ilportaleofferte.it] e i tuoi consumi su
    #link("https://www.consumienergia.it")[consumienergia.it]. Se un reclamo non ha risposta o non ti soddisfa, puoi rivolgerti
    gratuitamente al Servizio Conciliazione di ARERA: #link("https://www.arera.it")[arera.it].
  ]
})

#let information = {
  v(6pt)
  heading(level: 1, "Elementi informativi essenziali")
  set text(size: 8.5pt)
  rata-fissa + readings + ricalcoli + chart + taxes + payments + supply + fuel-mix + notices
}

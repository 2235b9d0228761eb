// The bolletta sintetica, in the layout of ARERA's resolution 315/2024/R/com.
#import "bill-parts.typ": *
#import "bill-front.typ": front-page
#import "bill-scontrino.typ": details-link, offer-box, scontrino
#import "bill-information.typ": information, taxes
#import "bill-time-bar.typ": time-bar-cover

#show: bill-layout.with(document-name)

#if data.payment.time_bar != none {
  time-bar-cover(data.payment.time_bar)
  pagebreak()
  letterhead(sender)
}
#front-page
#pagebreak()
#scontrino
#details-link
#if is-credit-note { taxes } else {
  offer-box
  information
}

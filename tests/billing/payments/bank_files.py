"""Files as a bank would send them, and bills at the stages that the tests start from."""

from datetime import date, timedelta

from accounts.models import Message
from billing.payments.bank.import_bank_file import import_bank_file
from billing.payments.debits.export_debits import export_debits
from billing.payments.queries import standings
from billing.reissue import bill_now
from billing.run.context import RunContext
from tests.billing import runs
from tests.factories import make_contract, make_customer, make_user, set_consumption

# A bill of `make_bill` is issued on this Wednesday, and due on this Tuesday.
ISSUED, DUE = date(2026, 8, 5), date(2026, 8, 25)
JULY = date(2026, 7, 1)
SORGENIA = "IT56B9999999999000000000001"


def make_bill(offer="sunlight-luce", on=ISSUED, **fields):
    """July's, for a customer who reads English. It skips the bookkeeping of a run, which these tests do not need."""
    if "customer" not in fields:
        fields["customer"] = make_customer(user=make_user(language="en"))
    contract = make_contract(offer, **{"start_date": JULY, "yearly_consumption": 2700} | fields)
    set_consumption(contract, JULY, *([40] if contract.point.commodity == "gas" else [74, 70, 81]))
    return bill_now(contract.pk, RunContext.load(month=JULY, today=on))


def after_due(days):
    return DUE + timedelta(days=days)


def export(on=ISSUED, file_format="cbi"):
    return export_debits(file_format=file_format, now=runs.at(on))


def make_debit(**fields):
    bill = make_bill(**fields)
    export()
    return bill.debits.get()


def load(content, on=DUE):
    """The counts that are not zero."""
    return dict(+import_bank_file(content=content, name="bank.xml", now=runs.at(on)).counts)


def status_of(bill, on):
    return standings([bill], on)[bill.pk].status


def mails(event):
    return [each.body for each in Message.objects.filter(kind=f"payments/{event}").order_by("pk")]


def status_report(message_id, *, batch="", reference="", status="RJCT", reason="AM04"):
    """pain.002 about one debit or, with no reference, about the file."""
    why = f"<StsRsnInf><Rsn><Cd>{reason}</Cd></Rsn></StsRsnInf>"
    of_file = "" if reference else f"<GrpSts>{status}</GrpSts>{why}"
    of_debit = reference and (
        f"<OrgnlPmtInfAndSts><OrgnlPmtInfId>{batch}</OrgnlPmtInfId><TxInfAndSts>"
        f"<OrgnlEndToEndId>{reference}</OrgnlEndToEndId><TxSts>{status}</TxSts>{why}</TxInfAndSts></OrgnlPmtInfAndSts>"
    )
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:pain.002.001.10"><CstmrPmtStsRpt>
<GrpHdr><MsgId>S1</MsgId><CreDtTm>2026-08-24T08:00:00</CreDtTm></GrpHdr>
<OrgnlGrpInfAndSts><OrgnlMsgId>{message_id}</OrgnlMsgId><OrgnlMsgNmId>pain.008</OrgnlMsgNmId>{of_file}</OrgnlGrpInfAndSts>
{of_debit}</CstmrPmtStsRpt></Document>""".encode()


def rejection(debit, reason="AM04"):
    return status_report(debit.file.message_id, batch=debit.batch, reference=debit.reference, reason=reason)


def entry(amount, *, day=DUE, reference="", batch="", text="", reason="", bank_reference="", **options):
    family = "IDDT" if reference or batch else "RCDT"
    details = f"<Btch><PmtInfId>{batch}</PmtInfId></Btch>"
    if not batch:
        details = (
            f"<TxDtls><Refs><EndToEndId>{reference or 'NOTPROVIDED'}</EndToEndId></Refs>"
            "<RltdPties><Dbtr><Pty><Nm>Niccolò Rossi</Nm></Pty></Dbtr></RltdPties>"
            + (text and f"<RmtInf><Ustrd>{text}</Ustrd></RmtInf>")
            + (reason and f"<RtrInf><Rsn><Cd>{reason}</Cd></Rsn></RtrInf>")
            + "</TxDtls>"
        )
    return f"""<Ntry><Amt Ccy="{options.get("currency", "EUR")}">{abs(amount)}</Amt>
<CdtDbtInd>{"CRDT" if amount > 0 else "DBIT"}</CdtDbtInd><Sts><Cd>{options.get("status", "BOOK")}</Cd></Sts>
<BookgDt><Dt>{day}</Dt></BookgDt>{bank_reference and f"<AcctSvcrRef>{bank_reference}</AcctSvcrRef>"}
<BkTxCd><Domn><Cd>PMNT</Cd>
<Fmly><Cd>{family}</Cd><SubFmlyCd>{"UPDD" if reason else "OTHR"}</SubFmlyCd></Fmly></Domn></BkTxCd>
<NtryDtls>{details}</NtryDtls></Ntry>"""


def statement(*entries, account=SORGENIA, name="N1"):
    """camt.054."""
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.054.001.08"><BkToCstmrDbtCdtNtfctn>
<GrpHdr><MsgId>{name}</MsgId><CreDtTm>2026-08-26T08:00:00</CreDtTm></GrpHdr>
<Ntfctn><Id>{name}</Id><Acct><Id><IBAN>{account}</IBAN></Id></Acct>{"".join(entries)}</Ntfctn>
</BkToCstmrDbtCdtNtfctn></Document>""".encode()


def credit_for(debit):
    return entry(debit.amount, reference=debit.reference)


def return_of(debit, reason):
    return entry(-debit.amount, reference=debit.reference, reason=reason)

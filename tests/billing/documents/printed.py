"""Reading figures back from a PDF's text, as a customer with a calculator would."""

import re
from decimal import Decimal
from io import BytesIO

from pypdf import PdfReader

FIGURE = r"[−+]?\d[\d.]*(?:,\d+)?"


def pages_of(pdf):
    return [" ".join(page.extract_text().split()) for page in PdfReader(BytesIO(pdf)).pages]


def figure(text):
    return Decimal(text.replace(".", "").replace(",", ".").replace("−", "-"))


def amounts(text):
    """Those in euros and cents, not prices."""
    return [figure(each) for each in re.findall(r"([−+]?\d[\d.]*,\d\d) €(?!/)", text)]


def between(text, start, end):
    return text.split(start, 1)[1].split(end, 1)[0]


def amount_after(label, text):
    return amounts(text.split(label, 1)[1])[0]

"""Sconto Amico: a bill credit for a customer and for the friend whom they bring."""

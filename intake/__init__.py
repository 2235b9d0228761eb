"""Reads the files, codes and numbers that people bring. Bytes in, frozen dataclasses out; no Django."""

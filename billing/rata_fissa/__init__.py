"""Rata Fissa: equal instalments, with the gap to the real cost kept in the cuscinetto."""

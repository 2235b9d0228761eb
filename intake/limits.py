"""How much one upload may hold. A year of quarter-hour prices is 35,040 rows and about 5 MB."""

MEGABYTE = 1024 * 1024

FILE_BYTES = 100 * MEGABYTE
UNZIPPED_BYTES = 300 * MEGABYTE
FILES_IN_ZIP = 20_000
ZIP_DEPTH = 3
ROWS = 1_000_000
SHEET_CELLS = 20_000_000

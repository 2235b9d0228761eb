from foundation.imports.command import ImportCommand
from tariffs.import_indices import IMPORTER


class Command(ImportCommand):
    help = "Import PUN, PSV or GO values from GME's files, daily quotes or a table."
    importer = IMPORTER
    checks_unusual = True

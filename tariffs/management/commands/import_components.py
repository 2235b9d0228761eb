from foundation.imports.command import ImportCommand
from tariffs.import_components import IMPORTER


class Command(ImportCommand):
    help = "Import regulated components from Portale Offerte's parameters or a table."
    importer = IMPORTER
    checks_unusual = True

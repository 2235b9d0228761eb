from foundation.imports.command import ImportCommand
from metering.import_contracts import IMPORTER


class Command(ImportCommand):
    help = "Import a customer base from another system, with opening readings and mandates."
    importer = IMPORTER

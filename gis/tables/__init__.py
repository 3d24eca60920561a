"""Tables as people save them: CSV and spreadsheets, their headers and their numbers."""

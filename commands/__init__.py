"""What a user asks for, one file or folder each. QGIS, the command and Python all call these."""

"""This package is the plugin's side in QGIS. It imports only qgis and the standard library."""

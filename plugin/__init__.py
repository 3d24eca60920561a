"""The life of the plugin in QGIS. Imports only qgis and the standard library."""

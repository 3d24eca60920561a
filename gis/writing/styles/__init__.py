"""This package writes the results' styles as QML, so that the command needs no QGIS for them."""

"""Encode a CRS that QGIS has first made in a thread, which has ended since."""

import threading
import time

from application import finish
from qgis.core import QgsCoordinateReferenceSystem

from windcable.processing_provider.wire import encode_crs

thread = threading.Thread(target=lambda: QgsCoordinateReferenceSystem("EPSG:32733").toWkt())
thread.start()
thread.join()
time.sleep(0.2)  # QGIS cleans up after Python has let go of the thread.
finish(encode_crs(QgsCoordinateReferenceSystem("EPSG:32733")))

"""Click the menu's set-up, which fails, and then its diagnosis. An argument is a picture's path."""

import sys
import time

from application import app, finish
from desktop import bar, iface, window
from qgis.PyQt.QtWidgets import QMessageBox, QPushButton

from windcable.plugin import menu
from windcable.plugin.setup import pythons
from windcable.plugin.text_dialog import TextDialog

questions = []
pythons.candidates = list
QMessageBox.question = lambda *texts: questions.append(texts[2]) or QMessageBox.StandardButton.Yes
own = menu.Menu(iface)
report = {"offered": len(bar.items()), "questions": questions}
for name, action in zip(("setup", "diagnosis"), own.actions[-2:]):
    action.trigger()
    deadline = time.monotonic() + 100
    while not (shown := [each for each in window.findChildren(TextDialog) if each.isVisible()]):
        assert time.monotonic() < deadline, "no dialog appears"
        app.processEvents()
        time.sleep(0.01)
    next(each for each in shown[0].findChildren(QPushButton) if each.text() == "Copy").click()
    report[name] = app.clipboard().text()
    for path in sys.argv[1:]:
        shown[0].grab().save(f"{path}-{name}.png")
    shown[0].close()
finish(report)

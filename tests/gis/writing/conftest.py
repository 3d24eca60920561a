import os
import shutil

import pytest
from selenium import webdriver


@pytest.fixture
def browser():
    programs = shutil.which("chromium"), shutil.which("chromedriver")
    if not all(programs):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not installed")
    options = webdriver.ChromeOptions()
    options.binary_location = programs[0]
    quiet = "disable-gpu disable-quic no-first-run disable-background-networking disable-sync"
    for flag in ["headless", "disable-component-update", *quiet.split()]:
        options.add_argument(f"--{flag}")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(programs[1])) as driver:
        yield driver

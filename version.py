"""The version is read from the one place where it stands, which is the plugin's metadata."""

import configparser
from pathlib import Path

_metadata = configparser.ConfigParser(interpolation=None)
_metadata.read(Path(__file__).with_name("metadata.txt"), encoding="utf-8")
VERSION = _metadata["general"]["version"]

import re

import translations

from windcable.options.labels import with_labels


def test_a_flag_becomes_its_label_and_a_file_keeps_its_name():
    text = "Give --crs, or (--x-column). See a--crs and --crs.csv, --crs-list."
    assert with_labels(text) == (
        "Give “CRS of inputs that name none”, or (“Column with x or longitude”). "
        "See a--crs and --crs.csv, --crs-list."
    )


def test_every_flag_in_a_message_has_a_label():
    flags = {f for text in translations.source_strings() for f in re.findall(r"--[a-z-]+", text)}
    # These two are outputs, and their messages are for the command or name the dialog too.
    assert {flag for flag in flags if with_labels(flag) == flag} == {"--export", "--priced"}

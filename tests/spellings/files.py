"""Rows of cells, saved as a table in any of the usual ways."""

import csv

import pandas as pd

CONTAINERS = ("commas", "semicolons", "tabs", "xlsx", "ods")


def save_rows(rows, stem, container, encoding="utf-8"):
    if container in ("xlsx", "ods"):
        path = stem.with_suffix(f".{container}")
        engine = "odf" if container == "ods" else None
        pd.DataFrame(rows).to_excel(path, header=False, index=False, engine=engine)
        return path
    separator = {"commas": ",", "semicolons": ";", "tabs": "\t"}[container]

    def text(cell):
        is_german = container == "semicolons" and isinstance(cell, float)
        return f"{cell:.9f}".replace(".", ",") if is_german else cell

    path = stem.with_suffix(".txt" if container == "tabs" else ".csv")
    with path.open("w", encoding=encoding, newline="") as file:
        csv.writer(file, delimiter=separator).writerows([map(text, row) for row in rows])
    return path


def save_table(columns, stem, rng, header="any"):
    """`columns` has (name, unit, cells). A unit goes into the header, or into a row below it."""
    names, units, cells = zip(*columns)
    headers = {
        "brackets": [[f"{n} ({u})" if u else n for n, u in zip(names, units)]],
        "line break": [[f"{n}\n[{u}]" if u else n for n, u in zip(names, units)]],
        "row of units": [list(names), [f"[{u or '-'}]" for u in units]],
    }
    rows = headers.get(rng.choice(list(headers)) if header == "any" else header, [])
    title = rng.choice([[], [["Revision B, issued 2026"], []]])
    encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16"])
    body = [list(row) for row in zip(*cells)]
    return save_rows([*title, *rows, *body], stem, rng.choice(CONTAINERS), encoding)

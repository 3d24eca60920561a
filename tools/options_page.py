"""Write docs/options.md from the option sets."""

from __future__ import annotations

from pathlib import Path

from windcable import options
from windcable.options.description import Kind, flag_of
from windcable.options.option_set import OptionSet

PAGE = Path(__file__).resolve().parent.parent / "docs" / "options.md"
INTRODUCTION = """# Options

`--max-feeders` on the command line is `max_feeders` in Python and `MAX_FEEDERS` in QGIS, where a
choice is its position in the list, from 0. The groups are those of `design`; the other commands'
own options follow. `make generated` writes this page from `options/`.
"""
SECTIONS: dict[str, type[OptionSet]] = {
    "`check`": options.CheckOptions,
    "`diff`": options.DiffOptions,
    "`place-substations`": options.PlacementOptions,
    "`compare`": options.CompareOptions,
    "`batch`": options.BatchOptions,
    "`generate`": options.GenerateOptions,
    "`from-windio`": options.WindioOptions,
}


def page_text() -> str:
    lines, shown = [INTRODUCTION], set()
    sections = {group.value: own for group, own in options.DesignOptions.by_group().items()}
    sections |= {title: option_set.described() for title, option_set in SECTIONS.items()}
    for title, described in sections.items():
        lines += [f"## {title}\n", "| Option | Default | Meaning |", "|---|---|---|"]
        for name, option in described.items():
            if option not in shown:
                shown.add(option)
                plain = option.default is None or option.kind in (Kind.FLAG, Kind.CHOICES)
                choices = "".join(f"`{choice}` " for choice in option.choices)
                meaning = f"{option.label}. {choices}{option.help}"
                lines.append(
                    f"| `{flag_of(name)}` | {'' if plain else option.default} | {meaning} |"
                )
        lines.append("")
    return "\n".join(lines)


if __name__ == "__main__":
    PAGE.write_text(page_text(), encoding="utf-8")

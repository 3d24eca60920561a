"""A rule cannot make the optimum cheaper. Where a feeder limit saves, the search has slack."""

from __future__ import annotations

import sys
from contextlib import suppress

from measure import data_folder, print_table
from suites import Case, read_suite

import windcable

FEWER = (0, 1, 2)  # than the busiest substation has without a limit


def savings(case: Case) -> list[tuple[float, str]]:
    free, found = windcable.design(*case.inputs, **case.options), []
    ends = free.cables.to_id[~free.cables.to_id.isin(free.cables.from_id)]
    for limit in (int(ends.value_counts().max()) - fewer for fewer in FEWER):
        with suppress(windcable.InfeasibleError, windcable.InputError):
            cost = windcable.design(*case.inputs, **case.options, max_feeders=limit).total_cost
            found.append((1 - cost / free.total_cost, f"{case.name}, {limit} feeders"))
            print(f"{found[-1][1]:48} {found[-1][0]:8.3%}", file=sys.stderr, flush=True)
    return found


def main() -> None:
    cases = read_suite(data_folder(__doc__) / "suites/peer.csv")
    found = [each for case in cases for each in savings(case)]
    saving, name = max(found)
    over = sum(saving > 0.001 for saving, _ in found)
    header = ["Runs with a limit", "Cheaper by over 0.1 %", "Largest saving", "Where"]
    print_table(header, [[len(found), over, f"{saving:.2%}", name]])


if __name__ == "__main__":
    main()

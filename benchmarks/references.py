"""This script works out a suite's references with OptiWindNet, and prints them by the stored ones.

The HGS router stops by the clock, so its layouts can differ a little from machine to machine.
"""

from __future__ import annotations

from measure import parser_with, print_progress, print_table
from optiwindnet_runs import ESAU_WILLIAMS, cheapest, hgs
from suites import Case, read_suite

ROUTERS = {
    "peer": [ESAU_WILLIAMS, hgs(seed=1)],
    "bounded": [ESAU_WILLIAMS, hgs(seed=1)],
    "balanced": [hgs(seed=1)],
    "rings": [hgs(seed=1)],
}


def row(suite: str, case: Case) -> list[object]:
    cost = min(cheapest(case.inputs, router, case.options).cost for router in ROUTERS[suite])
    print_progress(f"{case.name:36} {cost / case.reference:.4f}")
    return [case.name, f"{case.reference:,.0f}", f"{cost:,.0f}", f"{cost / case.reference:.4f}"]


def main() -> None:
    parser = parser_with(__doc__)
    parser.add_argument("suite", choices=ROUTERS)
    parser.add_argument("cases", nargs="?", default="*", help='a pattern, such as "thanet/*"')
    arguments = parser.parse_args()
    if not (cases := read_suite(f"{arguments.suite} {arguments.cases}")):
        parser.error(f"no case of {arguments.suite} matches {arguments.cases}")
    rows = (row(arguments.suite, case) for case in cases)
    print_table(["Case", "Stored", "Worked out", "Worked out / stored"], rows)


if __name__ == "__main__":
    main()

"""How far below the published costs the lower bounds lie, and how long they take."""

from __future__ import annotations

import statistics
import time

from measure import data_folder
from suites import Case, read_suite

from windcable.algorithms.base.control import Control
from windcable.algorithms.model.problem import Problem
from windcable.algorithms.proof.bound import lower_bound
from windcable.gis.farm.farm import read_farm
from windcable.options import DesignOptions


def problem_of(case: Case) -> Problem:
    turbines, substations, cables = case.inputs
    return read_farm(
        turbines, substations, cables, DesignOptions(**case.options), Control()
    ).problem


def main() -> None:
    gaps, times = [], []
    cases = read_suite(data_folder(__doc__) / "suites/published.csv")
    problems = [problem_of(case) for case in cases]
    lower_bound(min(problems, key=lambda problem: problem.turbine_count), Control())  # compile
    for case, problem in zip(cases, problems):
        started = time.perf_counter()
        gaps.append(1 - lower_bound(problem, Control()).value / case.reference)
        times.append((time.perf_counter() - started) * 100 / problem.turbine_count)
        print(f"{case.name:20} {gaps[-1]:8.3%} {times[-1]:5.1f} s per 100 turbines", flush=True)
    print(
        f"below the published cost: mean {statistics.fmean(gaps):.2%}, "
        f"from {min(gaps):.4%} to {max(gaps):.2%}; at most {max(times):.1f} s per 100 turbines"
    )


if __name__ == "__main__":
    main()

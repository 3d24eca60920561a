"""Time and memory of the thesis's methods, and what compiling gains."""

from __future__ import annotations

from pathlib import Path

from measure import data_folder, print_table, run_design, synthetic

CASES = [
    (method, turbines)
    for method in ("adoption-mover", "mqt", "cost-mqt")
    for turbines in (499, 3500, 10_000)
]


def run(data: Path, method: str, turbines: int, *more: object, **variables: str) -> dict:
    options = ["--method", method, "--substation-capacity", 42, "--allow-crossings", *more]
    return run_design(*synthetic(data, turbines), *options, **variables)


def row(data: Path, method: str, turbines: int) -> list[object]:
    result = run(data, method, turbines)
    seconds, overhead = result["solve_seconds"], result["process_seconds"] - result["solve_seconds"]
    return [
        method,
        f"{turbines:,}",
        f"{seconds:.2f}",
        f"{overhead:.1f}",
        round(result["megabytes"]),
    ]


def main() -> None:
    data = data_folder(__doc__)
    for method in dict(CASES):
        run(data, method, 10)  # compile
    header = ["Method", "Turbines", "`solve_seconds`", "Rest of the command (s)", "Peak MB"]
    print_table(header, (row(data, *case) for case in CASES))

    fast = run(data, "adoption-mover", 143, "--threads", 1)
    slow = run(data, "adoption-mover", 143, "--threads", 1, NUMBA_DISABLE_JIT="1")
    print(
        f"\n143 turbines, one thread: {fast['solve_seconds']:.3f} s compiled, "
        f"{slow['solve_seconds']:.1f} s uncompiled, "
        f"ratio {slow['solve_seconds'] / fast['solve_seconds']:.0f}; "
        f"same cost: {fast['total_cost'] == slow['total_cost']}"
    )


if __name__ == "__main__":
    main()

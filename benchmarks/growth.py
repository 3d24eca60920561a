"""How the time and memory of `auto` grow with the farm."""

from __future__ import annotations

from measure import data_folder, print_table, run_design, synthetic


def main() -> None:
    data = data_folder(__doc__)
    run_design(*synthetic(data, 10), "--effort", "quick")  # compile
    runs = {n: run_design(*synthetic(data, n), "--effort", "quick") for n in (1000, 3500, 10_000)}
    first = runs[1000]["solve_seconds"]
    print_table(
        ["Turbines", "`solve_seconds`", "Times that of 1,000", "Peak MB"],
        (
            [
                f"{n:,}",
                f"{r['solve_seconds']:.2f}",
                f"{r['solve_seconds'] / first:.1f}",
                round(r["megabytes"]),
            ]
            for n, r in runs.items()
        ),
    )


if __name__ == "__main__":
    main()

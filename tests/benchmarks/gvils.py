"""GVILS for 10 s beside the paper's Table 3, which gave it 15 minutes."""

from statistics import mean

from tests.benchmarks.common import checked, heading, load_case, row

PAPER = {"opm1": 227.22, "opm2": 254.38, "opm3": 164089, "opm4": 164187}

if __name__ == "__main__":
    heading("Mine", "Best", "Mean", "Worst", "The paper's mean")
    for name, published in PAPER.items():
        job = load_case(name, 85, "gvils", time_limit=10)
        values = [checked(job.problem, job.solve(seed=seed)) for seed in range(1, 11)]
        row(name, *(f"{pick(values):.2f}" for pick in (min, mean, max)), published)
